//! What a frame across chips looks like on the wire, and when its light shows.

use core::time::Duration;
use std::collections::BTreeSet;

use crate::rig::{Rig, Want, row};
use crate::wires::{KINDS, Kind};

/// The instants at which any channel of these chips has changed.
fn instants(chips: &[pca_led_sim::Chip]) -> BTreeSet<Duration> {
    let histories = chips.iter().flat_map(|chip| (0..chip.channels()).map(|channel| chip.history(channel)));
    histories.flatten().map(|(instant, _)| instant).collect()
}

#[test]
fn thirty_two_channels_on_two_chips_take_one_write_a_chip_with_no_skew_within_it() {
    for kind in KINDS {
        let mut rig = Rig::new::<2, 32>(kind, 400_000, row()).settled();
        rig.fill_all(200);
        rig.run(5);
        let writes: Vec<_> = rig.bus.transfers().iter().map(|t| (t.address(), t.data().len())).collect();
        assert_eq!(writes, [(0, 17), (1, 17)]);
        assert!(rig.chips.chunks(1).all(|chip| instants(chip).len() == 1));
        rig.assert_well("a frame");
    }
}

#[test]
fn only_the_chips_that_changed_are_written_and_back_to_back() {
    let mut rig = Rig::new::<16, 256>(Kind::Hardware, 400_000, row()).settled();
    for chip in [1, 7, 15] {
        rig.show(chip, 4, Want::Steady(255));
    }
    rig.run(5);
    let log = rig.bus.transfers();
    assert_eq!(rig.addressed(), [1, 8, 16]);
    assert!(log.iter().all(|write| write.data() == [0x86, 255] && write.stopped()));
    assert!(log.windows(2).all(|pair| pair[0].end() == pair[1].start()));
}

#[test]
fn sixteen_chips_change_at_one_instant_under_one_stop() {
    let mut rig = Rig::new::<16, 256>(Kind::OneStop, 400_000, row()).settled();
    rig.fill_all(99);
    rig.run(20);
    assert_eq!(rig.bus.transfers().iter().filter(|write| write.stopped()).count(), 1);
    assert_eq!(instants(&rig.chips).len(), 1);
    rig.assert_well("one STOP");
}

#[test]
fn chips_that_have_to_wake_first_still_share_the_stop() {
    let mut rig = Rig::new::<16, 256>(Kind::OneStop, 400_000, row());
    (0..8).for_each(|chip| rig.fill(2 * chip, 50));
    rig.run(2500);
    assert!(rig.chips[1].is_asleep() && !rig.chips[0].is_asleep());
    rig.bus.clear_log();
    rig.fill_all(99);
    rig.run(20);
    assert_eq!(instants(&rig.chips).len(), 1);
    rig.assert_well("waking");
}

#[test]
fn a_chip_that_does_not_answer_costs_the_frame_only_its_address() {
    for kind in KINDS {
        let mut rig = Rig::new::<16, 256>(kind, 400_000, row()).settled();
        rig.chips[5].unplug();
        rig.fill_all(99);
        rig.run(8);
        let log = rig.bus.transfers();
        assert_eq!(log.iter().map(|write| write.data().len()).sum::<usize>(), 15 * 17);
        assert!((0..16).all(|chip| rig.is_right(chip) == (chip != 5)));
        assert_eq!(instants(&rig.chips).len(), if kind == Kind::OneStop { 1 } else { 15 });
    }
}

#[test]
fn a_hundred_and_twenty_six_chips_each_show_their_own_light() {
    for kind in KINDS {
        let mut rig = Rig::new::<126, 2016>(kind, 400_000, row());
        (0..126).for_each(|chip| rig.fill(chip, 129 + chip as u8));
        let mut rig = rig.settled();
        (0..126).for_each(|chip| rig.show(chip, chip % 16, Want::Steady(0)));
        rig.run(20);
        rig.assert_well("126 chips");
        assert_eq!(instants(&rig.chips).len(), if kind == Kind::OneStop { 1 } else { 126 });
    }
}
