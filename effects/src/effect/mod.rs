//! Effects, as pure functions of time. Sampling one gives a segment, which says how the colour moves and
//! until when. Nothing accumulates, so nothing drifts.

mod easing;
mod keyframe;
mod morse;
mod program;
mod segment;
mod signals;
mod smooth;

use embassy_time::Duration;

pub use easing::Easing;
pub use keyframe::Keyframe;
pub(crate) use program::Program;
pub(crate) use segment::{Motion, Segment};

use self::program::{Body, ENDLESS, Sampler};
use crate::{Color, time};

/// Something for a light to play. Every constructor is `const`, and an effect that a program does not use
/// takes no flash.
///
/// Times are rounded to milliseconds and saturate at 49.7 days. An endless effect with a period of zero
/// shows its colour steadily, and any other effect of no length is over at once.
///
/// ```
/// use embassy_time::Duration;
/// use pca_led_effects::{Color, Easing, Effect};
///
/// const BOOTING: Effect = Effect::breathe(Color::BLUE, Duration::from_secs(3));
/// const SUNSET: Effect = Effect::fade(Color::BLACK, Duration::from_secs(600)).easing(Easing::Out);
/// const DENIED: Effect = Effect::blink(Color::RED, Duration::from_millis(200), Duration::from_millis(100)).repeat(3);
/// ```
#[derive(Clone, Copy, Debug)]
#[must_use = "an effect does nothing until a light plays it"]
pub struct Effect {
    pub(crate) program: Program,
    /// In milliseconds.
    pub(crate) delay: u32,
}

impl Effect {
    /// A table of keyframes, played once unless it is [repeated](Self::repeat). A light that plays it to
    /// the end rests at its last colour. An empty table is over at once, or dark if it is endless.
    pub const fn pattern(frames: &'static [Keyframe]) -> Self {
        let (mut rest, mut period) = (frames, 0_u32);
        while let [frame, later @ ..] = rest {
            period = period.saturating_add(frame.millis);
            rest = later;
        }
        Self::once(period, Body::Frames(frames), |program, cue| match program.body {
            Body::Frames(frames) => keyframe::walk(frames, cue),
            _ => Segment::rest(Color::BLACK),
        })
    }

    /// Your own function of the time since the start, and of the colour that was shown then.
    ///
    /// It plays once for `length`, or without end if that is [`Duration::MAX`]. The runner calls it for
    /// every frame and [`Light::color`](crate::Light::color) calls it too, so it has to be quick, and must
    /// not use the light that plays it.
    ///
    /// ```
    /// use embassy_time::Duration;
    /// use pca_led_effects::{Color, Effect};
    ///
    /// const SAWTOOTH: Effect = Effect::custom(Duration::MAX, |time, _| Color::level((time.as_millis() / 4) as u8));
    /// ```
    pub const fn custom(length: Duration, function: fn(Duration, Color) -> Color) -> Self {
        let effect = Self::once(time::millis(length), Body::Function(function), |program, cue| {
            let Body::Function(function) = program.body else { return Segment::rest(Color::BLACK) };
            // Only the longest period runs on across cycles.
            let earlier =
                if program.period == u32::MAX { u64::from(cue.cycle) * u64::from(u32::MAX) } else { 0 };
            let elapsed = time::ticks(earlier + u64::from(cue.phase)) + u64::from(cue.excess);
            let color = function(Duration::from_ticks(elapsed), cue.from);
            Segment { motion: Motion::Live, sharp: false, ..Segment::hold(color, cue.phase, program.period) }
        });
        if length.as_ticks() == Duration::MAX.as_ticks() { effect.forever() } else { effect }
    }

    /// Plays `count` cycles and then ends. With zero it is over at once.
    pub const fn repeat(mut self, count: u16) -> Self {
        self.program.repeat = count;
        self.program.flags &= !ENDLESS;
        self
    }

    /// Repeats without end.
    pub const fn forever(mut self) -> Self {
        self.program.repeat = 1;
        self.program.flags |= ENDLESS;
        self
    }

    /// Waits before the first cycle. Meanwhile a base effect holds the colour that was shown, and an alert
    /// lets through what is beneath it, and starts from the colour that this was due to reach. A delayed
    /// blink runs in software.
    pub const fn delay(mut self, delay: Duration) -> Self {
        self.delay = time::millis(delay);
        self
    }

    /// Sets how a [fade](Self::fade) or a [breath](Self::breathe) spends its time. Other effects ignore it.
    pub const fn easing(mut self, easing: Easing) -> Self {
        self.program.easing = easing;
        self
    }

    /// Keeps a [blink](Self::blink) off the chip's generator, so that its phase and period are exact.
    pub const fn in_software(mut self) -> Self {
        self.program.keep_in_software();
        self
    }

    const fn once(period: u32, body: Body, sampler: Sampler) -> Self {
        Self {
            program: Program { sampler, period, body, repeat: 1, easing: Easing::Linear, flags: 0 },
            delay: 0,
        }
    }

    /// An effect of one colour. `detail` saturates at 24 bits.
    const fn shape(period: u32, color: Color, detail: u32, sampler: Sampler) -> Self {
        let [low, middle, high, _] = if detail < 1 << 24 { detail } else { u32::MAX }.to_le_bytes();
        Self::once(period, Body::Shape { color, detail: [low, middle, high] }, sampler)
    }
}
