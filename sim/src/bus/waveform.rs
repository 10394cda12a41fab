//! The log as a logic analyser would have recorded it, in VCD.

use std::io::{self, BufWriter, Write};

use vcd::{IdCode, SimulationCommand, TimescaleUnit, Writer};

use super::log::{Edge, Log, Transfer};
use crate::clock::{self, Nanos};

pub(super) fn write(log: &Log, bit: Nanos, out: impl Write) -> io::Result<()> {
    let mut out = BufWriter::new(out);
    let mut pen = Pen::new(&mut out, bit, log.since)?;
    let mut edges = log.edges.iter().peekable();
    for transfer in log.transfers.iter().filter(|transfer| !transfer.on_pins) {
        while let Some(edge) = edges.next_if(|edge| edge.time <= transfer.start) {
            pen.edge(edge)?;
        }
        pen.transfer(transfer)?;
    }
    edges.try_for_each(|edge| pen.edge(edge))?;
    pen.finish()?;
    out.flush()
}

const SCL: usize = 0;
const SDA: usize = 1;

struct Pen<W: Write> {
    writer: Writer<W>,
    ids: [IdCode; 2],
    levels: [bool; 2],
    bit: Nanos,
    /// The file's unit of time.
    tick: Nanos,
    last_tick: u64,
    /// Where the next bit begins. It runs ahead of the log if a `Wire` was faster than the bus.
    cursor: Nanos,
}

impl<W: Write> Pen<W> {
    fn new(out: W, bit: Nanos, since: Nanos) -> io::Result<Self> {
        // Decoders work through every tick, so take the longest that still leaves ten to a bit.
        let (tick, scale, unit) = match bit {
            10_000.. => (1000, 1, TimescaleUnit::US),
            1000.. => (100, 100, TimescaleUnit::NS),
            _ => (10, 10, TimescaleUnit::NS),
        };
        let mut writer = Writer::new(out);
        writer.timescale(scale, unit)?;
        writer.add_module("i2c")?;
        let ids = [writer.add_wire(1, "scl")?, writer.add_wire(1, "sda")?];
        writer.upscope()?;
        writer.enddefinitions()?;
        writer.timestamp(since / tick)?;
        writer.begin(SimulationCommand::Dumpvars)?;
        ids.iter().try_for_each(|&id| writer.change_scalar(id, true))?;
        writer.end()?;
        Ok(Self { writer, ids, levels: [true; 2], bit, tick, last_tick: since / tick, cursor: since })
    }

    /// Gives each change a tick of its own, so that changes within one instant keep their order.
    fn set(&mut self, line: usize, high: bool, time: Nanos) -> io::Result<()> {
        if self.levels[line] == high {
            return Ok(());
        }
        self.levels[line] = high;
        self.last_tick = (time / self.tick).max(self.last_tick + 1);
        self.writer.timestamp(self.last_tick)?;
        self.writer.change_scalar(self.ids[line], high)
    }

    fn edge(&mut self, edge: &Edge) -> io::Result<()> {
        self.set(SCL, edge.scl, edge.time)?;
        self.set(SDA, edge.sda, edge.time)
    }

    /// Draws one bit time, from changes at given tenths of it.
    fn cell(&mut self, changes: &[(Nanos, usize, bool)]) -> io::Result<()> {
        for &(tenths, line, high) in changes {
            self.set(line, high, self.cursor + self.bit * tenths / 10)?;
        }
        self.cursor += self.bit;
        Ok(())
    }

    fn transfer(&mut self, transfer: &Transfer) -> io::Result<()> {
        self.cursor = self.cursor.max(transfer.start);
        self.cell(&[(1, SDA, true), (4, SCL, true), (7, SDA, false), (10, SCL, false)])?;
        for (index, byte) in [transfer.header].iter().chain(transfer.data()).enumerate() {
            let last_read = transfer.is_read() && index > 0 && index == transfer.data().len();
            let nack = last_read || index >= transfer.accepted;
            for high in (0..8).map(|bit| byte & (0x80 >> bit) != 0).chain([nack]) {
                self.cell(&[(2, SDA, high), (6, SCL, true), (10, SCL, false)])?;
            }
        }
        if transfer.stopped() {
            self.cursor = self.cursor.max(transfer.end.saturating_sub(self.bit));
            self.cell(&[(2, SDA, false), (6, SCL, true), (10, SDA, true)])?;
        }
        Ok(())
    }

    /// A decoder needs a sample after the last edge.
    fn finish(mut self) -> io::Result<()> {
        self.writer.timestamp((clock::now_ns() / self.tick).max(self.last_tick + 1))
    }
}
