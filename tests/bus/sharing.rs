//! Other devices on the LEDs' bus.

use core::time::Duration;

use pca_led_effects::{Color, Effect};
use pca_led_sim::{Fault, clock};

use crate::common::ms;
use crate::executor::ORDERS;
use crate::rig::{Rig, longest_gap, row, span};
use crate::wires::{KINDS, Kind};

const DISPLAY: u8 = 0x3C;
/// So short that the display is waiting again whenever the runner has the bus.
const EAGER: Duration = Duration::from_micros(10);

/// The longest time in the last `millis` for which `address` was not written.
fn longest_wait(rig: &Rig, address: u8, millis: u64) -> Duration {
    let log = rig.bus.transfers();
    let turns = log.iter().filter(|t| t.address() == address).map(pca_led_sim::Transfer::start);
    longest_gap([clock::now().saturating_sub(ms(millis))].into_iter().chain(turns).chain([clock::now()]))
}

/// The bytes that the runner sent between each two writes to the display.
fn holds(rig: &Rig) -> Vec<usize> {
    let log = rig.bus.transfers();
    let holds = log.split(|t| t.address() == DISPLAY).filter(|hold| !hold.is_empty());
    holds.map(|hold| hold.iter().map(|write| 1 + write.data().len()).sum()).collect()
}

#[test]
fn a_frame_takes_one_hold_of_the_mutex_unless_a_limit_splits_it_between_chips() {
    let cases: [(_, &[usize]); 5] = [
        (None, &[90]),
        (Some(90), &[90]),
        (Some(53), &[36, 36, 18]),
        (Some(54), &[54, 36]),
        (Some(0), &[18; 5]),
    ];
    for (kind, order) in KINDS.into_iter().flat_map(|kind| ORDERS.map(|order| (kind, order))) {
        for (limit, expected) in cases {
            let mut rig = Rig::new::<5, 80>(kind, 400_000, row()).settled();
            rig.restart(|runner| runner.set_hold_limit(limit));
            rig.tasks.order = order;
            rig.add_display(DISPLAY, 2, EAGER);
            rig.fill_all(200);
            rig.run(10);
            assert_eq!(holds(&rig), expected, "{kind:?}, {order:?}, {limit:?}");
            rig.assert_well(limit);
        }
    }
}

#[test]
fn every_device_gets_its_turn_when_the_leds_saturate_the_bus() {
    for (kind, order) in KINDS.into_iter().flat_map(|kind| ORDERS.map(|order| (kind, order))) {
        for count in 1..=4 {
            let mut rig = Rig::new::<8, 128>(kind, 400_000, row()).settled();
            rig.saturate();
            rig.tasks.order = order;
            (0..count).for_each(|index| rig.add_display(DISPLAY + index, 2, ms(1)));
            rig.run(200);
            // A frame is 8 chips of 164 bit times, or 3.3 ms. Nobody waits for a second one.
            for address in (DISPLAY..DISPLAY + count).chain([0]) {
                let wait = longest_wait(&rig, address, 200);
                assert!(wait < ms(6), "{address:#x} of {count} waits {wait:?}: {kind:?}, {order:?}");
            }
        }
    }
}

#[test]
fn every_device_gets_its_turn_when_the_gap_between_frames_has_room_for_only_one() {
    for order in ORDERS {
        // Frames of 8.2 ms at 100 Hz, and writes of 2.3 ms.
        let mut rig = Rig::new::<5, 80>(Kind::Hardware, 100_000, row()).settled();
        rig.saturate();
        rig.restart(|runner| runner.set_frame_rate(Some(100)));
        rig.tasks.order = order;
        (0..3).for_each(|index| rig.add_display(DISPLAY + index, 24, ms(6)));
        rig.run(500);
        for address in [DISPLAY, DISPLAY + 1, DISPLAY + 2, 0] {
            let wait = longest_wait(&rig, address, 500);
            assert!(wait < ms(25), "{address:#x} waits {wait:?}: {order:?}");
        }
    }
}

#[test]
fn a_device_that_always_wants_the_bus_leaves_the_leds_their_turn() {
    for order in ORDERS {
        let mut rig = Rig::new::<2, 32>(Kind::Hardware, 400_000, row()).settled();
        rig.saturate();
        rig.tasks.order = order;
        rig.add_display(DISPLAY, 2, ms(1));
        rig.add_display(DISPLAY + 1, 40, EAGER);
        rig.run(200);
        let wait = longest_wait(&rig, 0, 200);
        assert!(wait < ms(6), "{wait:?}: {order:?}");
    }
}

#[test]
fn a_device_gets_its_turn_when_working_out_a_frame_takes_long() {
    let slow = |time: embassy_time::Duration, _| {
        clock::advance_to(clock::now() + ms(2));
        Color::level(128 + (time.as_millis() % 127) as u8)
    };
    for order in ORDERS {
        let mut rig = Rig::new::<8, 128>(Kind::Hardware, 400_000, row()).settled();
        rig.saturate();
        rig.lights[0][0].play(Effect::custom(span(127_000), slow));
        rig.tasks.order = order;
        rig.add_display(DISPLAY, 2, ms(1));
        rig.run(200);
        assert!(longest_wait(&rig, DISPLAY, 200) < ms(12), "{order:?}");
    }
}

#[test]
fn a_saturated_bus_still_rests_for_the_sake_of_executors_of_lower_priority() {
    let mut rig = Rig::new::<8, 128>(Kind::Hardware, 400_000, row()).settled();
    rig.saturate();
    rig.run(500);
    let log = rig.bus.transfers();
    let rests = log.windows(2).filter(|pair| pair[1].start() >= pair[0].end() + Duration::from_micros(190));
    let rests: Vec<_> = rests.map(|pair| pair[0].end()).collect();
    assert!(rests.len() > 15 && longest_gap(rests) < ms(25));
}

#[test]
fn the_next_frame_is_right_after_any_write_fails_beside_a_display() {
    for kind in KINDS {
        for fault in [Fault::Nack, Fault::ArbitrationLoss, Fault::BusError] {
            // The display's write and the frame, whichever comes first.
            for byte in 0..3 + 36 {
                let mut rig = Rig::new::<2, 32>(kind, 400_000, row()).settled();
                rig.add_display(DISPLAY, 2, ms(3));
                rig.bus.inject(byte, fault);
                rig.fill_all(200);
                rig.run(10);
                rig.fill_all(100);
                rig.run(2);
                rig.assert_well((fault, byte));
            }
        }
    }
}

#[test]
fn other_tasks_run_while_a_bit_banged_bus_waits_for_a_stuck_clock() {
    let mut rig = Rig::new::<16, 256>(Kind::OneStop, 400_000, row()).settled();
    rig.bus.inject(0, Fault::Stretch(Duration::MAX));
    rig.fill_all(200);
    let polls = (0..40).map(|_| {
        let before = clock::now();
        rig.tasks.step(Duration::MAX);
        before
    });
    // One call waits 10 ms for the line.
    assert!(longest_gap(polls) < ms(25));
    rig.bus.clear_faults();
    rig.settled().assert_well("a stuck clock");
}
