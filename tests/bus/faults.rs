//! A fault at every byte, and a dropped future at every await, of everything that the runner does.

use pca_led_sim::{Fault, Model, clock};

use crate::common::{dip_power, ms};
use crate::rig::{Part, Rig, Want, span};
use crate::wires::{KINDS, Kind};

const BOARD: [Part; 4] = [
    (Model::Pca9635, 0x15, None),
    (Model::Pca9632, 0x61, Some(0x71)),
    (Model::Pca9633, 0x62, Some(0x71)),
    (Model::Pca9551, 0x64, None),
];

#[derive(Clone, Copy, Debug, PartialEq)]
enum Operation {
    Start,
    Frame,
    Sleep,
    Wake,
    Check,
    Restore,
}

const OPERATIONS: [Operation; 6] = [
    Operation::Start,
    Operation::Frame,
    Operation::Sleep,
    Operation::Wake,
    Operation::Check,
    Operation::Restore,
];

/// The time in which any operation is over, in milliseconds. It is also the checks' period.
const WINDOW: u64 = 20;

fn light_up(rig: &mut Rig) {
    rig.fill_all(180);
    (0..4).for_each(|chip| rig.show(chip, 1, Want::Blink(120)));
}

/// A rig that is about to do `operation`. Unless that is a check, no check can cover up a mistake.
fn before(operation: Operation, kind: Kind) -> Rig {
    let mut rig = Rig::new::<4, 32>(kind, 400_000, BOARD);
    let checks = matches!(operation, Operation::Check | Operation::Restore);
    rig.restart(|runner| {
        runner.set_check_period(checks.then_some(span(WINDOW)));
        runner.set_sleep_delay(Some(span(10)));
    });
    if operation != Operation::Start {
        rig.fill_all(if operation == Operation::Wake { 0 } else { 60 });
        rig.run(WINDOW);
    }
    match operation {
        Operation::Start | Operation::Frame | Operation::Wake => light_up(&mut rig),
        Operation::Sleep => rig.fill_all(0),
        Operation::Check => {}
        Operation::Restore => rig.chips.iter().for_each(dip_power),
    }
    rig
}

fn judge(mut rig: Rig, operation: Operation, case: impl core::fmt::Debug) {
    rig.assert_well((operation, &case));
    let asleep = rig.chips[..3].iter().all(|chip| chip.is_asleep() == (operation == Operation::Sleep));
    assert!(asleep, "{operation:?}, {case:?}");
    // What the runner takes the chips to hold is true as well.
    rig.fill_all(60);
    rig.run(8);
    rig.assert_well((operation, case, "the next frame"));
}

/// Tries `fault` at each byte of each operation.
fn at_every_byte(fault: Fault, wait: u64) {
    let mut points = 0;
    for (kind, operation) in KINDS.into_iter().flat_map(|kind| OPERATIONS.map(|operation| (kind, operation)))
    {
        let mut rig = before(operation, kind);
        let start = rig.bus.bytes();
        rig.run(WINDOW);
        let bytes = (rig.bus.bytes() - start) as usize;
        assert!(bytes > 10);
        for byte in 0..bytes {
            let mut rig = before(operation, kind);
            rig.bus.inject(byte, fault);
            rig.run(WINDOW + wait);
            judge(rig, operation, (fault, byte));
        }
        points += bytes;
    }
    println!("{fault:?} at {points} bytes");
}

#[test]
fn a_nack_at_any_byte_leaves_the_chips_as_wanted() {
    at_every_byte(Fault::Nack, 10);
}

#[test]
fn lost_arbitration_at_any_byte_leaves_the_chips_as_wanted() {
    at_every_byte(Fault::ArbitrationLoss, 10);
}

#[test]
fn a_bus_error_at_any_byte_leaves_the_chips_as_wanted() {
    at_every_byte(Fault::BusError, 10);
}

#[test]
fn a_clock_that_is_held_past_the_time_out_at_any_byte_leaves_the_chips_as_wanted() {
    at_every_byte(Fault::Stretch(ms(60)), 150);
}

/// Does `mishap` between each two polls of each operation.
fn at_every_await(name: &str, mishap: impl Fn(&mut Rig)) {
    let mut points = 0;
    for (kind, operation) in KINDS.into_iter().flat_map(|kind| OPERATIONS.map(|operation| (kind, operation)))
    {
        for polls in 0.. {
            let mut rig = before(operation, kind);
            let (end, last) = (clock::now() + ms(WINDOW), rig.tasks.polls + polls);
            while rig.tasks.polls < last && clock::now() < end {
                rig.tasks.step(end);
            }
            if clock::now() >= end {
                break;
            }
            mishap(&mut rig);
            rig.run(2 * WINDOW);
            judge(rig, operation, (name, polls));
            points += 1;
        }
    }
    println!("{name} at {points} awaits");
}

#[test]
fn a_runner_that_is_dropped_at_any_await_and_run_again_leaves_the_chips_as_wanted() {
    at_every_await("a dropped future", |rig| rig.restart(|_| {}));
}

#[test]
fn a_power_dip_at_any_await_is_found_by_the_next_check() {
    at_every_await("a power dip", |rig| {
        rig.chips.iter().for_each(dip_power);
        rig.run(5);
        rig.restart(|runner| runner.set_check_period(Some(span(WINDOW))));
    });
}

#[test]
fn a_runner_that_is_restarted_again_and_again_still_checks_sleeps_and_backs_off() {
    let mut rig = Rig::every_model(Kind::Hardware);
    rig.fill(3, 200);
    let mut rig = rig.settled();
    dip_power(&rig.chips[3]);
    rig.chips[4].unplug();
    for _ in 0..60 {
        rig.run(50);
        rig.restart(|_| {});
    }
    assert!(rig.is_right(3));
    assert!(rig.chips[0].is_asleep());
    assert!((1..12).contains(&rig.bus.transfers().iter().filter(|t| t.address() == 0x64).count()));
}
