#![doc = include_str!("../README.md")]
#![no_std]

mod block;
mod controller;
mod error;
mod instance;
mod pins;
mod script;
mod timing;
mod transfer;

pub use pca_led::bit_bang::Speed;

pub use self::controller::Controller;
pub use self::error::Error;
pub use self::instance::{ErrorInterruptHandler, EventInterruptHandler, Instance};
pub use self::timing::ClockError;
