//! The state of one light that handles and the runner share.
//!
//! Commands edit it in place, so none can be lost and none has to wait. The atomics are only loaded and
//! stored, which a Cortex-M0+ can do too.

use core::cell::Cell;
use core::sync::atomic::Ordering::Relaxed;
use core::sync::atomic::{AtomicBool, AtomicU8};

use critical_section::{CriticalSection, Mutex};

use super::layers::{BASE, LAYERS, Layers, View};
use crate::Color;
use crate::time::Moment;

#[derive(Debug)]
pub(crate) struct Slot {
    layers: Mutex<Cell<Layers>>,
    /// Changed only together with the layers.
    flags: AtomicU8,
    pub(crate) brightness: AtomicU8,
    /// There has been a command since the runner last looked.
    pub(crate) changed: AtomicBool,
    /// A chip's generator is blinking the light.
    pub(crate) on_chip: AtomicBool,
}

impl Slot {
    pub(crate) const fn new() -> Self {
        Self {
            layers: Mutex::new(Cell::new(Layers::DARK)),
            flags: AtomicU8::new(0),
            brightness: AtomicU8::new(u8::MAX),
            changed: AtomicBool::new(false),
            on_chip: AtomicBool::new(false),
        }
    }

    /// What the light shows, for the runner.
    pub(crate) fn view(&self, now: Moment) -> View {
        self.view_of(LAYERS, now)
    }

    /// The colour of the lowest `count` layers.
    pub(super) fn color(&self, count: usize, now: Moment) -> Color {
        let segment = self.view_of(count, now).segment;
        match segment.offer {
            Some(offer) if self.on_chip.load(Relaxed) => offer.lit,
            _ => segment.color(),
        }
    }

    /// Sets the resting colour without telling the runner, for a light that shows it already. Refuses if
    /// the light has a base effect or has had one.
    pub(crate) fn assume(&self, color: Color) -> bool {
        critical_section::with(|cs| {
            self.edit(cs, |layers, _| {
                let base = &layers.stack[BASE];
                let untouched = base.program.is_none() && base.generation == 0;
                if untouched {
                    layers.rest = color;
                }
                untouched
            })
        })
    }

    pub(super) fn edit<R>(&self, cs: CriticalSection<'_>, edit: impl FnOnce(&mut Layers, &mut u8) -> R) -> R {
        let cell = self.layers.borrow(cs);
        let (mut layers, mut flags) = (cell.get(), self.flags.load(Relaxed));
        let result = edit(&mut layers, &mut flags);
        cell.set(layers);
        self.flags.store(flags, Relaxed);
        result
    }

    pub(super) fn flags(&self) -> u8 {
        self.flags.load(Relaxed)
    }

    /// Effects are sampled on a copy, outside the critical section.
    #[inline(never)]
    fn view_of(&self, count: usize, now: Moment) -> View {
        let (layers, flags) = critical_section::with(|cs| (self.layers.borrow(cs).get(), self.flags()));
        layers.view(count, flags, now)
    }
}
