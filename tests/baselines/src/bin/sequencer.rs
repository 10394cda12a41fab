//! The job on the crate rgb-sequencer, which has no gamma.

#![no_std]
#![no_main]

use core::cell::Cell;

use defmt::unwrap;
use embassy_executor::Spawner;
use embassy_time::Instant;
use job::{LIGHTS, STEP_MS, WHEEL};
use rgb_sequencer::{
    LoopCount, Rgb, RgbLed, RgbSequence, RgbSequencer, SequenceError, TimeDuration, TimeInstant, TimeSource,
    TransitionStyle,
};

#[embassy_executor::main]
async fn main(_spawner: Spawner) {
    let bus = board::plain_bus();
    let clock = FrameClock(Cell::new(Millis::now()));
    let mut sequencers: [_; LIGHTS] = core::array::from_fn(|light| {
        let mut sequencer = RgbSequencer::new(Polled, &clock);
        unwrap!(sequencer.load_and_start(unwrap!(wheel_from(light).ok())).ok());
        sequencer
    });
    job::run(bus, |lights| {
        clock.0.set(Millis::now());
        for (sequencer, light) in sequencers.iter_mut().zip(lights) {
            unwrap!(sequencer.service().ok());
            *light = sequencer.current_color().to_u8().into();
        }
    })
    .await
}

/// An endless round of the wheel that starts at colour `first`.
fn wheel_from(first: usize) -> Result<RgbSequence<Millis, LIGHTS>, SequenceError> {
    let mut builder = RgbSequence::builder().loop_count(LoopCount::Infinite);
    for step in 1..=LIGHTS {
        let [r, g, b] = WHEEL[(first + step) % LIGHTS];
        builder = builder.step(Rgb::from_u8(r, g, b), Millis(STEP_MS.into()), TransitionStyle::Linear)?;
    }
    builder.build()
}

/// An LED whose colour is read from its sequencer, since `set_color` cannot await the bus.
struct Polled;

impl RgbLed for Polled {
    fn set_color(&mut self, _color: Rgb) {}
}

/// The time of the present frame. Reading the clock takes a 64-bit division, so the lights share one.
struct FrameClock(Cell<Millis>);

impl TimeSource<Millis> for FrameClock {
    fn now(&self) -> Millis {
        self.0.get()
    }
}

/// A duration or an instant, in the unit that the crate computes in, so that it converts nothing.
#[derive(Clone, Copy, PartialEq)]
struct Millis(u64);

impl Millis {
    fn now() -> Self {
        Self(Instant::now().as_millis())
    }
}

impl TimeDuration for Millis {
    const ZERO: Self = Self(0);

    fn as_millis(&self) -> u64 {
        self.0
    }

    fn from_millis(millis: u64) -> Self {
        Self(millis)
    }

    fn saturating_sub(self, other: Self) -> Self {
        Self(self.0.saturating_sub(other.0))
    }
}

impl TimeInstant for Millis {
    type Duration = Self;

    fn duration_since(&self, earlier: Self) -> Self {
        self.saturating_sub(earlier)
    }

    fn checked_add(self, duration: Self) -> Option<Self> {
        self.0.checked_add(duration.0).map(Self)
    }

    fn checked_sub(self, duration: Self) -> Option<Self> {
        self.0.checked_sub(duration.0).map(Self)
    }
}
