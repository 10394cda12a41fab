//! The handles, and the state that they share with the runner.

mod health;
mod hub;
mod layers;
mod light;
mod playing;
mod slot;
mod strip;

use core::fmt::{self, Debug, Formatter};
use core::sync::atomic::Ordering::Relaxed;

pub(crate) use health::Status;
pub use health::{Health, HealthWatch};
pub(crate) use hub::{Hub, wake_at};
pub use light::{Light, Priority};
pub use playing::{Outcome, Playing};
pub(crate) use slot::Slot;
pub use strip::Strip;

/// The handle of a runner as a whole, from [`Runner::control`](crate::Runner::control). Like a [`Light`], it
/// is `Copy`, works from any task or interrupt, and never waits for the bus.
#[derive(Clone, Copy)]
pub struct Control<'a> {
    pub(crate) hub: &'a Hub,
    pub(crate) chips: &'a [Status],
}

impl<'a> Control<'a> {
    /// Runs `commands`, such that all that they do to this runner's lights shows in one frame, and the
    /// effects that they start are in step. The runner sends nothing meanwhile, so keep it short.
    ///
    /// ```
    /// use pca_led_effects::{Color, Control, Light};
    ///
    /// fn go(control: Control<'_>, red: Light<'_>, green: Light<'_>) {
    ///     control.together(|| {
    ///         red.set(Color::BLACK);
    ///         green.set(Color::WHITE);
    ///     });
    /// }
    /// ```
    pub fn together<R>(&self, commands: impl FnOnce() -> R) -> R {
        self.hub.together(commands)
    }

    /// Scales the perceived level of every light by `level / 255`, at once. It starts at 255.
    pub fn set_brightness(&self, level: u8) {
        self.hub.brightness.store(level, Relaxed);
        self.hub.notify();
    }

    /// The overall brightness.
    pub fn brightness(&self) -> u8 {
        self.hub.brightness.load(Relaxed)
    }

    /// The health of the chip at `address`, if the runner has one there.
    pub fn health(&self, address: u8) -> Option<Health> {
        self.chips.iter().find(|chip| chip.address == address).map(Status::health)
    }

    /// Something to await changes of health on.
    pub const fn watch_health(&self) -> HealthWatch<'a> {
        HealthWatch::new(self.hub, self.chips)
    }
}

impl Debug for Control<'_> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        f.debug_struct("Control").field("brightness", &self.brightness()).finish_non_exhaustive()
    }
}

// Handles cross tasks, interrupts and cores.
const _: () = {
    const fn shareable<T: Send + Sync>() {}
    shareable::<(Light<'_>, Playing<'_>, Strip<'_>, Control<'_>, HealthWatch<'_>)>();
};
