//! One effect after another.

use super::Effect;
use super::program::{Body, Cue, Members, Program};
use super::segment::Segment;
use crate::Color;
use crate::time::{Instant, Span};

impl Effect {
    /// Plays `effects` one after another, once unless it is [repeated](Self::repeat).
    ///
    /// Each starts from the colour that the one before ended on, and holds that colour during its delay. One that
    /// is endless plays on, and those after it are never reached. Afterwards the light rests where it would after
    /// playing them one by one. Whether it [ignores the brightness](Self::ignore_brightness) is up to the sequence.
    ///
    /// ```
    /// use embassy_time::Duration;
    /// use pca_led_effects::{Color, Effect};
    ///
    /// const SECOND: Duration = Duration::from_secs(1);
    /// const HELLO: Effect = Effect::sequence(&[
    ///     Effect::fade(Color::level(60), SECOND),
    ///     Effect::breathe_between(Color::level(60), Color::WHITE, SECOND).repeat(3),
    ///     Effect::fade(Color::BLACK, SECOND),
    /// ]);
    /// ```
    pub const fn sequence(effects: &'static [Effect]) -> Self {
        let (mut rest, mut period) = (effects, Span::ZERO);
        while let [effect, later @ ..] = rest {
            if effect.program.endless {
                return Self::once(Span::MAX, Body::Sequence(Members(effects)), sample).forever();
            }
            let millis = effect.program.end().as_micros() / 1000;
            let length = if millis < u32::MAX as i64 { Span::from_millis(millis as u32) } else { Span::MAX };
            period = period.plus(effect.delay).plus(length);
            rest = later;
        }
        Self::once(period, Body::Sequence(Members(effects)), sample)
    }
}

fn sample(program: &Program, cue: &Cue) -> Segment {
    let Body::Sequence(Members(members)) = program.body else { return Segment::rest(Color::BLACK) };
    // The longest period stands for a member without end, which runs on across rounds.
    let runs_on = program.period == Span::MAX;
    let mut start = if runs_on { Instant::ZERO } else { cue.round_start };
    let mut from =
        if runs_on || cue.round == 0 { cue.from } else { members.iter().fold(cue.from, color_after) };
    for member in members {
        let origin = start + member.delay;
        if cue.at < origin {
            return Segment::hold(from, start, origin);
        }
        let end = member.program.end().offset_by(origin);
        if cue.at < end {
            let segment = member.program.segment(cue.at.counted_from(origin), from);
            let (start, end) = (segment.start.offset_by(origin).max(origin), segment.end.offset_by(origin));
            return Segment { start, end, ..segment };
        }
        (from, start) = (color_after(from, member), end);
    }
    Segment::rest(from)
}

/// The colour that an effect with an end shows last, if it starts from `from`.
fn color_after(from: Color, effect: &Effect) -> Color {
    match effect.program.end() {
        Instant::ZERO => effect.program.final_color().unwrap_or(from),
        end => effect.program.segment(end.minus_micros(1), from).to,
    }
}
