//! Turns operations into symbols, and sends them in batches.

use core::mem;

use embassy_rp::pio::Instance;
use embedded_hal_async::i2c::Operation;
use heapless::Vec;

use crate::Error;
use crate::machine::Machine;
use crate::program::Symbol;

/// The symbols in a batch. Any transfer with a `PCA963x` fits in one, so no late poll can stall it halfway.
const BATCH: usize = 40;

/// The symbols that have yet to be sent, with the memory for their DMA.
pub(crate) struct Queue<'d, P: Instance, const SM: usize> {
    pub(crate) machine: Machine<'d, P, SM>,
    symbols: Vec<Symbol, BATCH>,
    words: [u32; BATCH],
    echoes: [u16; BATCH],
}

impl<'d, P: Instance, const SM: usize> Queue<'d, P, SM> {
    pub(crate) fn new(machine: Machine<'d, P, SM>) -> Self {
        Self { machine, symbols: Vec::new(), words: [0; BATCH], echoes: [0; BATCH] }
    }

    /// Sends a few symbols, none of which reads.
    pub(crate) async fn send(&mut self, symbols: &[Symbol]) -> Result<(), Error> {
        self.symbols = symbols.iter().copied().take(BATCH).collect();
        self.flush().await
    }

    /// Sends a START, the address and the bytes, and no STOP.
    pub(crate) async fn write(&mut self, address: u8, bytes: &[u8]) -> Result<(), Error> {
        self.symbols = Vec::from_array([Symbol::Start, Symbol::Address(address << 1)]);
        let mut bytes = bytes.iter();
        loop {
            let room = BATCH - self.symbols.len();
            self.symbols.extend(bytes.by_ref().take(room).copied().map(Symbol::Write));
            self.flush().await?;
            if bytes.len() == 0 {
                return Ok(());
            }
            self.symbols.clear();
        }
    }

    /// Sends the operations between a START and a STOP. There must be at least one.
    pub(crate) async fn transact(
        &mut self,
        address: u8,
        operations: &mut [Operation<'_>],
    ) -> Result<(), Error> {
        let (mut sent, mut received) = (0, 0);
        loop {
            self.symbols.clear();
            let mut skip = sent;
            for run in operations.chunk_by(|a, b| mem::discriminant(a) == mem::discriminant(b)) {
                self.push_run(address, run, &mut skip);
            }
            let is_last = self.symbols.push(Symbol::Stop).is_ok();
            self.flush().await?;

            let bytes =
                self.symbols.iter().zip(self.echoes).filter_map(|(symbol, echo)| symbol.byte_read(echo));
            for (byte, place) in bytes.zip(operations.iter_mut().flat_map(read_buffer).skip(received)) {
                *place = byte;
                received += 1;
            }
            if is_last {
                return Ok(());
            }
            sent += BATCH;
        }
    }

    /// Queues adjacent operations of one direction, which share a START and an address.
    fn push_run(&mut self, address: u8, run: &[Operation<'_>], skip: &mut usize) {
        let reads = matches!(run, [Operation::Read(_), ..]);
        self.push(
            [Symbol::Start, Symbol::Address((address << 1) | u8::from(reads))].into_iter(),
            skip,
            |s| s,
        );
        let mut to_read = 0;
        for operation in run {
            match operation {
                Operation::Write(bytes) => self.push(bytes.iter().copied(), skip, Symbol::Write),
                Operation::Read(buffer) => to_read += buffer.len(),
            }
        }
        match to_read {
            // I2C has no empty read, so that takes one byte and discards it.
            0 => self.push(0..usize::from(reads), skip, |_| Symbol::Clocks),
            _ => {
                self.push(
                    0..to_read,
                    skip,
                    |n| if n + 1 < to_read { Symbol::Read } else { Symbol::ReadLast },
                );
            }
        }
    }

    /// Queues a symbol for each item, as far as there is room, after passing over those of earlier batches.
    fn push<T>(
        &mut self,
        items: impl ExactSizeIterator<Item = T>,
        skip: &mut usize,
        symbol: impl Fn(T) -> Symbol,
    ) {
        let (passed, room) = (items.len().min(*skip), BATCH - self.symbols.len());
        *skip -= passed;
        self.symbols.extend(items.skip(passed).take(room).map(symbol));
    }

    /// Sends the batch. After an error the program waits for a word, with the lines as the error left them.
    async fn flush(&mut self) -> Result<(), Error> {
        for (word, symbol) in self.words.iter_mut().zip(&self.symbols) {
            *word = symbol.word();
        }
        let length = self.symbols.len();
        self.machine.run(&self.words[..length], &mut self.echoes[..length]).await;
        let checked =
            self.symbols.iter().zip(&self.echoes).try_for_each(|(symbol, &echo)| symbol.check(echo));
        checked.inspect_err(|_| self.machine.restart())
    }
}

fn read_buffer<'a>(operation: &'a mut Operation<'_>) -> &'a mut [u8] {
    match operation {
        Operation::Read(buffer) => buffer,
        Operation::Write(_) => &mut [],
    }
}
