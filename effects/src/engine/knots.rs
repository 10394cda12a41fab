//! Puts knots along a segment, as close as accuracy needs.

use super::ramp::{Knot, LONGEST, Pace, Ramp};
use crate::effect::{Motion, Rhythm, Segment};
use crate::light::{Cover, Dimmer};
use crate::time::Instant;
use crate::{Easing, Layout};

/// How far the middle of a ramp may be off, in 65536ths. Each is about an eighth of a step of 8-bit PWM at worst.
const LEVEL_TOLERANCE: u16 = 12;
const SHARE_TOLERANCE: u16 = 32;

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
        let Segment { from, to, start, easing, rhythm, motion, .. } = *self.segment;
        let length = self.segment.end.micros_since(start);
        let arrival = self.cover.next_arrival(self.overall, now);
        // The shares of a split layout bend where another part of the tint becomes the largest or the smallest.
        let is_bent =
            motion == Motion::Blend && (length > LONGEST || self.layout.is_split() && from.tint != to.tint);
        if is_bent || arrival != Instant::NEVER {
            // An S-shaped curve would pass the test of its middle, so no piece is long enough for one.
            let longest =
                if motion == Motion::Blend { (length / 8).max(self.frame_interval) } else { LONGEST };
            let (ramp, piece_end) = self.straight_piece(now, end.min(arrival).min(now.plus_micros(longest)));
            return (ramp, Some(piece_end));
        }
        let gain = self.cover.gain(self.overall, now);
        let first = Knot::new(from, gain, self.layout);
        if motion != Motion::Blend {
            return (Ramp::still(first, rhythm), None);
        }
        let pace = Pace::new(length, now.micros_since(start), self.frame_interval);
        (Ramp::new(first, Knot::new(to, gain, self.layout), pace, easing, rhythm), None)
    }

    /// Halves the stretch from `now` to `end` until a straight line fits it, or no frame falls within it.
    fn straight_piece(&self, now: Instant, end: Instant) -> (Ramp, Instant) {
        let mut length = end.micros_since(now);
        let (first, on_at_first) = self.knot(now);
        let (mut last, mut on_at_last) = self.knot(end);
        while length > self.frame_interval.max(1000) {
            let (middle, on_in_middle) = self.knot(now.plus_micros(length / 2));
            if on_at_first == on_at_last && is_midway(&first, &middle, &last) {
                break;
            }
            (length, last, on_at_last) = (length / 2, middle, on_in_middle);
        }
        let (pace, rhythm) =
            (Pace::new(length, 0, self.frame_interval), Rhythm::between(on_at_first, on_at_last));
        (Ramp::new(first, last, pace, Easing::Linear, rhythm), now.plus_micros(length))
    }

    /// The knot at `at`, and whether an on/off channel is on there.
    fn knot(&self, at: Instant) -> (Knot, bool) {
        let progress = self.segment.progress(at);
        let color = self.segment.from.blend(self.segment.to, progress);
        (
            Knot::new(color, self.cover.gain(self.overall, at), self.layout),
            self.segment.rhythm.is_on(progress),
        )
    }
}

fn is_midway(first: &Knot, middle: &Knot, last: &Knot) -> bool {
    let is_near =
        |first: u16, middle: u16, last: u16, tolerance| first.midpoint(last).abs_diff(middle) <= tolerance;
    is_near(first.level, middle.level, last.level, LEVEL_TOLERANCE)
        && (0..4)
            .all(|part| is_near(first.shares[part], middle.shares[part], last.shares[part], SHARE_TOLERANCE))
}
