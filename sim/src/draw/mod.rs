//! Pictures of light.

mod color;
mod series;
mod svg;
mod timeline;

pub use self::color::mix;
pub use self::timeline::Timeline;
