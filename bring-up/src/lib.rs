//! The first test of a new board, on any two open-drain pins. The example `bring_up` runs it on both boards.
//!
//! It looks at the lines, scans the bus, lights each channel of the listed chips in turn, and then runs those
//! checks of `docs/assumptions.md` that need only reading back. It writes to no address but the listed ones.
//!
//! ```
//! use pca_led_sim::{Bus, Delay, Model, block_on};
//!
//! let bus = Bus::new(100_000);
//! bus.add(Model::Pca9633, 0x62);
//! let (scl, sda) = bus.pins();
//!
//! let mut report = Vec::new();
//! block_on(pca_led_bring_up::run(scl, sda, Delay, "PCA9633@0x62", |line| report.push(line.to_string())));
//! assert_eq!(report.last().unwrap(), "All 8 checks that ran hold.");
//! ```

#![no_std]
#![forbid(unsafe_code)]

mod bench;
mod checks;
mod list;
mod scan;
mod table;
mod walk;

use core::fmt::Arguments;

use self::bench::Bench;
pub use self::bench::{Delay, Line};
use self::checks::Stage;
use self::table::Table;

/// Runs the whole test, and gives its report to `say`, a line at a time.
///
/// `chips` lists up to eight chips that may be written to, such as `PCA9633@0x62,PCA9635@0x15:ntype`. After the
/// colon stands a PCA963x's wiring: `direct`, which is the default, `zener`, `ntype` or `ptype`. With an empty
/// list, the test ends after the scan.
pub async fn run<L: Line>(
    scl: L,
    sda: L,
    delay: impl Delay,
    chips: &str,
    mut say: impl FnMut(Arguments<'_>),
) {
    let mut chips = match list::parse(chips) {
        Ok(chips) => chips,
        Err(error) => return say(format_args!("{error}")),
    };
    let mut bench = Bench { scl, sda, delay };
    let Some(answers) = scan::survey(&mut bench, &mut say).await else { return };
    if chips.is_empty() {
        return say(format_args!(
            "No chip is listed, so nothing is written. List them as in CHIPS=PCA9633@0x62."
        ));
    }

    for chip in chips.iter().filter(|chip| !answers.has(chip.address)) {
        say(format_args!("{chip} is listed and does not answer. Check its supply and its address pins."));
    }
    chips.retain(|chip| answers.has(chip.address));
    if chips.is_empty() {
        return;
    }

    let mut table = Table::new(&chips, answers);
    table.run(Stage::PowerUp, &mut bench).await;
    for chip in &chips {
        if let Err(error) = walk::walk(&mut bench, chip, &mut say).await {
            say(format_args!("The walk has failed: {error}"));
        }
    }
    table.run(Stage::Started, &mut bench).await;
    table.print(&mut say);
}
