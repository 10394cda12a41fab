//! What a chip that never answers costs the others.

use anyhow::Result;

use crate::table::{Figure, Table, Unit};
use crate::trial::Trials;
use crate::{growth, limits, wave};

pub(crate) fn cycles(trials: &mut Trials) -> Result<Table> {
    let cases = [
        ("a chip with resting lights, of ten", growth::resting_45(), 0x25),
        ("a chip with moving lights, of ten", growth::moving_50(), 0x25),
        ("a chip of the wave, of two", wave::trial("one_stop"), 0x17),
    ];
    let mut figures = Vec::new();
    for (case, trial, address) in cases {
        let with = trials.cycles_a_frame(&trial)?;
        let without = trials.cycles_a_frame(&trial.without(address))?;
        let figure = Figure::new(case, 100.0 * (without - with) / with, Unit::Percent);
        figures.push(
            figure.after([with, without].map(|cycles| Unit::Count.show(cycles))).limit(limits::MISSING_CHIP),
        );
    }
    Ok(Table::with_columns(&["Missing chip", "cycles a frame with it", "without it", "more"], figures))
}
