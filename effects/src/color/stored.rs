//! A colour's two fields, as they are stored.

use super::Color;

impl Color {
    /// Refuses a tint that no constructor or blend can make: its parts add up to about 65535 or more.
    pub(crate) fn from_parts(tint: [u16; 3], level: u16) -> Option<Self> {
        (tint.into_iter().map(u32::from).sum::<u32>() >= 0x8000).then_some(Self { tint, level })
    }
}

#[cfg(feature = "serde")]
mod with_serde {
    use serde::de::Error as _;
    use serde::{Deserialize, Deserializer, Serialize, Serializer};

    use super::Color;

    #[derive(Serialize, Deserialize)]
    #[serde(rename = "Color")]
    struct Fields {
        tint: [u16; 3],
        level: u16,
    }

    /// A struct of `tint`, which is linear red, green and blue, and `level`, where 65535 is a CIE L\* of 100. All four
    /// numbers have 16 bits. Nothing is lost, and every later release reads this form.
    impl Serialize for Color {
        fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
            Fields { tint: self.tint, level: self.level }.serialize(serializer)
        }
    }

    impl<'de> Deserialize<'de> for Color {
        fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
            let Fields { tint, level } = Fields::deserialize(deserializer)?;
            Self::from_parts(tint, level).ok_or_else(|| {
                D::Error::custom(format_args!("the parts of the tint {tint:?} add up to less than 32768"))
            })
        }
    }
}
