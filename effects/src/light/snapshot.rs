//! A lamp's state, and the bytes that it is stored as.

use core::fmt::{self, Display, Formatter};

use crc::{CRC_16_IBM_3740, Crc, NoTable};

use crate::Color;

const VERSION: u8 = 1;
/// Polynomial 0x1021, initial value 0xffff, not reflected.
const CHECKSUM: Crc<u16, NoTable> = Crc::<u16, NoTable>::new(&CRC_16_IBM_3740);

/// A lamp's colour, its brightness and whether it is on, for keeping over a power cut.
///
/// [`Light::snapshot`](crate::Light::snapshot) takes one and [`Light::restore`](crate::Light::restore) puts it back.
///
/// # Stored form
///
/// Every later release reads these 13 bytes. Numbers of two bytes have the lower one first.
///
/// | bytes | content |
/// | --- | --- |
/// | 0 | the version, which is 1 |
/// | 1 to 6 | the tint: linear red, green and blue, of two bytes each |
/// | 7, 8 | the level, where 65535 is a CIE L\* of 100 |
/// | 9 | the brightness |
/// | 10 | 1 for on, 0 for off |
/// | 11, 12 | the CRC-16/IBM-3740 of bytes 0 to 10 |
///
/// With the `serde` feature it is a struct of `color`, `brightness` and `on`, in that order.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
pub struct Snapshot {
    color: Color,
    brightness: u8,
    on: bool,
}

impl Snapshot {
    /// The length of the stored form.
    pub const SIZE: usize = 13;

    /// A snapshot from its parts, such as a lamp's state when new.
    pub const fn new(color: Color, brightness: u8, on: bool) -> Self {
        Self { color, brightness, on }
    }

    /// The resting colour.
    pub const fn color(self) -> Color {
        self.color
    }

    /// The light's own brightness.
    pub const fn brightness(self) -> u8 {
        self.brightness
    }

    /// Whether the light is on.
    pub const fn is_on(self) -> bool {
        self.on
    }

    /// The stored form.
    pub fn to_bytes(self) -> [u8; Self::SIZE] {
        let Color { tint: [red, green, blue], level } = self.color;
        let [[r0, r1], [g0, g1], [b0, b1], [l0, l1]] = [red, green, blue, level].map(u16::to_le_bytes);
        let mut bytes = [VERSION, r0, r1, g0, g1, b0, b1, l0, l1, self.brightness, self.on.into(), 0, 0];
        let [content @ .., low, high] = &mut bytes;
        [*low, *high] = CHECKSUM.checksum(content).to_le_bytes();
        bytes
    }

    /// Reads the stored form from the start of `bytes`. Any more, such as the rest of a flash page, are ignored.
    ///
    /// # Errors
    ///
    /// If the bytes are blank, cut short, damaged, or of a newer version.
    pub fn from_bytes(bytes: &[u8]) -> Result<Self, SnapshotError> {
        let head = bytes.get(..Self::SIZE).unwrap_or(bytes);
        match *head {
            [erased @ (0x00 | 0xff), ..] if head.iter().all(|&byte| byte == erased) => {
                return Err(SnapshotError::Blank);
            }
            [version @ 2..0xff, ref rest @ ..] if !is_rest_of_this_version(rest) => {
                return Err(SnapshotError::NewerVersion { version, supported: VERSION });
            }
            _ => {}
        }
        let Some(&[ref content @ .., low, high]) = bytes.first_chunk::<{ Self::SIZE }>() else {
            return Err(SnapshotError::Cut { length: bytes.len(), needed: Self::SIZE });
        };
        let (stored, computed) = (u16::from_le_bytes([low, high]), CHECKSUM.checksum(content));
        let [version, r0, r1, g0, g1, b0, b1, l0, l1, brightness, on] = *content;
        let [red, green, blue, level] = [[r0, r1], [g0, g1], [b0, b1], [l0, l1]].map(u16::from_le_bytes);
        match Color::from_parts([red, green, blue], level) {
            Some(color) if stored == computed && version == VERSION && on <= 1 => {
                Ok(Self { color, brightness, on: on == 1 })
            }
            _ => Err(SnapshotError::Damaged { stored, computed }),
        }
    }
}

/// Whether the checksum would match with this release's version in front, so that only that byte is damaged.
fn is_rest_of_this_version(rest: &[u8]) -> bool {
    let [content @ .., low, high] = rest else { return false };
    let mut digest = CHECKSUM.digest();
    digest.update(&[VERSION]);
    digest.update(content);
    rest.len() == Snapshot::SIZE - 1 && digest.finalize().to_le_bytes() == [*low, *high]
}

/// Why bytes are not a [`Snapshot`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[non_exhaustive]
pub enum SnapshotError {
    /// Every byte is 0xff, or every one is zero, as in flash that has been erased.
    Blank,
    /// There are too few bytes.
    #[non_exhaustive]
    Cut {
        /// How many were given.
        length: usize,
        /// How many a snapshot has.
        needed: usize,
    },
    /// The checksum does not match, as after a write that lost power, or a field has a value that it cannot have.
    #[non_exhaustive]
    Damaged {
        /// The checksum in the bytes.
        stored: u16,
        /// The checksum of their content.
        computed: u16,
    },
    /// The first byte names a version that a later release wrote. Bytes that never were a snapshot mostly look so too.
    #[non_exhaustive]
    NewerVersion {
        /// That version.
        version: u8,
        /// The newest that this release reads.
        supported: u8,
    },
}

impl Display for SnapshotError {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        match *self {
            Self::Blank => f.write_str("the bytes are blank: no snapshot has been stored"),
            Self::Cut { length, needed } => {
                write!(f, "the snapshot is cut short: {length} bytes of {needed}")
            }
            Self::Damaged { stored, computed } if stored == computed => {
                f.write_str("the snapshot is damaged: a field has a value that it cannot have")
            }
            Self::Damaged { stored, computed } => {
                write!(
                    f,
                    "the snapshot is damaged: its checksum is {stored:#06x}, and should be {computed:#06x}"
                )
            }
            Self::NewerVersion { version, supported } => {
                write!(f, "the snapshot has version {version}, and this release reads up to {supported}")
            }
        }
    }
}

impl core::error::Error for SnapshotError {}
