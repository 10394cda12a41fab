#![doc = include_str!("../README.md")]
#![no_std]

mod controller;
mod error;
mod machine;
mod program;
mod queue;
mod run;

pub use pca_led::bit_bang::Speed;

pub use self::controller::PioI2c;
pub use self::error::Error;
