use super::Dimmer;
use crate::optional;

/// What concerns all lights.
#[derive(Clone, Copy)]
pub(crate) struct Settings {
    /// Its power is off while the runner is shut down.
    pub(crate) dimmer: Dimmer,
    /// The microseconds from one frame to the next, or zero for no cap.
    pub(crate) frame_interval: u32,
    pub(super) budget_milliamps: Option<u32>,
}

impl Settings {
    pub(crate) const DEFAULT: Self =
        Self { dimmer: Dimmer::FULL, frame_interval: 10_000, budget_milliamps: None };

    pub(crate) fn budget(&self) -> Option<u32> {
        self.budget_milliamps.filter(|_| optional::BUDGET.is_linked())
    }

    pub(crate) fn is_shut_down(&self) -> bool {
        optional::QUESTIONS.is_linked() && !self.dimmer.is_on()
    }
}
