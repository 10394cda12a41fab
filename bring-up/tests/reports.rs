//! What the test says and does on simulated boards, sound and faulty.

use std::cell::Cell;
use std::convert::Infallible;
use std::time::Duration;

use embedded_hal::digital::{ErrorType, InputPin, OutputPin};
use pca_led_bring_up::{Line, run};
use pca_led_sim::{Bus, Delay, Load, Model, Transfer, block_on, clock};

fn report_on<L: Line>((scl, sda): (L, L), chips: &str) -> Vec<String> {
    let mut lines = Vec::new();
    block_on(run(scl, sda, Delay, chips, |line| lines.push(line.to_string())));
    lines
}

fn board(chips: &[(Model, u8)]) -> Bus {
    let bus = Bus::new(100_000);
    for &(model, address) in chips {
        bus.add(model, address);
    }
    bus
}

/// A pin on a wire that nothing else is on. Two pins can share one, and a wire can be tied to ground.
struct Probe<'a> {
    pulls: &'a Cell<u8>,
    bit: u8,
}

const GROUND: u8 = 4;

impl ErrorType for Probe<'_> {
    type Error = Infallible;
}

impl OutputPin for Probe<'_> {
    fn set_low(&mut self) -> Result<(), Infallible> {
        self.pulls.update(|pulls| pulls | self.bit);
        Ok(())
    }

    fn set_high(&mut self) -> Result<(), Infallible> {
        self.pulls.update(|pulls| pulls & !self.bit);
        Ok(())
    }
}

impl InputPin for Probe<'_> {
    fn is_high(&mut self) -> Result<bool, Infallible> {
        Ok(self.pulls.get() == 0)
    }

    fn is_low(&mut self) -> Result<bool, Infallible> {
        Ok(self.pulls.get() != 0)
    }
}

#[test]
fn each_fault_of_the_wires_is_named() {
    let (free, other, grounded) = (Cell::new(0), Cell::new(0), Cell::new(GROUND));
    for (scl, sda, cause) in [
        (&grounded, &free, "SCL is stuck low."),
        (&free, &grounded, "SDA is stuck low,"),
        (&free, &free, "SDA follows SCL."),
        (&free, &other, "Nothing answers. Check the chips' supply"),
    ] {
        let report = report_on((Probe { pulls: scl, bit: 1 }, Probe { pulls: sda, bit: 2 }), "PCA9633@0x62");
        assert!(matches!(&report[..], [line] if line.starts_with(cause)), "{report:?}");
    }
}

#[test]
fn swapped_wires_are_named_and_nothing_is_written_through_them() {
    let bus = board(&[(Model::Pca9635, 0x15)]);
    let (scl, sda) = bus.pins();
    let report = report_on((sda, scl), "PCA9635@0x15");
    assert!(matches!(&report[..], [line] if line.ends_with("Swap the two wires.")), "{report:?}");
    assert!(bus.transfers().iter().all(|transfer| transfer.is_read() || transfer.data().is_empty()));
}

#[test]
fn a_chip_that_holds_sda_is_freed_and_found() {
    let bus = Bus::new(100_000);
    bus.add(Model::Pca9635, 0x15).stick_sda();
    let report = report_on(bus.pins(), "");
    assert!(report[0].starts_with("SDA was low, and is free now."), "{report:?}");
    assert!(report[1].starts_with("0x15 answers"), "{report:?}");
}

#[test]
fn only_listed_chips_are_written_to() {
    let bus = board(&[(Model::Pca9633, 0x62), (Model::Pca9635, 0x15), (Model::Pca9551, 0x64)]);
    let report = report_on(bus.pins(), "pca9633@0x62, PCA9634@0x16");

    let mut written: Vec<_> =
        bus.transfers().iter().filter(|t| !t.is_read()).map(Transfer::address).collect();
    written.dedup();
    assert_eq!(written, [0x62]);
    for line in [
        "PCA9634@0x16 is listed and does not answer. Check its supply and its address pins.",
        "a started chip leaves All Call       skip",
        "All 7 checks that ran hold.",
    ] {
        assert!(report.iter().any(|said| said == line), "no {line:?} in {report:#?}");
    }
}

#[test]
fn a_second_run_skips_the_power_up_values() {
    let bus = board(&[(Model::Pca9632, 0x61), (Model::Pca9551, 0x64)]);
    for (row, total) in [("    ok    ok", 11), ("  skip  skip", 9)] {
        let report = report_on(bus.pins(), "PCA9632@0x61,PCA9551@0x64");
        assert!(report.contains(&format!("{:35}{row}", "power-up values")), "{report:#?}");
        assert_eq!(report.last().unwrap(), &format!("All {total} checks that ran hold."));
    }
}

#[test]
fn a_chip_that_is_listed_as_another_part_fails() {
    let report = report_on(board(&[(Model::Pca9632, 0x62)]).pins(), "PCA9633@0x62");
    let reason = "PCA9633@0x62, power-up values: control byte 01 reads 01, and not 05";
    assert_eq!(report[report.len() - 2], reason);
    assert!(report.last().unwrap().starts_with("1 of 8 checks fail."));
}

#[test]
fn leds_behind_transistors_are_walked_as_lit() {
    let bus = Bus::new(100_000);
    let chip = bus.add(Model::Pca9633, 0x62);
    chip.set_load(Load::NType);
    let mut seen = Vec::new();
    let (scl, sda) = bus.pins();
    block_on(run(scl, sda, Delay, "PCA9633@0x62:ntype", |line| {
        if line.to_string().ends_with("is lit") {
            seen.push(clock::now() + Duration::from_millis(250));
        }
    }));
    assert_eq!(seen.len(), 4);
    for (lit, &time) in seen.iter().enumerate() {
        assert!((0..4).all(|channel| (chip.light_at(channel, time) > 0.5) == (channel == lit)), "{lit}");
    }
}

#[test]
fn a_bad_list_is_refused_before_the_bus_is_touched() {
    let nine: Vec<_> = (0x10..0x19).map(|address| format!("PCA9635@{address:#x}")).collect();
    for (list, entry, reason) in [
        ("PCA9633", "PCA9633", "as in PCA9633@0x62"),
        ("PCA9633@0x162", "PCA9633@0x162", "7-bit address"),
        ("PCA9685@0x40", "PCA9685@0x40", "the parts are"),
        ("PCA9633@0xC4", "PCA9633@0xC4", "0x62"),
        ("PCA9551@0x15", "PCA9551@0x15", "0x67"),
        ("PCA9551@0x60:ntype", "PCA9551@0x60:ntype", "a PCA9551 direct"),
        ("PCA9633@0x62,PCA9632@0x62", "PCA9632@0x62", "listed already"),
        (&nine.join(","), "PCA9635@0x18", "the limit is 8"),
    ] {
        let bus = board(&[(Model::Pca9633, 0x62)]);
        let report = report_on(bus.pins(), list);
        assert!(matches!(&report[..], [line] if line.contains(entry) && line.contains(reason)), "{report:?}");
        assert_eq!(bus.bytes(), 0);
    }
}
