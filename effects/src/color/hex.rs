//! Colours written in hexadecimal.

use core::fmt;
use core::str::FromStr;

use super::Color;
use crate::error::first_character;

/// Why a text is not a colour of the form `#rrggbb` or `rrggbb`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[non_exhaustive]
pub enum ParseColorError {
    /// This character, the first of its kind, is not a hexadecimal digit.
    Character(char),
    /// The text has this many digits instead of six.
    Length(usize),
}

impl fmt::Display for ParseColorError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Character(found) => write!(f, "{found:?} is not a hexadecimal digit"),
            Self::Length(digits) => write!(f, "a colour has 6 hexadecimal digits, not {digits}"),
        }
    }
}

impl core::error::Error for ParseColorError {}

impl Color {
    /// A colour from sRGB bytes packed as `0xRRGGBB`, as exact as [`rgb`](Self::rgb). This takes a number, and
    /// [`from_hex`](Self::from_hex) a text.
    ///
    /// The top byte is ignored, so `0xAARRGGBB` gives the colour without its alpha.
    pub const fn hex(packed: u32) -> Self {
        let [_, red, green, blue] = packed.to_be_bytes();
        Self::rgb(red, green, blue)
    }

    /// Reads the text `#rrggbb` or `rrggbb`, in either case. [`str::parse`] does the same. For a number, use
    /// [`hex`](Self::hex).
    ///
    /// ```
    /// use pca_led_effects::{Color, ParseColorError};
    ///
    /// assert_eq!(Color::from_hex("#FF8000"), Ok(Color::ORANGE));
    /// assert_eq!(Color::from_hex("#f80"), Err(ParseColorError::Length(3)));
    /// ```
    ///
    /// # Errors
    ///
    /// Names the first character that is not a digit, white space included, or else the number of
    /// digits if it is not six.
    pub const fn from_hex(text: &str) -> Result<Self, ParseColorError> {
        let ([b'#', digits @ ..] | digits) = text.as_bytes();
        let mut packed = 0;
        let mut rest = digits;
        while let [byte, tail @ ..] = rest {
            let Some(digit) = (*byte as char).to_digit(16) else {
                return Err(ParseColorError::Character(first_character(rest)));
            };
            packed = packed << 4 | digit;
            rest = tail;
        }
        if digits.len() == 6 { Ok(Self::hex(packed)) } else { Err(ParseColorError::Length(digits.len())) }
    }
}

impl FromStr for Color {
    type Err = ParseColorError;

    fn from_str(text: &str) -> Result<Self, Self::Err> {
        Self::from_hex(text)
    }
}
