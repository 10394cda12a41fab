//! What a light shows at some instant.

use super::Dimmer;
use super::layer::{Layer, Tempo};
use super::layers::BASE;
use crate::color::scale_up;
use crate::effect::{FreeBlink, Segment};
use crate::time::Instant;
use crate::{Color, optional};

/// A copy of a light's top layer. Effects are sampled on this, outside the critical section.
pub(crate) struct Cover {
    pub(super) index: usize,
    pub(super) layer: Layer,
    pub(super) tempo: Tempo,
    pub(super) rest: Color,
    pub(super) dimmer: Dimmer,
    /// When a delayed alert starts above it, or never.
    pub(super) next_alert: Instant,
    /// It plays an effect that ignores the brightness.
    pub(super) is_undimmed: bool,
}

/// The segment that a light is in, on the clock's time.
pub(crate) struct View {
    pub(crate) segment: Segment,
    /// When the light has to be looked at again, which is the segment's end unless something comes sooner.
    pub(crate) until: Instant,
    /// Whether that has to be on time, and not at the next frame.
    pub(crate) ends_in_jump: bool,
}

impl View {
    pub(crate) const DARK: Self =
        Self { segment: Segment::rest(Color::BLACK), until: Instant::NEVER, ends_in_jump: true };
}

impl Cover {
    pub(crate) fn view(&self, at: Instant) -> View {
        self.cut(self.segment(at))
    }

    /// A view of one colour in place of the effect.
    pub(crate) fn steady(&self, color: Color) -> View {
        let end = match &self.layer.program {
            Some(program) if self.index != BASE => program.end().offset_by(self.layer.start),
            _ => Instant::NEVER,
        };
        self.cut(Segment::hold(color, Instant::LONG_AGO, end))
    }

    pub(crate) const fn next_alert(&self) -> Instant {
        self.next_alert
    }

    /// The blink that it plays, if a chip may take that over.
    pub(crate) fn free_blink(&self) -> Option<FreeBlink> {
        self.layer.program.as_ref().filter(|_| self.tempo.is_normal())?.free_blink()
    }

    /// What the light's own dimmer and the runner's make of the level, where 65535 is one.
    pub(crate) fn gain(&self, overall: &Dimmer, at: Instant) -> u16 {
        if !optional::DIMMERS.is_linked() {
            return u16::MAX;
        }
        scale_up(scale_up(self.power(at), overall.power_at(at)), self.brightness(overall, at))
    }

    /// The part of the [`gain`](Self::gain) that an effect can ignore.
    pub(super) fn brightness(&self, overall: &Dimmer, at: Instant) -> u16 {
        if self.is_undimmed {
            return u16::MAX;
        }
        scale_up(overall.brightness_at(at), self.dimmer.brightness_at(at))
    }

    /// When the first of the dimmers' fades that are under way ends, or never.
    pub(crate) fn next_arrival(&self, overall: &Dimmer, at: Instant) -> Instant {
        self.dimmer.next_arrival(at).min(overall.next_arrival(at))
    }

    /// How far the light is on. Alerts show even while it is off.
    pub(super) fn power(&self, at: Instant) -> u16 {
        if self.index == BASE && optional::DIMMERS.is_linked() { self.dimmer.power_at(at) } else { u16::MAX }
    }

    fn cut(&self, segment: Segment) -> View {
        // The first frame after a segment's end could be too late for the alert.
        let ends_in_jump = segment.ends_in_jump || self.next_alert != Instant::NEVER;
        View { segment, until: segment.end.min(self.next_alert), ends_in_jump }
    }

    fn segment(&self, at: Instant) -> Segment {
        let Layer { program: Some(program), start, from, .. } = &self.layer else {
            return Segment::rest(self.rest);
        };
        let position = self.tempo.position(*start, at);
        let segment = if position < Instant::ZERO {
            Segment::hold(*from, Instant::LONG_AGO, Instant::ZERO)
        } else if position < program.end() {
            program.segment(position, *from)
        } else {
            return Segment::rest(program.final_color().unwrap_or(self.rest));
        };
        if self.tempo.stands_still() {
            let rhythm = segment.rhythm.at(segment.progress(position));
            return Segment { rhythm, ..Segment::rest(segment.color(position)) };
        }
        let on_clock = |position| self.tempo.instant(*start, position);
        Segment { start: on_clock(segment.start), end: on_clock(segment.end), ..segment }
    }
}
