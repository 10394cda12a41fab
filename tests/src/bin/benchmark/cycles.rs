//! The cycles that firmware takes on the emulator.

use std::ops::Range;
use std::time::Duration;

use anyhow::{Result, ensure};
use pca_led_sim::Model;
use pca_led_tests::firmware::{self, Board, Package};

use crate::limits;
use crate::table::{Figure, Unit};

/// Once round the wheel, after start-up.
const WINDOW: Range<Duration> = Duration::from_secs(1)..Duration::from_secs(11);
const FRAMES: usize = 1000;

/// The `five_fades` job on each engine, ours last.
pub(crate) const ENGINES: [(Package, &str); 4] = [
    (Package::Baselines, "bare"),
    (Package::Baselines, "by_hand"),
    (Package::Baselines, "sequencer"),
    (Package::Rp2040, "five_fades"),
];

pub(crate) fn cpu() -> Result<Vec<Figure>> {
    let (mut figures, mut cycles) = (Vec::new(), [0.0; 4]);
    for ((package, name), cycles) in ENGINES.into_iter().zip(&mut cycles) {
        *cycles = cycles_a_frame(package, name, 0x15..0x16, 1)?;
        figures.push(Figure::new(format!("`{name}`, cycles a frame"), *cycles, Unit::Count));
    }
    let [bare, by_hand, sequencer, ours] = cycles;
    let healing = cycles_a_frame(Package::Baselines, "bare_healing", 0x15..0x16, 1)?;
    figures.extend([
        Figure::new("`bare_healing` over `bare`, cycles a frame", healing - bare, Unit::Count),
        Figure::new("`by_hand` against `sequencer`", by_hand / sequencer, Unit::Times),
        Figure::new("`five_fades` against `sequencer`", ours / sequencer, Unit::Times).limit(limits::CYCLES),
        Figure::new("`blink`, cycles a second", blink()?, Unit::Count).limit(limits::BLINK_CYCLES),
    ]);
    Ok(figures)
}

/// Both a moving and a resting light cost what 45 of them, on nine more chips, add to five moving ones.
pub(crate) fn growth() -> Result<Vec<Figure>> {
    let five = cycles_a_frame(Package::Baselines, "moving_5", 0x20..0x21, 1)?;
    let fifty = cycles_a_frame(Package::Baselines, "moving_50", 0x20..0x2a, 10)?;
    let resting = cycles_a_frame(Package::Baselines, "resting_45", 0x20..0x2a, 1)?;
    let share = 100.0 * (resting - five) / (fifty - five);
    Ok(vec![
        Figure::new("5 moving lights, cycles a frame", five, Unit::Count),
        Figure::new("50 moving lights, cycles a frame", fifty, Unit::Count),
        Figure::new("5 moving and 45 resting lights, cycles a frame", resting, Unit::Count),
        Figure::new("50 moving lights against 5", fifty / five, Unit::Times).limit(limits::GROWTH),
        Figure::new("a resting light against a moving one", share, Unit::Percent)
            .limit(limits::RESTING_LIGHT),
    ])
}

/// Runs firmware on PCA9635s. The first `moving` have to get every frame, and the others have to rest, lit.
fn cycles_a_frame(package: Package, name: &str, addresses: Range<u8>, moving: usize) -> Result<f64> {
    let board = Board::new(addresses.map(|address| (Model::Pca9635, address)));
    let cycles = cycles(package, name, &board)?;
    let writes = board.writes(WINDOW);
    for (index, chip) in board.chips.iter().enumerate() {
        let frames = writes.iter().filter(|write| write.address() == chip.address()).count();
        // A frame may fall on either side of the window's edge.
        let as_meant =
            if index < moving { frames.abs_diff(FRAMES) <= 1 } else { frames == 0 && chip.light(0) > 0.0 };
        ensure!(as_meant, "{name} is not doing its job: {frames} frames for the {chip:?}");
    }
    Ok(cycles / FRAMES as f64)
}

fn blink() -> Result<f64> {
    let cycles = cycles(Package::Rp2040, "blink", &Board::new([(Model::Pca9633, 0x62)]))?;
    Ok(cycles / WINDOW.end.abs_diff(WINDOW.start).as_secs_f64())
}

fn cycles(package: Package, name: &str, board: &Board) -> Result<f64> {
    let run = firmware::run(&package.build(name)?, &board.bus, WINDOW.end)?;
    ensure!(board.bus.misuse().is_empty(), "{name} misuses a chip: {:?}", board.bus.misuse());
    Ok(run.cycles(WINDOW) as f64)
}
