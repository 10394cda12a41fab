//! Builds firmware, measures it, and runs it on an emulated RP2040 or STM32G474 against the simulator.
//!
//! Building needs a compiler for the Cortex-M targets and running needs Node.js or Python, so this module
//! and the tests that use it are behind the feature `firmware`.
//!
//! ```no_run
//! use std::time::Duration;
//!
//! use pca_led_sim::{Bus, Model};
//! use pca_led_tests::firmware::{self, Package};
//!
//! let elf = Package::Baselines.build("by_hand")?;
//! let bus = Bus::new(400_000);
//! bus.add(Model::Pca9635, 0x15);
//!
//! let run = firmware::run(&elf, &bus, Duration::from_secs(2))?;
//! let cycles = run.cycles(Duration::from_secs(1)..Duration::from_secs(2));
//! println!("{} cycles a frame, {} bytes of flash", cycles / 100, elf.flash());
//! # anyhow::Ok(())
//! ```

mod board;
mod bridge;
mod elf;
mod emulator;
mod log;
mod mcu;
mod package;
mod profile;
mod protocol;
mod run;
mod tools;

pub use board::{Board, DEMO_BOARD, writes_registers};
pub use elf::{Elf, Symbol};
pub use emulator::{Emulator, run};
pub use mcu::Mcu;
pub use package::Package;
pub use profile::{Function, Line, Profile};
pub use run::{Peaks, Run};
