//! An effect as data, and how it is sampled.

use embassy_time::Duration;

use super::segment::Segment;
use super::{Easing, Keyframe};
use crate::Color;

/// An effect without its delay. Each light keeps three, so every byte counts.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Program {
    /// A pointer, so that only the effects in use are linked.
    pub(super) sampler: Sampler,
    /// The milliseconds of one cycle.
    pub(crate) period: u32,
    pub(super) body: Body,
    pub(super) repeat: u16,
    pub(super) easing: Easing,
    pub(super) flags: u8,
}

pub(super) type Sampler = fn(&Program, &Cue) -> Segment;

/// It repeats for ever.
pub(super) const ENDLESS: u8 = 1;
/// Its colour becomes the light's resting colour.
pub(super) const TARGET: u8 = 2;
/// Its phase matters, so it cannot be left to a chip.
pub(super) const IN_SOFTWARE: u8 = 4;
/// It started later than its command.
const DELAYED: u8 = 8;

#[derive(Clone, Copy, Debug)]
pub(super) enum Body {
    /// What `detail` means is up to the sampler.
    Shape {
        color: Color,
        detail: [u8; 3],
    },
    Frames(&'static [Keyframe]),
    Text {
        text: &'static str,
        rgb: [u8; 3],
    },
    Function(fn(Duration, Color) -> Color),
}

/// Where an effect is.
pub(super) struct Cue {
    /// How many cycles are over, wrapping but never back to zero.
    pub(super) cycle: u32,
    /// The milliseconds into this one.
    pub(super) phase: u32,
    /// The ticks into that millisecond.
    pub(super) excess: u32,
    /// The colour that was shown when the effect began.
    pub(super) from: Color,
}

impl Program {
    /// The segment at `elapsed` milliseconds, or `None` if the effect is over.
    pub(crate) fn sample(&self, elapsed: u64, excess: u32, from: Color) -> Option<Segment> {
        let left = self.length().map(|length| length.saturating_sub(elapsed));
        if left == Some(0) {
            return None;
        }
        let Some(cycle) = elapsed.checked_div(self.period.into()) else {
            return Some(Segment::rest(self.color()));
        };
        let phase = (elapsed as u32).wrapping_sub((cycle as u32).wrapping_mul(self.period));
        let cycle = (cycle as u32).max(u32::from(cycle != 0));
        let mut segment = (self.sampler)(self, &Cue { cycle, phase, excess, from });
        segment.sharp |= left.is_some_and(|left| left <= u64::from(segment.length - segment.elapsed));
        Some(segment)
    }

    /// The milliseconds of all cycles, unless it is endless.
    pub(crate) fn length(&self) -> Option<u64> {
        (!self.has(ENDLESS)).then(|| u64::from(self.period) * u64::from(self.repeat))
    }

    /// The colour that a solid or a fade heads for.
    pub(crate) fn target(&self) -> Option<Color> {
        self.has(TARGET).then(|| self.color())
    }

    /// The colour that a pattern leaves behind.
    #[inline(never)]
    pub(crate) fn last_color(&self) -> Option<Color> {
        match self.body {
            Body::Frames([.., last]) if self.repeat != 0 => Some(last.color()),
            _ => None,
        }
    }

    pub(crate) const fn keep_in_software(&mut self) {
        self.flags |= IN_SOFTWARE;
    }

    pub(crate) const fn mark_delayed(&mut self) {
        self.flags |= DELAYED;
    }

    pub(crate) const fn is_delayed(&self) -> bool {
        self.has(DELAYED)
    }

    pub(super) const fn has(&self, flag: u8) -> bool {
        self.flags & flag != 0
    }

    #[inline(never)]
    pub(super) fn color(&self) -> Color {
        match self.body {
            Body::Shape { color, .. } => color,
            _ => self.last_color().unwrap_or(Color::BLACK),
        }
    }

    pub(super) fn detail(&self) -> u32 {
        match self.body {
            Body::Shape { detail: [low, middle, high], .. } => u32::from_le_bytes([low, middle, high, 0]),
            _ => 0,
        }
    }
}
