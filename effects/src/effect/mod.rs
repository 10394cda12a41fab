//! Effects, as pure functions of time. Sampling one gives a segment, which says how the colour moves and
//! until when. Nothing accumulates, so nothing drifts.

mod buffer;
mod easing;
mod keyframe;
mod morse;
mod program;
mod segment;
mod sequence;
mod signals;
mod smooth;

use embassy_time::Duration;

pub use buffer::{MorseBuffer, PatternBuffer};
pub use easing::Easing;
pub(crate) use easing::Shape;
pub use keyframe::Keyframe;
pub(crate) use program::{FreeBlink, Program};
pub(crate) use segment::{Motion, Rhythm, Segment};

use self::program::{Body, Sampler};
use crate::Color;
use crate::time::{Instant, Span};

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
    pub(crate) delay: Span,
    pub(crate) ignores_brightness: bool,
}

impl Effect {
    /// A table of keyframes, played once unless it is [repeated](Self::repeat). A light that plays it to
    /// the end rests at its last colour. An empty table is over at once, or dark if it is endless.
    ///
    /// For keyframes that are made at run time, see [`PatternBuffer`].
    pub const fn pattern(frames: &'static [Keyframe]) -> Self {
        Self::once(keyframe::length(frames), Body::Pattern(frames), |program, cue| match program.body {
            Body::Pattern(frames) => keyframe::sample(frames, program, cue),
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
        let effect = Self::once(Span::from_duration(length), Body::Function(function), |program, cue| {
            let Body::Function(function) = program.body else { return Segment::rest(Color::BLACK) };
            // Only the longest period runs on across rounds.
            let origin = if program.period == Span::MAX { Instant::ZERO } else { cue.round_start };
            let elapsed = cue.at.counted_from(origin).to_embassy();
            let color = function(Duration::from_ticks(elapsed.as_ticks()), cue.from);
            let segment = Segment::hold(color, cue.round_start, cue.round_start + program.period);
            Segment { motion: Motion::Live, ends_in_jump: false, ..segment }
        });
        if length.as_ticks() == Duration::MAX.as_ticks() { effect.forever() } else { effect }
    }

    /// Plays `count` rounds and then ends. With zero it is over at once.
    ///
    /// Every round is seen. Between two rounds of a [flash](Self::flash) lies a dark gap as long as the flash,
    /// and each round of a [fade](Self::fade) starts from the colour that the first did. A
    /// [pattern](Self::pattern) of one colour does as the flash or the fade that it amounts to.
    pub const fn repeat(mut self, count: u16) -> Self {
        self.program.rounds = count;
        self.program.endless = false;
        self
    }

    /// Repeats without end.
    pub const fn forever(mut self) -> Self {
        self.program.rounds = 1;
        self.program.endless = true;
        self
    }

    /// Waits before the first round. Meanwhile a base effect holds the colour that was shown, and an alert
    /// lets through what is beneath it, and starts from the colour that this was due to reach. A delayed
    /// blink runs in software.
    pub const fn delay(mut self, delay: Duration) -> Self {
        self.delay = Span::from_duration(delay);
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

    /// Shows at its own level, whatever the light's brightness and the overall one, so that a warning is seen on a
    /// dimmed lamp. The current budget still binds it.
    pub const fn ignore_brightness(mut self) -> Self {
        self.ignores_brightness = true;
        self
    }

    const fn once(period: Span, body: Body, sampler: Sampler) -> Self {
        let program = Program { sampler, period, body, rounds: 1, endless: false, easing: Easing::Linear };
        Self { program, delay: Span::ZERO, ignores_brightness: false }
    }
}
