//! Chips that share an address.

use pca_led_effects::Health;
use pca_led_sim::Model;

use crate::common::dip_power;
use crate::rig::{Part, Rig, Want};
use crate::wires::{KINDS, Kind};

/// Two groups and a chip of another size.
pub(crate) const GROUPS: [Part; 6] = [
    (Model::Pca9635, 0x10, Some(0x71)),
    (Model::Pca9635, 0x11, Some(0x71)),
    (Model::Pca9635, 0x12, Some(0x71)),
    (Model::Pca9634, 0x20, Some(0x72)),
    (Model::Pca9634, 0x21, Some(0x72)),
    (Model::Pca9633, 0x62, None),
];

fn groups(kind: Kind) -> Rig {
    Rig::new::<6, 68>(kind, 400_000, GROUPS)
}

/// Lights every chip, and gives the addresses that took a write of outputs.
fn frame(rig: &mut Rig, level: u8) -> Vec<u8> {
    rig.bus.clear_log();
    rig.fill_all(level);
    rig.run(4);
    let log = rig.bus.transfers();
    log.iter().filter(|t| !t.is_read() && t.data().len() > 1).map(pca_led_sim::Transfer::address).collect()
}

#[test]
fn each_group_gets_its_change_as_one_write_and_a_member_can_still_differ() {
    for kind in KINDS {
        let mut rig = groups(kind).settled();
        assert_eq!(frame(&mut rig, 90), [0x71, 0x72, 0x62]);
        rig.assert_well("a broadcast");

        rig.bus.clear_log();
        rig.show(1, 3, Want::Steady(0));
        rig.run(4);
        assert_eq!(rig.addressed(), [0x11]);
        let seen = rig.watch();
        rig.run(4000);
        rig.assert_well("one member");
        assert!(seen.borrow().iter().all(|&(_, health)| health == Health::Online));
    }
}

#[test]
fn all_call_serves_as_a_group() {
    for kind in KINDS {
        let parts = [0x10, 0x11, 0x12].map(|address| (Model::Pca9635, address, Some(0x70)));
        let mut rig = Rig::new::<3, 48>(kind, 400_000, parts).settled();
        assert_eq!(frame(&mut rig, 90), [0x70]);
        rig.assert_well("All Call");
    }
}

#[test]
fn a_chip_that_is_missing_from_boot_costs_other_groups_nothing() {
    let cases: [(usize, &[u8]); 3] =
        [(5, &[0x71, 0x72]), (4, &[0x71, 0x20, 0x62]), (0, &[0x11, 0x12, 0x72, 0x62])];
    for kind in KINDS {
        for (missing, writes) in cases {
            let mut rig = groups(kind);
            rig.chips[missing].unplug();
            rig.run(100);
            assert_eq!(frame(&mut rig, 90), writes);

            // It is back, and the runner does not know yet.
            rig.chips[missing].plug();
            assert_eq!(frame(&mut rig, 140), writes);
            assert_eq!(rig.chips[missing].history(0), []);
            let mut rig = rig.settled();
            assert_eq!(frame(&mut rig, 190), [0x71, 0x72, 0x62]);
            rig.assert_well(missing);
        }
    }
}

#[test]
fn a_chip_that_is_lost_at_any_byte_of_its_start_costs_other_groups_nothing() {
    for bytes in 0.. {
        let mut rig = groups(Kind::Hardware);
        while rig.bus.bytes() < bytes && !rig.is_well() {
            rig.tasks.step(core::time::Duration::MAX);
        }
        let started = rig.is_well();
        rig.chips[5].unplug();
        rig.run(50);
        assert_eq!(frame(&mut rig, 90), [0x71, 0x72], "after {bytes} bytes");
        if started {
            break;
        }
    }
}

#[test]
fn a_member_that_misses_a_broadcast_or_is_reset_catches_up() {
    for kind in KINDS {
        let mut rig = groups(kind).settled();
        rig.chips[1].unplug();
        dip_power(&rig.chips[3]);
        assert_eq!(frame(&mut rig, 90), [0x71, 0x72, 0x62]);
        rig.chips[1].plug();
        rig.settled().assert_well("a missed broadcast");
    }
}

#[test]
fn a_smaller_chip_that_a_dip_has_moved_to_another_groups_address_hears_no_broadcast() {
    let parts = [GROUPS[0], GROUPS[1], (Model::Pca9633, 0x62, Some(0x50))];
    let mut rig = Rig::new::<3, 36>(Kind::Hardware, 400_000, parts);
    rig.run(2500);
    // Waking it switches Sub Call 1 on, whose address is 0x71 again.
    dip_power(&rig.chips[2]);
    rig.fill_all(90);
    rig.settled().assert_well("a dip in sleep");
}
