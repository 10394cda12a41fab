#![doc = include_str!("../README.md")]
#![cfg_attr(not(test), no_std)]
#![forbid(unsafe_code)]

pub mod address;
pub mod bit_bang;
pub mod blocking;
pub mod frame;
pub mod healing;
pub mod pca9551;
pub mod pca963x;

mod any_chip;
mod blink;
mod blocking_delay;
mod burst;
mod cache;
mod chip;
mod driver;
mod error;
mod one_stop;
mod probe;
mod wait;

pub use any_chip::AnyChip;
pub use blink::Blink;
pub use blocking_delay::BlockingDelay;
pub use chip::{Chip, Register};
pub use driver::Driver;
pub use error::{Error, Invalid};
#[doc(inline)]
pub use frame::Frame;
#[doc(inline)]
pub use healing::Healing;
pub use one_stop::OneStop;
#[doc(inline)]
pub use pca963x::Pca963x;
#[doc(inline)]
pub use pca9551::Pca9551;
pub use probe::{Addresses, probe};
