use crate::color::decode;
use crate::optional;

/// How a fade spends its time. The level is perceptual already, so [`Linear`](Self::Linear) looks even.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[non_exhaustive]
pub enum Easing {
    /// At one speed: `t`.
    #[default]
    Linear,
    /// Slow at first: `t²`.
    In,
    /// Slow at last: `1 - (1 - t)²`.
    Out,
    /// Slow at both ends: [`In`](Self::In) for the first half, then [`Out`](Self::Out).
    InOut,
}

impl Easing {
    /// Maps progress to progress, in 65536ths. It never goes backwards.
    #[inline(always)]
    pub(crate) const fn apply(self, progress: u16) -> u16 {
        let (gone, left) = (progress as u32, !progress as u32);
        match self {
            Self::Linear => progress,
            Self::In => ((gone * gone) >> 16) as u16,
            // Rounded so that it starts at zero, and a fade from black is still black in its first instant.
            Self::Out => !(((left * (left + 1)) >> 16) as u16),
            Self::InOut if progress < 0x8000 => ((gone * gone) >> 15) as u16,
            Self::InOut => !(((left * left) >> 15) as u16),
        }
    }
}

/// How a segment spends its time.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Shape {
    Eased(Easing),
    /// As the light of an sRGB value that rises evenly from nothing to full.
    SrgbRise,
    /// The same for one that falls.
    SrgbFall,
}

impl Shape {
    pub(crate) const STRAIGHT: Self = Self::Eased(Easing::Linear);

    /// As [`Easing::apply`].
    #[inline(always)]
    pub(crate) fn apply(self, progress: u16) -> u16 {
        match self {
            Self::Eased(easing) => easing.apply(progress),
            _ if !optional::SRGB_SHAPES.is_linked() => progress,
            Self::SrgbRise => decode(progress),
            Self::SrgbFall => !decode(!progress),
        }
    }
}
