//! The PIO program, and the words that it takes.
//!
//! Each word is one symbol on the bus: a START, a STOP, or a byte with its acknowledge. For each, the program gives
//! back an *echo*, which is SDA as it found it. Where the word says what the echo must be and it is not, the program
//! halts with SCL low. It then gives echoes without end, so that the DMA which collects them finishes early.
//!
//! A bit takes 25 cycles and one more to see SCL rise. In hundredths of those 25, the waits and the least that any
//! speed class of the I2C specification allows are:
//!
//! | | `tLOW` | `tHIGH` | `tSU;STA` | `tHD;STA` | `tSU;STO` | `tBUF` | `tSU;DAT` |
//! | --- | --- | --- | --- | --- | --- | --- | --- |
//! | here | 56 | 44 | 48 | 48 | 48 | 148 | 32 |
//! | least | 52 | 40 | 47 | 40 | 40 | 52 | 5 |

use embassy_rp::pio::program::{InstructionOperands, Program, WaitSource, pio_asm};

use crate::Error;

pub(crate) const CYCLES_A_BIT: u32 = 25;

/// The program, for SCL on this GPIO. Both pins output 0, so a 1 in a pin's direction pulls its line low.
pub(crate) fn program(scl: u8) -> Program<32> {
    let mut program = pio_asm!(
        ".side_set 1 opt pindirs",
        // A restart can come just after any edge.
        "    jmp fetch [7]",
        "condition:",
        "    out pindirs, 1 [7]",
        "    wait 1 gpio 0 side 0 [7]",
        "    in pins, 1 [3]",
        "    out pindirs, 1 [7]",
        "    in pins, 1",
        ".wrap_target",
        "    out y, 10",
        "    mov x, isr",
        "    jmp !y unchecked",
        // This also ends a START, by pulling SCL low.
        "    jmp y-- report side 1",
        "unchecked:",
        "    mov y, x",
        "report:",
        "    push",
        "    jmp x!=y report",
        "fetch:",
        "    pull",
        "    out x, 4",
        "    jmp !x condition",
        "bit:",
        "    out pindirs, 1 [7]",
        "    wait 1 gpio 0 side 0 [7]",
        "    in pins, 1 [2]",
        "    jmp x-- bit side 1 [5]",
        ".wrap",
    )
    .program;

    // The assembler cannot know the pin. The middle five bits of an instruction are its side-set and its delay.
    let wait = InstructionOperands::WAIT { polarity: 1, source: WaitSource::GPIO, index: 0, relative: false };
    for instruction in program.code.iter_mut().filter(|instruction| **instruction & 0xE0FF == wait.encode()) {
        *instruction |= u16::from(scl);
    }
    program
}

/// What one word does on the bus. All but a STOP leave SCL low.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Symbol {
    /// A START or a repeated START. While a target holds SDA low it is one clock, and fails.
    Start,
    Stop,
    /// The address, with the direction in its lowest bit.
    Address(u8),
    Write(u8),
    /// A byte is read, and acknowledged so that the target sends another.
    Read,
    /// A byte is read, and not acknowledged.
    ReadLast,
    /// Nine clocks with SDA released, whatever it does.
    Clocks,
}

// SDA before and after the edge of a condition
const START: u16 = 0b10;
const STOP: u16 = 0b01;

/// The ninth bit of a byte, if nobody acknowledges.
const NACK: u16 = 1;
const RELEASED: u16 = 0xFF << 1;

impl Symbol {
    pub(crate) fn word(self) -> u32 {
        match self {
            Self::Start => word(0, 2, START, Some(START)),
            Self::Stop => word(0, 2, STOP, None),
            Self::Address(byte) | Self::Write(byte) => word_to_send(byte),
            Self::Read => word(8, 9, RELEASED, None),
            Self::ReadLast | Self::Clocks => word(8, 9, RELEASED | NACK, None),
        }
    }

    /// Judges the symbol's echo. It fails wherever the program halts.
    pub(crate) fn check(self, echo: u16) -> Result<(), Error> {
        match self {
            Self::Address(byte) | Self::Write(byte) if echo == acknowledged(byte) => Ok(()),
            Self::Address(byte) if echo == acknowledged(byte) | NACK => Err(Error::AddressNack),
            Self::Write(byte) if echo == acknowledged(byte) | NACK => Err(Error::DataNack),
            Self::Start if echo == START => Ok(()),
            Self::Stop if echo == STOP => Ok(()),
            Self::ReadLast if echo & NACK != 0 => Ok(()),
            Self::Read | Self::Clocks => Ok(()),
            _ => Err(Error::SdaStuck),
        }
    }

    /// The byte in an echo, if the symbol reads one.
    pub(crate) fn byte_read(self, echo: u16) -> Option<u8> {
        matches!(self, Self::Read | Self::ReadLast).then_some((echo >> 1).to_le_bytes()[0])
    }
}

/// The word of an address or of a byte that is written.
pub(crate) const fn word_to_send(byte: u8) -> u32 {
    const fn exact(byte: u8) -> u32 {
        word(8, 9, acknowledged(byte) | NACK, Some(acknowledged(byte)))
    }
    // Both fields are linear in the byte.
    exact(0) - byte as u32 * (exact(0) - exact(1))
}

/// The echo of such a byte, if all is well.
pub(crate) const fn acknowledged(byte: u8) -> u16 {
    (byte as u16) << 1
}

/// From the top of the word down: 4 bits that are 0 for a condition and 8 for a byte, `count` bits that pull SDA low
/// or release it, and 10 bits that are one more than the echo to insist on, or 0.
const fn word(kind: u32, count: u32, levels: u16, echo: Option<u16>) -> u32 {
    let pulls = !(levels as u32) & ((1 << count) - 1);
    let echo = match echo {
        Some(echo) => echo as u32 + 1,
        None => 0,
    };
    (kind << 28) | (pulls << (28 - count)) | (echo << (18 - count))
}
