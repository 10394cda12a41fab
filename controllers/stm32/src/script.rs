//! The operations of a call, as the bytes and the runs that go over the wire.

use core::mem::{self, discriminant};

use embedded_hal_async::i2c::Operation;

/// The most that the block's byte counter holds.
const LONGEST_COUNT: usize = 255;

/// What follows a call's last byte.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum End {
    Stop,
    KeepBus,
}

/// A load of the block's byte counter.
#[derive(Clone, Copy)]
pub(crate) struct Count {
    pub(crate) bytes: u8,
    /// More bytes of the same run follow.
    pub(crate) reload: bool,
    /// The run is followed by the STOP.
    pub(crate) then_stop: bool,
}

/// What is left of a call. A *run* is adjacent operations of one direction, which share one address byte.
pub(crate) struct Script<'a, 'b> {
    address: u8,
    end: End,
    later_runs: &'a mut [Operation<'b>],
    run: &'a mut [Operation<'b>],
    /// The bytes of the run's first operation that have been moved.
    offset: usize,
    /// The bytes of the run that the counter has yet to be told of.
    uncounted: usize,
    /// Whether the block has asked for a byte of this run, which it does once the address is acknowledged.
    has_written: bool,
}

impl<'a, 'b> Script<'a, 'b> {
    pub(crate) fn new(address: u8, operations: &'a mut [Operation<'b>], end: End) -> Self {
        Self {
            address,
            end,
            later_runs: operations,
            run: &mut [],
            offset: 0,
            uncounted: 0,
            has_written: false,
        }
    }

    pub(crate) fn address(&self) -> u8 {
        self.address
    }

    pub(crate) fn has_written(&self) -> bool {
        self.has_written
    }

    /// Goes on to the next run, and says whether it reads.
    pub(crate) fn next_run(&mut self) -> Option<bool> {
        let length = self.later_runs.chunk_by(|a, b| discriminant(a) == discriminant(b)).next()?.len();
        (self.run, self.later_runs) = mem::take(&mut self.later_runs).split_at_mut_checked(length)?;
        self.offset = 0;
        self.has_written = false;

        let reads = matches!(self.run, [Operation::Read(_), ..]);
        let bytes = self.run.iter().map(length_of).fold(0, usize::saturating_add);
        // A target that has acknowledged a read holds SDA for its first byte, so that has to be taken.
        self.uncounted = bytes.max(reads.into());
        Some(reads)
    }

    /// Takes the next load of the counter off the run.
    ///
    /// A long run goes byte by byte until the rest fits. By an erratum of several families, the block can lose
    /// the last byte of a longer load that is to be reloaded.
    pub(crate) fn next_count(&mut self) -> Count {
        let bytes = if self.uncounted > LONGEST_COUNT { 1 } else { self.uncounted };
        self.uncounted -= bytes;
        Count {
            bytes: bytes.to_le_bytes()[0],
            reload: self.uncounted > 0,
            then_stop: self.later_runs.is_empty() && self.end == End::Stop,
        }
    }

    /// The next byte to write.
    pub(crate) fn take(&mut self) -> Option<u8> {
        self.has_written = true;
        match self.advance()? {
            (Operation::Write(bytes), offset) => bytes.get(offset).copied(),
            (Operation::Read(_), _) => None,
        }
    }

    /// Stores a byte that was read, if there is room for it.
    pub(crate) fn put(&mut self, byte: u8) {
        if let Some((Operation::Read(buffer), offset)) = self.advance()
            && let Some(place) = buffer.get_mut(offset)
        {
            *place = byte;
        }
    }

    /// Steps over one byte of the run, and gives its operation and its offset there.
    fn advance(&mut self) -> Option<(&mut Operation<'b>, usize)> {
        while self.offset == length_of(self.run.first()?) {
            self.run.split_off_first_mut();
            self.offset = 0;
        }
        self.offset += 1;
        Some((self.run.first_mut()?, self.offset - 1))
    }
}

fn length_of(operation: &Operation<'_>) -> usize {
    match operation {
        Operation::Read(buffer) => buffer.len(),
        Operation::Write(bytes) => bytes.len(),
    }
}
