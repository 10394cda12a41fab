#![doc = include_str!("../README.md")]
#![cfg_attr(not(test), no_std)]
#![forbid(unsafe_code)]

// Each module uses only those above it.
mod time;

mod error;

mod color;

mod layout;

mod output;

mod effect;

mod control;

mod runner;

mod state;

pub use color::{Color, ParseColorError};
pub use control::{Control, Health, HealthWatch, Light, Outcome, Playing, Priority, Strip};
pub use effect::{Easing, Effect, Keyframe};
pub use error::Error;
pub use layout::Layout;
pub use pca_led;
pub use runner::Runner;
pub use state::{State, new};
