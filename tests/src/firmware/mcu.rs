//! The two processors that firmware runs on.

use std::process::Command;

use anyhow::Result;

use super::{Elf, Package, tools};

/// The processor of one of the example boards.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Mcu {
    /// The Raspberry Pi Pico's RP2040.
    Rp2040,
    /// The Nucleo-G474RE's STM32G474.
    Stm32,
}

impl Mcu {
    /// Builds one of the board's examples.
    ///
    /// # Errors
    ///
    /// As [`Package::build`].
    pub fn example(self, name: &str) -> Result<Elf> {
        self.examples().build(name)
    }

    /// The processor whose flash holds this entry point.
    pub(super) fn starting_at(entry: u64) -> Self {
        if entry >= 0x1000_0000 { Self::Rp2040 } else { Self::Stm32 }
    }

    pub(super) fn examples(self) -> Package {
        match self {
            Self::Rp2040 => Package::Rp2040,
            Self::Stm32 => Package::Stm32,
        }
    }

    pub(super) fn target(self) -> &'static str {
        match self {
            Self::Rp2040 => "thumbv6m-none-eabi",
            Self::Stm32 => "thumbv7em-none-eabihf",
        }
    }

    /// The command that starts its emulator.
    pub(super) fn emulator(self) -> Result<Command> {
        match self {
            Self::Rp2040 => tools::rp2040_emulator(),
            Self::Stm32 => tools::stm32_emulator(),
        }
    }
}
