//! Keeps what a program does not use out of its flash.
//!
//! Each part here has a flag, which the call that asks for the part sets, and which the engine tests before
//! it runs the part. If a program has no such call, nothing stores to the flag. Link-time optimisation then
//! takes it for a constant, and drops the code behind it. A flag never changes what a light shows.

use core::sync::atomic::AtomicBool;
use core::sync::atomic::Ordering::Relaxed;

/// Blinks that a chip may take over.
pub(crate) static CHIP_BLINKS: Optional = Optional::new();
/// Any change of what concerns all lights.
pub(crate) static SETTINGS: Optional = Optional::new();
pub(crate) static BUDGET: Optional = Optional::new();
pub(crate) static FINE_DIMMING: Optional = Optional::new();
/// Brightness, and on and off.
pub(crate) static DIMMERS: Optional = Optional::new();
/// Fades of those.
pub(crate) static DIMMER_FADES: Optional = Optional::new();
/// The shapes in which a rainbow goes from one colour to the next.
pub(crate) static SRGB_SHAPES: Optional = Optional::new();
/// Pauses, and speeds other than the effect's own.
pub(crate) static TEMPO: Optional = Optional::new();
/// Tasks that wait for the end of an effect, for a change of health or for the runner's answer.
pub(crate) static WAITERS: Optional = Optional::new();
/// Asking the runner whether all is shown, and shutting it down.
pub(crate) static QUESTIONS: Optional = Optional::new();
/// Frames that are split over several holds of the mutex.
pub(crate) static HOLD_LIMIT: Optional = Optional::new();
/// Calls of `together`.
pub(crate) static BATCHES: Optional = Optional::new();

/// An output of the user's own.
pub(crate) static USER_OUTPUT: Optional = Optional::new();

/// Whether there may be a channel that can only be on or off.
pub(crate) fn has_on_off_outputs() -> bool {
    USER_OUTPUT.is_linked() || pca_led::Pca9551::is_linked()
}

pub(crate) struct Optional(AtomicBool);

impl Optional {
    const fn new() -> Self {
        Self(AtomicBool::new(false))
    }

    /// Call this before the state that needs the part is shared.
    pub(crate) fn link(&self) {
        self.0.store(true, Relaxed);
    }

    pub(crate) fn is_linked(&self) -> bool {
        self.0.load(Relaxed)
    }
}
