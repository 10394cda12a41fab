//! The record of a stretch of emulated time.

use std::ops::Range;
use std::time::Duration;

use anyhow::{Context, Result};

use super::{Elf, Profile};

/// What the processor did in a stretch of emulated time. What the chips did is in the simulator.
///
/// Times count from reset, in whole milliseconds.
#[derive(Clone, Debug)]
pub struct Run {
    pub(super) elf: Elf,
    pub(super) start: Duration,
    /// The cycles since reset at `start`, and at each millisecond after it.
    pub(super) marks: Vec<u64>,
    /// Pairs of an instruction's address and its cycles.
    pub(super) instructions: Vec<(u64, u64)>,
    pub(super) peaks: Option<Peaks>,
    pub(super) rtt: Vec<u8>,
}

/// The worst moments of a [`Run`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Peaks {
    /// The most cycles on end for which interrupts were masked.
    pub masked_cycles: u64,
    /// The deepest stack, with what interrupts added to it.
    pub stack_bytes: u64,
}

impl Run {
    /// The stretch of time that this covers.
    pub fn span(&self) -> Range<Duration> {
        self.start..self.start + Duration::from_millis(self.marks.len() as u64 - 1)
    }

    /// The cycles that the core was awake for in a window.
    ///
    /// # Panics
    ///
    /// If the window runs backwards, leaves the [`span`](Self::span) or splits a millisecond.
    pub fn cycles(&self, window: Range<Duration>) -> u64 {
        let span = self.span();
        assert!(
            [span.start, window.start, window.end, span.end].is_sorted(),
            "{window:?} is not in {span:?}"
        );
        let mark = |time: Duration| self.marks[whole_millis(time.saturating_sub(self.start))];
        mark(window.end) - mark(window.start)
    }

    /// The peaks of the whole span.
    ///
    /// # Errors
    ///
    /// If the emulator does not follow them. Only the RP2040's does.
    pub fn peaks(&self) -> Result<Peaks> {
        self.peaks.context("this emulator reports no peaks")
    }

    /// Where the cycles of the whole span went. Code in RAM is left out.
    ///
    /// # Errors
    ///
    /// If the firmware's debug info cannot be read.
    pub fn profile(&self) -> Result<Profile> {
        Profile::new(&self.elf, &self.instructions)
    }

    /// What the firmware wrote to its RTT channel, which is its log as encoded defmt frames.
    pub fn rtt(&self) -> &[u8] {
        &self.rtt
    }

    /// What the firmware logged, each line as in `INFO fading five lights`.
    ///
    /// A line that is being written when the span ends is lost.
    ///
    /// # Errors
    ///
    /// If the firmware's defmt table cannot be read.
    pub fn log(&self) -> Result<Vec<String>> {
        super::log::decode(&self.elf, &self.rtt)
    }
}

pub(super) fn whole_millis(time: Duration) -> usize {
    assert!(time.subsec_nanos().is_multiple_of(1_000_000), "{time:?} splits a millisecond");
    time.as_millis() as usize
}
