//! A light between two knots. A frame needs nothing else, so it takes no critical section and no division.

use core::ops::Range;

use crate::color::{lerp, lerp_tint, luminance};
use crate::divisor::Divisor;
use crate::effect::{Rhythm, Shape};
use crate::layout::Shares;
use crate::output::Demand;
use crate::time::Instant;
use crate::{Color, Layout, optional};

/// The most microseconds that a ramp lasts, which is 36 minutes. A longer segment takes several.
pub(super) const LONGEST: u32 = 1 << 31;

/// The level and the tint run straight from one colour to the next. Those are the *knots*, and have the brightness
/// applied. Most segments are exactly that, easing included, so they need no knot on the way. The curve from level to
/// light is applied afresh in each frame.
#[derive(Clone, Copy, Debug)]
pub(super) struct Ramp {
    mixture: Mixture,
    levels: [u16; 2],
    pace: Pace,
    shape: Shape,
    rhythm: Rhythm,
}

/// How the light is shared among the channels.
#[derive(Clone, Copy, Debug)]
enum Mixture {
    Steady(Shares),
    /// The layout shares out the tint anew in each frame.
    Moving {
        from: [u16; 3],
        to: [u16; 3],
    },
}

impl Ramp {
    pub(super) const DARK: Self = Self::steady(Shares::NONE, [0; 2], Rhythm::On);

    pub(super) fn still(color: Color, rhythm: Rhythm, layout: &Layout) -> Self {
        Self::steady(layout.shares(&color.tint), [color.level; 2], rhythm)
    }

    #[inline(always)]
    pub(super) fn new(
        [from, to]: [Color; 2],
        pace: Pace,
        shape: Shape,
        rhythm: Rhythm,
        layout: &Layout,
    ) -> Self {
        let mixture = if from.has_tint_of(to) {
            Mixture::Steady(layout.shares(&from.tint))
        } else {
            Mixture::Moving { from: from.tint, to: to.tint }
        };
        Self { mixture, levels: [from.level, to.level], pace, shape, rhythm }
    }

    const fn steady(shares: Shares, levels: [u16; 2], rhythm: Rhythm) -> Self {
        Self { mixture: Mixture::Steady(shares), levels, pace: Pace::STILL, shape: Shape::STRAIGHT, rhythm }
    }

    /// What the light wants, `age` microseconds after the ramp was made. Shares that move are put in `scratch`.
    #[inline(always)]
    pub(super) fn at<'a>(&'a self, age: u32, layout: &Layout, scratch: &'a mut Shares) -> Demand<'a> {
        let progress = self.shape.apply(self.pace.progress(age));
        let light = luminance(lerp(self.levels[0], self.levels[1], progress));
        let is_on = optional::has_on_off_outputs() && self.rhythm.is_on(progress);
        let shares = match &self.mixture {
            Mixture::Steady(shares) => shares,
            Mixture::Moving { from, to } => {
                *scratch = layout.shares(&lerp_tint(from, to, progress));
                scratch
            }
        };
        Demand { shares, light, is_on, limit: None }
    }
}

/// Turns a ramp's age into its progress, with no division.
#[derive(Clone, Copy, Debug)]
pub(super) struct Pace {
    /// The progress at an age of zero, in 65536ths, with the lead.
    origin: u16,
    /// An age times `2^shift / 65536` is in units of which the whole way has 32768 to 65535. `rate` is the progress
    /// for each unit, in 2^-31.
    rate: u16,
    shift: u8,
    /// A frame lags behind the ideal fade for as long as it shows. To make up for some of that, the frames after the
    /// first run ahead by this much progress.
    lead: u8,
}

impl Pace {
    const STILL: Self = Self { origin: 0, rate: 0, shift: 0, lead: 0 };

    /// A fifth of a step of 8-bit PWM, where the curve is steepest.
    const MOST_LEAD: u16 = 20;

    /// For a ramp that begins `now`, somewhere on the `way`. The lead is a third of `frame_interval`.
    pub(super) fn new(way: Range<Instant>, now: Instant, frame_interval: u32) -> Self {
        let micros = |until: Instant| until.counted_from(way.start).as_micros().max(0) as u64;
        // A way of hours is scaled down to 32 bits, and its rate with it.
        let (mut length, mut gone, mut halvings) = (micros(way.end), micros(now.min(way.end)), 0);
        while length > u32::MAX.into() {
            (length, gone, halvings) = (length >> 1, gone >> 1, halvings + 1);
        }
        let (length, shift) = (length as u32, (length as u32 | 1).leading_zeros());
        let rate = Divisor::new(((length << shift) >> 16).max(0x8000) as u16).divide(0x7fff_ffff);
        let scaled = Self { origin: 0, rate, shift: shift as u8, lead: 0 };
        let pace = Self { rate: rate.checked_shr(halvings).unwrap_or(0), ..scaled };

        let about_a_third = (frame_interval >> 2) + (frame_interval >> 4) + (frame_interval >> 6);
        let lead = pace.progress(about_a_third.min(length)).min(Self::MOST_LEAD) as u8;
        Self { origin: scaled.progress(gone as u32).saturating_add(lead.into()), lead, ..pace }
    }

    /// `age` is no more than the length of the way.
    #[inline(always)]
    fn progress(&self, age: u32) -> u16 {
        if age == 0 {
            return self.origin - u16::from(self.lead);
        }
        let progress = ((age.wrapping_shl(self.shift.into()) >> 16) * u32::from(self.rate)) >> 15;
        (progress + u32::from(self.origin)).min(0xffff) as u16
    }
}
