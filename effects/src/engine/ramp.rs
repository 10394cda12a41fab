//! A light between two knots. A frame needs nothing else, so it takes no critical section and no division.

use crate::color::lerp;
use crate::effect::Rhythm;
use crate::{Color, Easing, Layout};

/// The most microseconds that a ramp lasts, which is 36 minutes.
pub(super) const LONGEST: u32 = 1 << 31;

/// A colour as one layout shows it.
#[derive(Clone, Copy, Debug)]
pub(super) struct Knot {
    /// The perceived level, with the brightness applied.
    pub(super) level: u16,
    /// Each channel's share of the light.
    pub(super) shares: [u16; 4],
}

impl Knot {
    /// `gain` scales the level, where 65535 is one.
    pub(super) fn new(color: Color, gain: u16, layout: &Layout) -> Self {
        Self { level: color.scale_level(gain).level, shares: layout.shares(color.tint) }
    }
}

/// The level and each share run straight from one knot to the next. Most segments are exactly that, easing included,
/// so they need no knot on the way, and the curve from level to light is applied afresh in each frame.
#[derive(Clone, Copy, Debug)]
pub(super) struct Ramp {
    levels: [u16; 2],
    shares: [[u16; 2]; 4],
    pace: Pace,
    easing: Easing,
    rhythm: Rhythm,
}

impl Ramp {
    pub(super) const DARK: Self = Self::still(Knot { level: 0, shares: [0; 4] }, Rhythm::On);

    pub(super) const fn new(from: Knot, to: Knot, pace: Pace, easing: Easing, rhythm: Rhythm) -> Self {
        let (a, b) = (from.shares, to.shares);
        let shares = [[a[0], b[0]], [a[1], b[1]], [a[2], b[2]], [a[3], b[3]]];
        Self { levels: [from.level, to.level], shares, pace, easing, rhythm }
    }

    pub(super) const fn still(knot: Knot, rhythm: Rhythm) -> Self {
        Self::new(knot, knot, Pace::STILL, Easing::Linear, rhythm)
    }

    /// Where the ramp is, `age` microseconds after it was made.
    pub(super) fn at(&self, age: u32) -> Point<'_> {
        let progress = self.easing.apply(self.pace.progress(age));
        Point { ramp: self, progress, level: lerp(self.levels[0], self.levels[1], progress) }
    }
}

/// One place on a ramp.
#[derive(Clone, Copy)]
pub(super) struct Point<'a> {
    ramp: &'a Ramp,
    progress: u16,
    level: u16,
}

impl Point<'_> {
    pub(super) const fn level(&self) -> u16 {
        self.level
    }

    pub(super) fn shares(&self) -> impl Iterator<Item = u16> {
        self.ramp.shares.iter().map(|&[from, to]| lerp(from, to, self.progress))
    }

    /// Whether the effect wants an on/off channel on here.
    pub(super) const fn is_on(&self) -> bool {
        self.ramp.rhythm.is_on(self.progress)
    }
}

/// Turns a ramp's age into its progress, with no division.
#[derive(Clone, Copy, Debug)]
pub(super) struct Pace {
    /// The progress at an age of zero, in 65536ths.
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

    /// For a way of `length` microseconds, of which `gone` have passed. The lead is a third of `frame_interval`.
    pub(super) fn new(length: u32, gone: u32, frame_interval: u32) -> Self {
        let shift = length.max(1).leading_zeros();
        let units = ((length << shift) >> 16).max(0x8000);
        let pace = Self { origin: 0, rate: (0x7fff_ffff / units) as u16, shift: shift as u8, lead: 0 };
        let lead = pace.progress(frame_interval / 3).min(Self::MOST_LEAD) as u8;
        Self { origin: pace.progress(gone), lead, ..pace }
    }

    fn progress(self, age: u32) -> u16 {
        let scaled = age.wrapping_shl(self.shift.into());
        if age == 0 {
            return self.origin;
        } else if scaled.wrapping_shr(self.shift.into()) != age {
            return u16::MAX;
        }
        let progress = ((scaled >> 16) * u32::from(self.rate)) >> 15;
        (progress + u32::from(self.origin) + u32::from(self.lead)).min(0xffff) as u16
    }
}
