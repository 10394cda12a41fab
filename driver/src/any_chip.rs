use crate::chip::{Family, forward_family};
use crate::{Chip, Pca963x, Pca9551};

/// A chip of any model, so that different ones can share an array. Make one with `.into()`.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub enum AnyChip {
    /// A PCA9632, PCA9633, PCA9634 or PCA9635.
    Pca963x(Pca963x),
    /// A PCA9551.
    Pca9551(Pca9551),
}

impl From<Pca963x> for AnyChip {
    fn from(chip: Pca963x) -> Self {
        Self::Pca963x(chip)
    }
}

impl From<Pca9551> for AnyChip {
    fn from(chip: Pca9551) -> Self {
        Self::Pca9551(chip)
    }
}

macro_rules! with_either {
    ($this:ident, $chip:ident . $method:ident $arguments:tt) => {
        match $this {
            AnyChip::Pca963x($chip) => $chip.$method $arguments,
            AnyChip::Pca9551($chip) => $chip.$method $arguments,
        }
    };
}

impl Family for AnyChip {
    forward_family!(with_either);
}

impl Chip for AnyChip {}
