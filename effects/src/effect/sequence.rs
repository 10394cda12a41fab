//! One effect after another.

use super::program::{Body, Cue, Likeness, Members, Program};
use super::segment::Segment;
use super::{Effect, keyframe};
use crate::Color;
use crate::time::{Instant, Span};

impl Effect {
    /// Plays `effects` one after another, once unless it is [repeated](Self::repeat).
    ///
    /// Each starts from the colour that the one before ended on. One with a delay first waits at the colour that the
    /// last fade or pattern left, or else at the one from which the sequence started, and then starts from there.
    /// One that is endless plays on, and those after it are never reached. Afterwards the light rests where it would
    /// after playing them one by one. Whether it [ignores the brightness](Self::ignore_brightness) is up to the sequence.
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
        let likeness = match Plain::of_all(effects) {
            Some(Plain { jumps: true, color }) if color.is_black() => Likeness::BlackFlash,
            Some(Plain { jumps: true, .. }) => Likeness::Flash,
            Some(_) => Likeness::Fade,
            None => Likeness::None,
        };
        let body = Body::Sequence(Members(effects), likeness);
        let (mut rest, mut period) = (effects, Span::ZERO);
        while let [effect, later @ ..] = rest {
            if effect.program.endless {
                return Self::once(Span::MAX, body, sample).forever();
            }
            let millis = effect.program.end().as_micros() / 1000;
            let length = if millis < u32::MAX as i64 { Span::from_millis(millis as u32) } else { Span::MAX };
            period = period.plus(effect.delay).plus(length);
            rest = later;
        }
        Self::once(period, body, sample)
    }
}

fn sample(program: &Program, cue: &Cue) -> Segment {
    let Body::Sequence(Members(members), likeness) = program.body else { return Segment::rest(Color::BLACK) };
    // The longest period stands for a member without end, which runs on across rounds.
    let runs_on = program.period == Span::MAX;
    let mut start = if runs_on { Instant::ZERO } else { cue.round_start };
    let mut colors = Colors { shown: cue.from, rest: cue.from };
    let starts_afresh = runs_on || cue.round == 0 || program.rounds > 1 && likeness != Likeness::None;
    if !starts_afresh {
        colors = members.iter().fold(colors, Colors::after);
    }
    let is_cycle = !runs_on && (program.endless || program.rounds > 1);
    for member in members {
        let origin = start + member.delay;
        if cue.at < origin {
            return Segment::hold(colors.rest, start, origin);
        }
        let end = member.program.end().offset_by(origin);
        if cue.at < end {
            let mut program = member.program;
            // A fade that comes round again has to keep its rhythm on an on/off channel.
            program.endless |= is_cycle && program.is_fade() && program.rounds == 1;
            let segment = program.segment(cue.at.counted_from(origin), colors.opening(member));
            let (start, end) = (segment.start.offset_by(origin).max(origin), segment.end.offset_by(origin));
            return Segment { start, end, ..segment };
        }
        (colors, start) = (colors.after(member), end);
    }
    Segment::rest(colors.shown)
}

/// What the members so far hand on to the next.
#[derive(Clone, Copy)]
struct Colors {
    /// What the last one ended on.
    shown: Color,
    /// What shows during a delay.
    rest: Color,
}

impl Colors {
    /// The colour from which `member` starts.
    const fn opening(self, member: &Effect) -> Color {
        if member.delay.is_zero() { self.shown } else { self.rest }
    }

    /// The colours after `member`, which has an end.
    fn after(self, member: &Effect) -> Self {
        let (opening, left) = (self.opening(member), member.program.final_color());
        let shown = match member.program.end() {
            Instant::ZERO => left.unwrap_or(opening),
            end => member.program.segment(end.minus_micros(1), opening).to,
        };
        Self { shown, rest: left.unwrap_or(self.rest) }
    }
}

/// An effect that only goes to one colour, so that its rounds would run into one.
#[derive(Clone, Copy)]
struct Plain {
    color: Color,
    /// It is there from its first instant.
    jumps: bool,
}

impl Plain {
    const fn of(effect: &Effect) -> Option<Self> {
        let plain = match effect.program.body {
            Body::Flash(color) => Some(Self { color, jumps: true }),
            Body::Fade(color) | Body::HueFade(color) => {
                Some(Self { color, jumps: !effect.program.takes_time() })
            }
            Body::Pattern(frames @ [first, ..]) if keyframe::has_one_color(frames) => {
                Some(Self { color: first.color(), jumps: !keyframe::is_fade(frames) })
            }
            Body::Sequence(Members(members), _) => Self::of_all(members),
            _ => None,
        };
        let Some(plain) = plain else { return None };
        Some(Self { jumps: plain.jumps && effect.delay.is_zero(), ..plain })
    }

    const fn of_all(members: &[Effect]) -> Option<Self> {
        let [first, rest @ ..] = members else { return None };
        let (Some(plain), mut rest) = (Self::of(first), rest) else { return None };
        while let [member, later @ ..] = rest {
            if !matches!(Self::of(member), Some(other) if other.color.is_identical(plain.color)) {
                return None;
            }
            rest = later;
        }
        Some(plain)
    }
}
