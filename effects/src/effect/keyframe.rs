use embassy_time::Duration;

use super::Easing;
use super::program::Cue;
use super::segment::Segment;
use crate::{Color, time};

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
    pub(super) millis: u32,
    easing: Easing,
    fades: bool,
    /// A pointer, so that the hue wheel is linked only if it is used.
    curve: Option<fn(&Keyframe, Color, u32) -> Segment>,
}

impl Keyframe {
    /// Jumps to `color` and stays there for `duration`.
    pub const fn hold(color: Color, duration: Duration) -> Self {
        Self::hold_millis(color, time::millis(duration))
    }

    /// Fades to `color` from the step before, in `duration`. The first step of a pattern starts from the
    /// colour being shown, and in later rounds from the last step.
    pub const fn fade(color: Color, duration: Duration) -> Self {
        Self::fade_millis(color, time::millis(duration))
    }

    /// Sets how a fade spends its time.
    pub const fn easing(self, easing: Easing) -> Self {
        Self { easing, ..self }
    }

    /// Makes a fade go the short way round the hue wheel, and not straight.
    pub const fn round_hue(self) -> Self {
        Self { curve: Some(Self::hue_piece), ..self }
    }

    pub(super) const fn hold_millis(color: Color, millis: u32) -> Self {
        Self { color, millis, easing: Easing::Linear, fades: false, curve: None }
    }

    pub(super) const fn fade_millis(color: Color, millis: u32) -> Self {
        Self { fades: true, ..Self::hold_millis(color, millis) }
    }

    pub(super) const fn color(&self) -> Color {
        self.color
    }

    fn hue_piece(&self, from: Color, elapsed: u32) -> Segment {
        Segment::piece(elapsed, self.millis, |progress| match u16::try_from(progress) {
            Ok(progress) => from.blend_hue(self.color, self.easing.apply(progress)),
            Err(_) => self.color,
        })
    }

    fn jumps(&self) -> bool {
        !self.fades || self.millis == 0
    }
}

/// The segment of a cycle of keyframes that the cue is in.
pub(super) fn walk(frames: &[Keyframe], cue: &Cue) -> Segment {
    let mut from = match frames.last() {
        Some(last) if cue.cycle != 0 => last.color,
        _ => cue.from,
    };
    let mut elapsed = cue.phase;
    for (index, frame) in frames.iter().enumerate() {
        if elapsed < frame.millis {
            if !frame.fades {
                return Segment::hold(frame.color, elapsed, frame.millis);
            }
            let mut segment = match frame.curve {
                Some(curve) => curve(frame, from, elapsed),
                None => Segment {
                    easing: frame.easing,
                    ..Segment::blend(from, frame.color, elapsed, frame.millis)
                },
            };
            let ends_frame = segment.length - segment.elapsed == frame.millis - elapsed;
            segment.sharp =
                ends_frame && frames.get(index + 1).or(frames.first()).is_some_and(Keyframe::jumps);
            return segment;
        }
        elapsed -= frame.millis;
        from = frame.color;
    }
    Segment::hold(from, 0, 1)
}
