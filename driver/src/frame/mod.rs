//! Flushes many chips together.

mod broadcast;
mod flush;
mod steps;

#[doc(hidden)]
pub use flush::Report;
pub use steps::Step;

use crate::Chip;
use crate::cache::{Buffer, Job};

/// One flush of many chips on one bus.
///
/// Every chip's write is planned first. Then they go out back to back: one write for each chip that has
/// changed, or one broadcast for chips that share an address and a change. Chips that have to be started,
/// woken or set up get that first, in transfers of their own, with one wait for all. A chip that fails is
/// passed over, and stays pending.
///
/// To share the bus, lock its mutex once and pass the guard's `&mut`. To lock it in parts, or to put a time
/// limit on each transfer, carry out the [steps](Self::step) yourself.
///
/// ```
/// use pca_led::pca963x::{Model, Wiring};
/// use pca_led::{Frame, Pca963x};
/// # let bus = pca_led_sim::Bus::new(400_000);
/// # let simulated = [0x15, 0x17].map(|address| bus.add(pca_led_sim::Model::Pca9635, address));
/// # let (mut i2c, mut delay) = (bus.i2c(), pca_led_sim::Delay);
/// # pca_led_sim::block_on(async {
///
/// let chip = |address| Pca963x::new(Model::Pca9635, address, Wiring::Direct);
/// let mut chips = [chip(0x15)?, chip(0x17)?];
/// chips[0].set_duty(15, 64)?;
/// chips[1].set_duty(0, 128)?;
/// Frame::new(&mut chips).flush(&mut i2c, &mut delay).await?;
/// # assert_eq!((simulated[0].light(15), simulated[1].light(0)), (0.25, 0.5));
/// # Ok::<(), Box<dyn std::error::Error>>(()) }).unwrap();
/// ```
#[derive(Debug)]
#[must_use = "a frame sends nothing until it is flushed"]
// In this order, a Cortex-M0+ reaches the bytes in one instruction.
#[repr(C)]
pub struct Frame<'a, C> {
    chips: &'a mut [C],
    /// The most bytes in a batch, and those in the present one.
    limit: usize,
    held: usize,
    /// The first chip that this round has not looked at.
    next: usize,
    round: Job,
    last: Last,
    one_stop: bool,
    /// The writes of this round share a STOP.
    holds_stop: bool,
    /// No chip will have anything left after this round.
    last_round: bool,
    buffer: Buffer,
}

/// The step that was given out last.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Last {
    Nothing,
    /// A write to the chip before `next`.
    Write,
    /// The same, which later chips take too.
    Broadcast,
    Stop,
    Wait,
}

impl<'a, C: Chip> Frame<'a, C> {
    /// A frame of what is staged in `chips`.
    #[inline]
    pub fn new(chips: &'a mut [C]) -> Self {
        Self::skipping(chips, |_| false)
    }

    /// [`new`](Self::new) and [`skip`](Self::skip) in one, for `pca-led-effects`, where that saves a copy.
    #[doc(hidden)]
    #[inline]
    pub fn skipping(chips: &'a mut [C], skips: impl Fn(usize) -> bool) -> Self {
        for (index, chip) in chips.iter_mut().enumerate() {
            chip.cache_mut().job = if skips(index) { Job::Skipped } else { Job::Idle };
        }
        Self {
            next: chips.len(),
            chips,
            limit: usize::MAX,
            held: 0,
            round: Job::Idle,
            last: Last::Nothing,
            one_stop: false,
            holds_stop: false,
            last_round: false,
            buffer: Buffer::EMPTY,
        }
    }

    /// Leaves out the chip at `index`, if there is one, as when it is known to be missing. Its changes stay
    /// staged.
    #[inline]
    pub fn skip(&mut self, index: usize) {
        if let Some(chip) = self.chips.get_mut(index) {
            chip.cache_mut().job = Job::Skipped;
        }
    }

    /// Splits the frame between chips, into batches of at most `bytes` on the wire, addresses included.
    /// A write that is longer than that has a batch to itself.
    #[inline]
    pub fn limit_batches(&mut self, bytes: usize) {
        self.limit = bytes;
    }
}
