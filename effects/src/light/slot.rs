//! The state of one light that handles and the engine share.

use core::cell::RefCell;
use core::sync::atomic::AtomicBool;
use core::sync::atomic::Ordering::{Acquire, Relaxed, Release};

use critical_section::{CriticalSection, Mutex};

use super::Cover;
use super::layers::{LAYERS, Layers};
use crate::time::Instant;
use crate::{Color, Effect, optional};

/// The atomics are only loaded and stored, which a Cortex-M0+ can do too.
#[derive(Debug)]
pub(crate) struct Slot {
    layers: Mutex<RefCell<Layers>>,
    /// There has been a command since the engine last looked.
    changed: AtomicBool,
    /// A chip's generator is blinking the light.
    on_chip: AtomicBool,
}

impl Slot {
    pub(crate) const fn new() -> Self {
        let layers = Mutex::new(RefCell::new(Layers::DARK));
        Self { layers, changed: AtomicBool::new(false), on_chip: AtomicBool::new(false) }
    }

    pub(crate) fn has_changed(&self) -> bool {
        self.changed.load(Acquire)
    }

    pub(crate) fn set_changed(&self, changed: bool) {
        self.changed.store(changed, Release);
    }

    pub(crate) fn is_on_chip(&self) -> bool {
        optional::CHIP_BLINKS.is_linked() && self.on_chip.load(Relaxed)
    }

    pub(crate) fn set_on_chip(&self, on_chip: bool) {
        self.on_chip.store(on_chip, Relaxed);
    }

    /// What is on top at `at`.
    pub(crate) fn cover(&self, cs: CriticalSection<'_>, at: Instant) -> Cover {
        self.layers.borrow_ref(cs).cover(LAYERS, at)
    }

    /// Keeps the blink of `cover` off the chip for good, unless it has been replaced.
    pub(crate) fn keep_in_software(&self, cover: &Cover) {
        self.with(|layers| layers.keep_in_software(cover.index, Some(cover.layer.generation)));
    }

    /// Takes on what a chip shows already, so it is no command. Refuses if the light has had a base effect.
    pub(crate) fn adopt(&self, color: Color, blink: Option<Effect>) -> bool {
        self.with(|layers| layers.adopt(color, blink))
    }

    /// `access` runs in a critical section, so it has to be short, and must not call a user's function.
    pub(super) fn with<R>(&self, access: impl FnOnce(&mut Layers) -> R) -> R {
        critical_section::with(|cs| self.with_in(cs, access))
    }

    pub(super) fn with_in<R>(&self, cs: CriticalSection<'_>, access: impl FnOnce(&mut Layers) -> R) -> R {
        access(&mut self.layers.borrow_ref_mut(cs))
    }
}
