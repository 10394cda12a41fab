//! Puts knots along a segment, as close as accuracy needs.

use super::ramp::{LONGEST, Pace, Ramp};
use crate::effect::{Motion, Rhythm, Segment, Shape};
use crate::light::{Cover, Dimmer};
use crate::time::Instant;
use crate::{Color, Layout};

/// How far the middle of a ramp may be off, in 65536ths. Each is about an eighth of a step of 8-bit PWM at worst.
const LEVEL_TOLERANCE: u16 = 12;
const TINT_TOLERANCE: u16 = 32;

/// All that decides a light's colour over one segment.
pub(super) struct Course<'a> {
    pub(super) segment: &'a Segment,
    pub(super) cover: &'a Cover,
    pub(super) overall: &'a Dimmer,
    pub(super) layout: &'a Layout,
    pub(super) frame_interval: u32,
}

impl Course<'_> {
    /// The ramp from `now` on. It lasts until `end`, unless an earlier instant comes with it.
    pub(super) fn ramp(&self, now: Instant, end: Instant) -> (Ramp, Option<Instant>) {
        let Segment { from, to, start, shape, rhythm, motion, .. } = *self.segment;
        let arrival = self.cover.next_arrival(self.overall, now);
        if arrival != Instant::NEVER {
            // An S-shaped curve would pass the test of its middle, so no piece is long enough for one.
            let longest =
                if motion == Motion::Blend { self.segment.end.micros_since(start) / 8 } else { LONGEST };
            let piece = end.min(arrival).micros_since(now).min(longest.max(self.frame_interval));
            let (ramp, piece_end) = self.straight_piece(now, piece);
            return (ramp, Some(piece_end));
        }
        let gain = self.cover.gain(self.overall, now);
        if motion != Motion::Blend {
            return (Ramp::still(from.scale_level(gain), rhythm, self.layout), None);
        }
        let pace = Pace::new(start..self.segment.end, now, self.frame_interval);
        (Ramp::new([from.scale_level(gain), to.scale_level(gain)], pace, shape, rhythm, self.layout), None)
    }

    /// A ramp for the next `length` microseconds, and its end. A dimmer's fade bends the way, so the length is halved
    /// until a straight line fits, or no frame falls within it.
    fn straight_piece(&self, now: Instant, mut length: u32) -> (Ramp, Instant) {
        let (first, on_at_first) = self.knot(now);
        let (mut last, mut on_at_last) = self.knot(now.plus_micros(length));
        while length > self.frame_interval.max(1000) {
            let (middle, on_in_middle) = self.knot(now.plus_micros(length / 2));
            if on_at_first == on_at_last && is_midway(first, middle, last) {
                break;
            }
            (length, last, on_at_last) = (length / 2, middle, on_in_middle);
        }
        let (end, rhythm) = (now.plus_micros(length), Rhythm::between(on_at_first, on_at_last));
        let pace = Pace::new(now..end, now, self.frame_interval);
        (Ramp::new([first, last], pace, Shape::STRAIGHT, rhythm, self.layout), end)
    }

    /// The knot at `at`, and whether an on/off channel is on there.
    fn knot(&self, at: Instant) -> (Color, bool) {
        let color = self.segment.color(at).scale_level(self.cover.gain(self.overall, at));
        (color, self.segment.rhythm.is_on(self.segment.progress(at)))
    }
}

fn is_midway(first: Color, middle: Color, last: Color) -> bool {
    let is_near =
        |first: u16, middle: u16, last: u16, tolerance| first.midpoint(last).abs_diff(middle) <= tolerance;
    is_near(first.level, middle.level, last.level, LEVEL_TOLERANCE)
        && (0..3).all(|part| is_near(first.tint[part], middle.tint[part], last.tint[part], TINT_TOLERANCE))
}
