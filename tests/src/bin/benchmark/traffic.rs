//! The bytes that `showcase` sends, against the fewest that would make the same changes.

use std::time::Duration;

use anyhow::{Context, Result, ensure};
use pca_led_sim::{Chip, Model, Transfer};
use pca_led_tests::firmware::{Board, DEMO_BOARD, writes_registers};

use crate::table::{Figure, Table, Unit};
use crate::{limits, trial};

/// Start-up is left out: not knowing what a chip holds, it has to write what may be there already.
const START: Duration = Duration::from_secs(1);
/// Transfers that are closer than this belong to one frame. The wait after a wake-up is longer.
const FRAME_GAP: Duration = Duration::from_micros(200);

/// A set of registers, with register 0 in bit 0.
type Registers = u32;

pub(crate) fn table() -> Result<Table> {
    let window = START..START + Duration::from(pca_led_demo::LENGTH);
    let board = Board::new(DEMO_BOARD);
    trial::run("showcase", &board, window.end)?;

    let twin = Board::new(DEMO_BOARD);
    let (mut written, mut checks, mut fewest, mut idle) = (0, 0, 0, 0);
    for frame in board.bus.transfers().chunk_by(|a, b| b.start() < a.end() + FRAME_GAP) {
        let (writes, others): (Vec<_>, Vec<_>) = frame.iter().partition(|t| writes_registers(t));
        let changes = writes.iter().map(|write| replay(&twin, write)).collect::<Result<Vec<_>>>()?;
        if !board.is_within(&window, &frame[0]) {
            continue;
        }
        let bytes = |transfers: &[&Transfer]| transfers.iter().map(|t| 1 + t.data().len()).sum::<usize>();
        written += bytes(&writes);
        checks += bytes(&others);
        idle += changes.iter().filter(|&&(_, changed)| changed == 0).count();
        for (model, address) in DEMO_BOARD {
            let sets = changes.iter().filter(|change| change.0 == address).map(|change| change.1);
            let apart: usize = sets.clone().map(|set| shortest_write(model, set)).sum();
            fewest += apart.min(shortest_write(model, sets.fold(0, |all, set| all | set)));
        }
    }

    let ratio = (written + checks) as f64 / fewest as f64;
    let figures = vec![
        Figure::new("writes", written as f64, Unit::Bytes),
        Figure::new("health checks", checks as f64, Unit::Bytes),
        Figure::new("the fewest for the same changes", fewest as f64, Unit::Bytes),
        Figure::new("writes and checks against the fewest", ratio, Unit::Times).limit(limits::WIRE_BYTES),
        Figure::new("writes that change nothing", idle as f64, Unit::Count).limit(limits::IDLE_WRITES),
    ];
    Ok(Table::new("One round of `showcase` on the wire", figures))
}

/// Sends a write to a second board, and gives its address and the registers that it has changed there.
fn replay(twin: &Board, write: &Transfer) -> Result<(u8, Registers)> {
    let address = write.address();
    let chip = twin.chips.iter().find(|chip| chip.address() == address).context("a write to no chip")?;
    let (before, wire) = (contents(chip), twin.bus.wire());
    wire.start();
    ensure!([address << 1].iter().chain(write.data()).all(|&byte| wire.write(byte)), "{write:?} is refused");
    wire.stop();
    let changed = before.iter().zip(contents(chip)).enumerate().filter(|(_, (old, new))| *old != new);
    Ok((address, changed.map(|(register, _)| 1 << register).sum()))
}

/// The registers, less what cannot be written: the PCA9551's inputs, and MODE1's mirror of the control byte.
fn contents(chip: &Chip) -> Vec<u8> {
    let mut registers: Vec<_> = (0..register_map(chip.model()).0).map(|index| chip.register(index)).collect();
    registers[0] &= if chip.model() == Model::Pca9551 { 0 } else { 0x1f };
    registers
}

/// How many registers a model has, and where a PCA963x has its GRPPWM.
fn register_map(model: Model) -> (u8, Option<u8>) {
    match model {
        Model::Pca9551 => (7, None),
        Model::Pca9635 => (0x1c, Some(0x12)),
        Model::Pca9634 => (0x12, Some(0x0a)),
        _ => (0x0d, Some(0x06)),
    }
}

/// The bytes of the shortest write that covers `set`, by trying every register in every auto-increment mode.
fn shortest_write(model: Model, set: Registers) -> usize {
    if set == 0 {
        return 0;
    }
    let (count, grppwm) = register_map(model);
    // The register after which the pointer rolls over, and the one that it rolls over to
    let rings = grppwm.into_iter().flat_map(|at| [(at - 1, 2), (at + 1, at), (at + 1, 2)]);

    let mut shortest = usize::from(count);
    for (last, first) in rings.chain([(count - 1, 0)]) {
        for start in 0..count {
            let (mut pointer, mut left, mut length) = (start, set, 0);
            while left != 0 && length < shortest {
                left &= !(1 << pointer);
                pointer = if pointer == last { first } else { (pointer + 1) % count };
                length += 1;
            }
            shortest = length;
        }
    }
    // The address and the control byte
    2 + shortest
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_search_finds_the_data_sheets_rollovers() {
        let bytes = |model, registers: &[u8]| shortest_write(model, registers.iter().map(|r| 1 << r).sum());
        assert_eq!(bytes(Model::Pca9635, &[]), 0);
        assert_eq!(bytes(Model::Pca9635, &[5, 6, 7]), 5);
        assert_eq!(bytes(Model::Pca9635, &(2..18).collect::<Vec<_>>()), 18);
        // PWM15 and PWM0; LEDOUT3 and PWM0, by way of the addresses and the modes; LS1 and PSC0
        assert_eq!(bytes(Model::Pca9635, &[17, 2]), 4);
        assert_eq!(bytes(Model::Pca9635, &[23, 2]), 10);
        assert_eq!(bytes(Model::Pca9551, &[6, 1]), 5);
    }
}
