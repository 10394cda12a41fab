//! What the application learns of faults, and a bus that is stuck.

use core::time::Duration;

use pca_led_effects::Health::{BusError, BusStuck, Missing, Online, Restoring, Starting};
use pca_led_sim::{Fault, clock};

use crate::common::{dip_power, ms};
use crate::rig::{EVERY_MODEL, Rig, row, since, span};
use crate::wires::{KINDS, Kind};

#[test]
fn each_change_of_health_is_seen_once_and_no_retry_is() {
    for kind in KINDS {
        let mut rig = Rig::every_model(kind);
        let seen = rig.watch();
        assert_eq!((rig.health(0), rig.control.health(0x50)), (Starting, None));
        rig.chips[1].unplug();
        rig.fill_all(150);
        rig.run(20_000);
        let first =
            EVERY_MODEL.map(|(_, address, _)| (address, if address == 0x16 { Missing } else { Online }));
        assert_eq!(seen.take(), first);

        rig.chips[1].plug();
        rig.run(20_000);
        assert_eq!(seen.take(), [(0x16, Online)]);

        for chip in rig.chips.clone() {
            dip_power(&chip);
            rig.run(5000);
            assert_eq!(seen.take(), [(chip.address(), Restoring), (chip.address(), Online)]);
        }
        rig.assert_well("health");
    }
}

#[test]
fn lost_arbitration_is_told_from_a_missing_chip() {
    for kind in KINDS {
        let mut rig = Rig::every_model(kind).settled();
        let seen = rig.watch();
        rig.run(1);
        seen.take();
        (0..3).for_each(|_| rig.bus.inject(0, Fault::ArbitrationLoss));
        rig.fill(0, 150);
        rig.run(100);
        assert_eq!(seen.take(), [(0x15, BusError), (0x15, Online)]);
        rig.assert_well("arbitration");
    }
}

#[test]
fn a_transfer_that_never_ends_frees_the_mutex_at_the_time_out_and_reports_a_stuck_bus() {
    for timeout in [None, Some(5), Some(300)] {
        let mut rig = Rig::every_model(Kind::Hardware).settled();
        rig.restart(|runner| timeout.into_iter().for_each(|millis| runner.set_timeout(span(millis))));
        rig.chips[0].stick_sda();
        rig.fill(0, 150);
        let (start, mutex) = (clock::now(), rig.mutex);
        rig.run(1);
        let (sender, waited) = std::sync::mpsc::channel();
        rig.tasks.spawn(async move {
            let _guard = mutex.lock().await;
            sender.send(since(start)).unwrap();
        });
        rig.run(400);
        assert!(waited.try_recv().unwrap().abs_diff(ms(timeout.unwrap_or(50))) < ms(1));
        assert_eq!(rig.health(0), BusStuck);
    }
}

#[test]
fn a_task_that_calls_free_bus_cures_a_stuck_line_on_every_model() {
    for victim in 0..5 {
        let mut rig = Rig::every_model(Kind::Hardware).settled();
        rig.chips[victim].stick_sda();
        rig.fill_all(150);
        rig.run(10_000);
        assert!((0..5).all(|chip| rig.health(chip) == BusStuck));
        rig.add_line_freer();
        rig.settled().assert_well(victim);
    }
}

#[test]
fn the_bit_banged_controller_frees_a_stuck_line_unasked() {
    for victim in 0..5 {
        let mut rig = Rig::every_model(Kind::OneStop).settled();
        rig.chips[victim].stick_sda();
        rig.fill_all(150);
        rig.run(5);
        rig.assert_well(victim);
    }
}

#[test]
fn a_hundred_and_twenty_six_chips_are_back_within_two_seconds_of_a_long_stuck_clock() {
    let mut rig = Rig::new::<126, 2016>(Kind::Hardware, 100_000, row()).settled();
    rig.bus.inject(0, Fault::Stretch(Duration::MAX));
    rig.fill_all(150);
    rig.run(60_000);
    assert!((0..126).all(|chip| rig.health(chip) == BusStuck));
    rig.bus.clear_faults();
    rig.settled().assert_well("a stuck clock");
}
