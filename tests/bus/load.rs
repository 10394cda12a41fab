//! More frames than the bus can carry.

use pca_led_effects::{Color, Effect};
use pca_led_sim::{Chip, Transfer, clock};

use crate::common::standards::luminance;
use crate::common::{dip_power, ms};
use crate::rig::{Rig, STEP, Want, is_set_up, longest_gap, row, shows, since, span};
use crate::wires::{KINDS, Kind};

#[test]
fn overload_drops_frames_keeps_the_timing_and_starves_no_chip() {
    for kind in KINDS {
        // A frame is 16 chips of 164 bit times, or 26 ms, and one is asked for every 10 ms.
        let mut rig = Rig::new::<16, 256>(kind, 100_000, row()).settled();
        let start = clock::now();
        for light in rig.lights.iter().flatten() {
            light.play(Effect::fade(Color::WHITE, span(2000)));
        }
        rig.run(2100);
        for chip in &rig.chips {
            let history = chip.history(15);
            assert!(history.len() <= 2100 / 26);
            for &(instant, light) in &history {
                let ideal = |late| luminance(instant.saturating_sub(start + ms(late)).as_secs_f64() * 50.0);
                assert!((ideal(35) - STEP..=ideal(0) + STEP).contains(&light), "{instant:?}");
            }
            // The first steps of duty are further apart than the frames.
            let instants = history.iter().map(|&(instant, _)| instant).filter(|&at| at > start + ms(600));
            assert!(longest_gap(instants) < ms(35));
            assert!(shows(chip, chip.light(15), 255));
        }
    }
}

/// Runs until the runner has just checked the chip at `address`, or has failed to.
fn run_past_a_check(rig: &mut Rig, address: u8) {
    let is_check = |t: &Transfer| t.address() == address && t.stopped() && (t.is_read() || !t.acknowledged());
    rig.bus.clear_log();
    while !rig.bus.transfers().iter().any(is_check) {
        rig.bus.clear_log();
        rig.run(2);
    }
}

#[test]
fn any_of_126_chips_is_back_within_two_seconds_on_a_saturated_bus_at_100_khz() {
    for kind in KINDS {
        let mut rig = Rig::new::<126, 2016>(kind, 100_000, row()).settled();
        rig.saturate();
        rig.run(1000);
        // The bit-banged bus is slow to simulate, so it gets only the first two.
        let cases = [(125..126, 0), (0..126, 3000), (0..126, 0), (125..126, 3000)];
        for (victims, outage) in cases.into_iter().take(if kind == Kind::Hardware { 4 } else { 2 }) {
            let chips = rig.chips[victims.clone()].to_vec();
            if outage != 0 {
                chips.iter().for_each(Chip::power_off);
                rig.run(outage);
            }
            // This is the worst moment: the next look at the chip is furthest off.
            run_past_a_check(&mut rig, 0x7F);
            chips.iter().for_each(dip_power);
            let time =
                rig.time_until(|_| chips.iter().rev().all(|chip| chip.light(15) > 0.1 && is_set_up(chip)));
            println!("{kind:?}, chips {victims:?} off for {outage} ms: back in {time:?}");
        }
        assert_eq!(rig.bus.misuse(), []);
    }
}

#[test]
fn the_retries_and_checks_of_many_chips_do_not_hold_up_a_blink() {
    let mut rig = Rig::new::<126, 2016>(Kind::Hardware, 100_000, row());
    rig.restart(|runner| runner.set_sleep_delay(None));
    let mut rig = rig.settled();
    rig.chips[1..].iter().for_each(Chip::unplug);
    rig.fill_all(100);
    rig.run(3000);
    // They have failed together, so they are retried together, and then checked together.
    rig.chips[1..].iter().for_each(Chip::plug);
    let mut rig = rig.settled();
    rig.lights[0][0].play(Effect::blink(Color::WHITE, span(20), span(10)).in_software());
    rig.run(4000);
    let gap = longest_gap(rig.chips[0].history(0).into_iter().map(|(instant, _)| instant));
    assert!(gap < ms(11), "{gap:?}");
}

#[test]
fn a_check_period_shorter_than_the_checks_leaves_room_for_the_lights() {
    let mut rig = Rig::new::<16, 256>(Kind::Hardware, 100_000, row());
    rig.restart(|runner| runner.set_check_period(Some(span(0))));
    let mut rig = rig.settled();
    let start = clock::now();
    rig.show(15, 0, Want::Steady(200));
    rig.time_until(Rig::is_well);
    dip_power(&rig.chips[15]);
    rig.time_until(Rig::is_well);
    assert!(since(start) < ms(30));
}
