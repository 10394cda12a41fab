//! Builds the firmware, runs it on an emulated RP2040, and checks the light of the simulated chips.
//!
//! ```sh
//! cargo test -p pca-led-tests --features firmware --test firmware
//! ```

mod baselines;
mod blink;
#[path = "../common/mod.rs"]
mod common;
mod five_fades;
mod harness;
mod one_stop;
mod oracle;
mod registers;
mod showcase;
mod sunrise;
