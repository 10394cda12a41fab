//! Tables of keyframes.

use embassy_time::Duration;

use super::Easing;
use super::program::{Cue, Program};
use super::segment::{Rhythm, Segment};
use crate::time::{Instant, Span};
use crate::{Color, optional};

/// One step of a [pattern](crate::Effect::pattern): a colour, and how and for how long to get there.
///
/// ```
/// use embassy_time::Duration;
/// use pca_led_effects::{Color, Easing, Effect, Keyframe};
///
/// const BEACON: Effect = Effect::pattern(&[
///     Keyframe::hold(Color::AMBER, Duration::from_millis(60)),
///     Keyframe::fade(Color::BLACK, Duration::from_millis(400)).easing(Easing::Out),
///     Keyframe::hold(Color::BLACK, Duration::from_secs(1)),
/// ])
/// .forever();
/// ```
#[derive(Clone, Copy, Debug)]
#[must_use]
pub struct Keyframe {
    color: Color,
    length: Span,
    easing: Easing,
    fades: bool,
    /// A pointer, so that the hue wheel is linked only if it is used.
    curve: Option<Curve>,
}

/// Gives a fade's segment, from the colour before it, its start and the present instant.
type Curve = fn(&Keyframe, Color, Instant, Instant) -> Segment;

impl Keyframe {
    /// Jumps to `color` and stays there for `duration`.
    pub const fn hold(color: Color, duration: Duration) -> Self {
        Self::holding(color, Span::from_duration(duration))
    }

    /// Fades to `color` from the step before, in `duration`. The first step of a pattern starts from the
    /// colour being shown, and in later rounds from the last step.
    pub const fn fade(color: Color, duration: Duration) -> Self {
        Self::fading(color, Span::from_duration(duration))
    }

    /// Sets how a fade spends its time.
    pub const fn easing(self, easing: Easing) -> Self {
        Self { easing, ..self }
    }

    /// Makes a fade go the short way round the hue wheel, and not straight.
    pub const fn round_hue(self) -> Self {
        Self { curve: Some(Self::hue_piece), ..self }
    }

    pub(super) const fn holding(color: Color, length: Span) -> Self {
        Self { color, length, easing: Easing::Linear, fades: false, curve: None }
    }

    pub(super) const fn fading(color: Color, length: Span) -> Self {
        Self { fades: true, ..Self::holding(color, length) }
    }

    pub(super) const fn color(&self) -> Color {
        self.color
    }

    /// The segment at `at`, if this step begins at `start` and follows `from`.
    pub(super) fn segment(&self, from: Color, start: Instant, at: Instant) -> Segment {
        match self.curve {
            _ if !self.fades => Segment::hold(self.color, start, start + self.length),
            None => Segment::blend(from, self.color, start, start + self.length, self.easing),
            Some(curve) => curve(self, from, start, at),
        }
    }

    fn hue_piece(&self, from: Color, start: Instant, at: Instant) -> Segment {
        Segment::piece(start, self.length, at, |progress| match u16::try_from(progress) {
            Ok(progress) => from.blend_hue(self.color, self.easing.apply(progress)),
            Err(_) => self.color,
        })
    }

    const fn jumps(&self) -> bool {
        !self.fades || self.length.is_zero()
    }

    /// Whether this step, after `before`, switches an on/off channel on or off, if it does either.
    fn switches(&self, before: Color) -> Option<bool> {
        let (level, earlier) = (self.color.level, before.level);
        if level == 0 {
            Some(false)
        } else if earlier <= level / 2 || !self.fades && self.color.tint != before.tint {
            Some(true)
        } else {
            (level <= earlier / 2).then_some(false)
        }
    }
}

impl PartialEq for Keyframe {
    fn eq(&self, other: &Self) -> bool {
        let way = |frame: &Self| (frame.length, frame.easing, frame.fades, frame.curve.is_some());
        self.color.is_identical(other.color) && way(self) == way(other)
    }
}

/// The length of one round.
pub(super) const fn length(mut frames: &[Keyframe]) -> Span {
    let mut length = Span::ZERO;
    while let [frame, later @ ..] = frames {
        length = length.plus(frame.length);
        frames = later;
    }
    length
}

/// Whether the steps amount to a flash.
pub(super) const fn holds_one_color(frames: &[Keyframe]) -> bool {
    matches!(frames, [first, ..] if first.jumps()) && has_one_color(frames)
}

/// Whether the steps amount to a fade.
pub(super) const fn is_fade(frames: &[Keyframe]) -> bool {
    matches!(frames, [first, ..] if !first.jumps()) && has_one_color(frames)
}

pub(super) const fn has_one_color(mut frames: &[Keyframe]) -> bool {
    while let [frame, later @ ..] = frames {
        if matches!(later, [next, ..] if !next.color.is_identical(frame.color)) {
            return false;
        }
        frames = later;
    }
    true
}

/// The segment of a round of keyframes that the cue is in.
pub(super) fn sample(frames: &[Keyframe], program: &Program, cue: &Cue) -> Segment {
    let starts_afresh = cue.round == 0 || program.rounds > 1 && has_one_color(frames);
    let opening = frames.last().filter(|_| !starts_afresh).map_or(cue.from, Keyframe::color);
    let (mut from, mut start) = (opening, cue.round_start);
    for (index, frame) in frames.iter().enumerate() {
        let end = start + frame.length;
        if cue.at < end {
            let mut segment = frame.segment(from, start, cue.at);
            let next = frames.get(index + 1).or(frames.first());
            segment.ends_in_jump |= segment.end == end && next.is_some_and(Keyframe::jumps);
            if !optional::has_on_off_outputs() {
                return segment;
            }

            let is_on_after = |steps| is_on_after(frames, steps, starts_afresh.then_some(opening));
            let comes_to_rest = index + 1 == frames.len() && end >= program.end();
            let on = if comes_to_rest { !frame.color.is_black() } else { is_on_after(index + 1) };
            segment.rhythm = match (frame.fades, frame.curve) {
                (false, _) => Rhythm::between(on, on),
                (true, None) => Rhythm::between(is_on_after(index), on),
                // The pieces of a curve switch as wholes.
                (true, Some(_)) => Rhythm::between(is_on_after(index), on)
                    .at(frame.easing.apply(cue.at.progress(start, end))),
            };
            return segment;
        }
        (from, start) = (frame.color, end);
    }
    Segment::hold(from, start, cue.round_start + program.period)
}

/// Whether an on/off channel is on after the first `steps` of a round: the latest step that switches it decides.
/// The round starts from the colour `opening`, or else follows another round.
#[inline(never)]
fn is_on_after(frames: &[Keyframe], mut steps: usize, opening: Option<Color>) -> bool {
    for _ in 0..=frames.len() {
        if steps == 0 {
            let None = opening else { break };
            steps = frames.len();
        }
        steps = steps.saturating_sub(1);
        let before = match steps.checked_sub(1) {
            Some(index) => frames.get(index).map(Keyframe::color),
            None => opening.or(frames.last().map(Keyframe::color)),
        };
        if let Some(on) = frames.get(steps).zip(before).and_then(|(frame, before)| frame.switches(before)) {
            return on;
        }
    }
    !opening.is_some_and(Color::is_black)
}
