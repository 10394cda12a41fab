//! What the runner makes of the errors that real controllers give.

use core::time::Duration;

use embassy_futures::select::select;
use embassy_sync::blocking_mutex::raw::NoopRawMutex;
use embassy_sync::mutex::Mutex;
use embedded_hal_async::i2c::{ErrorKind, ErrorType, I2c, NoAcknowledgeSource, Operation};
use pca_led_effects::{Color, Effect, Health, Layout, State};
use pca_led_sim::{Fault, Model, Quirk, block_on, clock};

use crate::common::signals::pairs;
use crate::common::{driver, ms, wait};
use crate::rig::{Part, Rig, span};
use crate::wires::{Controller, Kind};

/// A controller that keeps the CPU for a while, and then fails.
struct Failing(Duration, ErrorKind);

impl ErrorType for Failing {
    type Error = ErrorKind;
}

impl I2c for Failing {
    async fn transaction(&mut self, _: u8, _: &mut [Operation<'_>]) -> Result<(), ErrorKind> {
        wait(self.0);
        Err(self.1)
    }
}

fn health_on(controller: Failing) -> Option<Health> {
    let (bus, mut state) = (Mutex::<NoopRawMutex, _>::new(controller), State::new());
    let (chips, layouts) = ([driver(Model::Pca9633, 0x62)], [Layout::single(0x62, 0)]);
    let (_, mut runner) = pca_led_effects::new(&mut state, &bus, chips, &layouts).unwrap();
    let control = runner.control();
    block_on(select(runner.run(), clock::sleep(ms(5000))));
    control.health(0x62)
}

#[test]
fn a_failure_after_the_time_out_is_a_stuck_bus_whatever_its_kind() {
    for (kind, at_once) in [
        (ErrorKind::Other, Health::BusError),
        (ErrorKind::Bus, Health::BusError),
        (ErrorKind::ArbitrationLoss, Health::BusError),
        (ErrorKind::Overrun, Health::BusError),
        (ErrorKind::NoAcknowledge(NoAcknowledgeSource::Unknown), Health::Missing),
    ] {
        assert_eq!(health_on(Failing(Duration::ZERO, kind)), Some(at_once), "{kind:?}");
        for millis in [51, 1000] {
            assert_eq!(health_on(Failing(ms(millis), kind)), Some(Health::BusStuck), "{kind:?}, {millis} ms");
        }
    }
}

#[test]
fn a_held_line_is_a_stuck_bus_on_a_controller_that_spins_until_its_own_time_out() {
    let mut rig = Rig::every_model(Kind::Hardware).settled();
    *rig.mutex.try_lock().unwrap() =
        Controller::Hardware(rig.bus.i2c_with(&[Quirk::SpinsOnBusyBus, Quirk::Timeout(ms(1000))]));
    let seen = rig.watch();
    rig.run(1);
    seen.take();
    rig.chips[0].stick_sda();
    rig.fill_all(150);
    rig.run(20_000);
    let seen = seen.take();
    assert!(seen.len() == 5 && seen.iter().all(|change| change.1 == Health::BusStuck), "{seen:?}");
}

#[test]
fn a_stuck_clock_is_a_stuck_bus_on_the_bit_banged_controller_too() {
    for byte in 0..45 {
        let mut rig = Rig::every_model(Kind::OneStop);
        rig.fill_all(100);
        let mut rig = rig.settled();
        rig.bus.inject(byte, Fault::Stretch(Duration::MAX));
        rig.fill_all(150);
        rig.run(3000);
        assert_eq!([0, 1, 2, 3, 4].map(|chip| rig.health(chip)), [Health::BusStuck; 5], "at byte {byte}");
        rig.bus.clear_faults();
        rig.settled().assert_well(byte);
    }
}

/// Two groups, and a chip by itself.
const PARTS: [Part; 5] = [
    (Model::Pca9633, 0x60, Some(0x71)),
    (Model::Pca9633, 0x61, Some(0x71)),
    (Model::Pca9633, 0x62, Some(0x72)),
    (Model::Pca9633, 0x63, Some(0x72)),
    (Model::Pca9551, 0x64, None),
];

/// Breathes for 5 s with one chip missing. Gives its health, the bytes sent, and each change of the lights.
fn without(victim: usize, from_boot: bool, quirks: &[Quirk]) -> (Health, u64, Vec<(Duration, f64)>) {
    let mut rig = Rig::new::<5, 24>(Kind::Hardware, 400_000, PARTS);
    *rig.mutex.try_lock().unwrap() = Controller::Hardware(rig.bus.i2c_with(quirks));
    if !from_boot {
        rig.run(100);
    }
    rig.chips[victim].unplug();
    rig.lights.iter().for_each(|lights| _ = lights[0].play(Effect::breathe(Color::WHITE, span(700))));
    rig.run(5000);
    let changes = rig.chips.iter().flat_map(|chip| chip.history(0)).collect();
    let outcome = (rig.health(victim), rig.bus.bytes(), changes);
    rig.chips[victim].plug();
    rig.fill_all(150);
    rig.settled().assert_well(victim);
    outcome
}

#[test]
fn a_missing_chip_costs_the_others_no_more_when_its_refusal_has_the_kind_other() {
    for (victim, from_boot) in pairs([0, 3, 4], [true, false]) {
        // Each run gets a clock of its own, so that the two can be compared to the nanosecond.
        let run = |quirks| std::thread::spawn(move || without(victim, from_boot, quirks)).join().unwrap();
        let (plain, other) = (run(&[][..]), run(&[Quirk::NackIsOther]));
        assert_eq!((plain.0, other.0), (Health::Missing, Health::BusError));
        assert_eq!(other.1, plain.1, "bytes without chip {victim}");
        assert!(other.2 == plain.2, "the light differs without chip {victim}");
    }
}
