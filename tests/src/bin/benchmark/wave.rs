//! A wave along two chips, on each of the RP2040's controllers.

use std::time::Duration;

use anyhow::Result;

use crate::limits;
use crate::table::{Figure, Limit, Table, Unit};
use crate::trial::{Trial, Trials};

/// A controller, its firmware, its STOPs in a frame, and the limit of its cycles.
const CONTROLLERS: [(&str, &str, u8, Option<Limit>); 3] = [
    ("PIO and DMA", "one_stop", 1, Some(limits::PIO_WAVE)),
    ("bit-banged", "wave_bit_banged", 1, None),
    ("the I2C block", "wave_block", 2, None),
];

/// The wave has reached its last light after 2 s. From then on, every second is like any other.
pub(crate) fn trial(firmware: &'static str) -> Trial {
    let window = Duration::from_secs(2)..Duration::from_secs(3);
    Trial { moving: vec![0x15, 0x17], window, ..Trial::of(firmware) }
}

pub(crate) fn cycles(trials: &mut Trials) -> Result<Table> {
    let mut figures = Vec::new();
    for (controller, firmware, stops, limit) in CONTROLLERS {
        let figure = Figure::new(controller, trials.cycles_a_frame(&trial(firmware))?, Unit::Count);
        figures.push(figure.after([format!("`{firmware}`"), stops.to_string()]).limit(limit));
    }
    Ok(Table::with_columns(&["Controller", "firmware", "STOPs a frame", "cycles a frame"], figures))
}
