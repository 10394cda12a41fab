//! There is no tick: how often the runner wakes and writes.

use embassy_time::{Duration, Timer};
use pca_led_effects::{Color, Effect};
use pca_led_sim::{Model, clock};

use crate::oracle::{assert_edges, assert_follows, blink_edges, duty};
use crate::rig::{RGB, Rig, SINGLE, blink, ms, singles};

const HOUR: u64 = 3_600_000;

fn unchecked<const N: usize>(frame_rate: Option<u32>) -> Rig<N> {
    Rig::with([Model::Pca9635], singles(), |runner| {
        runner.set_check_period(None);
        runner.set_sleep_delay(None);
        runner.set_frame_rate(frame_rate);
    })
}

#[test]
fn an_hour_with_nothing_changing_writes_no_register() {
    let mut rig = Rig::new([RGB]);
    rig.show(Color::ORANGE);
    rig.run(HOUR);
    assert_eq!(rig.writes(), []);
}

#[test]
fn a_still_scene_never_wakes_the_runner() {
    let mut rig = unchecked::<6>(Some(100));
    let [solid, faded, on_chip, paused, off, unlit] = rig.lights;
    solid.set(Color::WHITE);
    faded.fade_to(Color::WHITE, ms(100));
    on_chip.play(blink(1000, 500));
    for light in [paused, off, unlit] {
        light.play(Effect::candle(Color::WHITE, 0));
    }
    paused.pause();
    off.set_on(false);
    unlit.set_brightness(0);
    rig.run(200);
    rig.mark();
    rig.run(HOUR);
    assert_eq!((rig.wakes, rig.writes().len()), (0, 0));
}

#[test]
fn a_slow_fade_wakes_the_runner_about_twice_a_step() {
    let mut rig = unchecked::<1>(Some(100));
    rig.play(Effect::fade(Color::WHITE, ms(600_000)), 601_000);
    println!("wakes in a fade of 10 minutes: {}", rig.wakes);
    assert_eq!(rig.writes().len(), 255);
    assert!(rig.wakes <= 2 * 255 + 5, "{} wakes", rig.wakes);
    for (time, shown) in rig.history(0).into_iter().skip(1) {
        assert!((duty(time / 6000.0) + 0.5 - shown).abs() < 0.04, "{shown} at {time} ms");
    }
}

#[test]
fn a_slow_fade_skips_no_step_when_another_light_wakes_the_runner_between_frames() {
    let mut rig = unchecked::<2>(Some(100));
    // It starts a fade that changes nothing, over and over.
    let [_, idle] = rig.lights;
    rig.lights[0].fade_to(Color::WHITE, ms(30_000));
    rig.beside(async {
        for _ in 0..2400 {
            Timer::after_millis(13).await;
            idle.fade_to(Color::BLACK, ms(100));
        }
    });
    assert!(rig.history(0).iter().map(|&(_, duty)| duty).eq((1..=255).map(f64::from)));
    assert_follows(&rig, 0, 1.0, |time| duty((time / 300.0).min(100.0)));
}

#[test]
fn a_blink_in_software_wakes_the_runner_once_an_edge() {
    let mut rig = unchecked::<1>(Some(100));
    rig.play(blink(1000, 500).in_software(), 9900);
    assert_eq!((rig.wakes, rig.writes().len()), (19, 20));
}

#[test]
fn fades_keep_to_the_frame_rate_however_many_there_are() {
    for (rate, frames) in [(0, 4), (25, 100), (100, 400), (400, 1600)] {
        let mut rig = unchecked::<8>(Some(rate));
        for (place, light) in (0..).zip(rig.lights) {
            light.play(Effect::breathe(Color::WHITE, ms(310 + 37 * place)));
            rig.run(3);
        }
        rig.run(100);
        rig.mark();
        rig.run(4000);
        let writes = rig.writes().len();
        assert!(writes.abs_diff(frames) <= 1 && rig.wakes as usize <= frames + 1, "{writes} at {rate} Hz");
    }
}

#[test]
fn with_no_cap_a_fade_shows_every_step_that_the_bus_can_carry() {
    let mut rig = unchecked::<1>(None);
    rig.play(Effect::fade(Color::WHITE, ms(1000)), 1100);
    assert_eq!(rig.history(0).len(), 255);
    assert!(rig.polls < 5000, "{} polls", rig.polls);
}

#[test]
fn with_no_cap_a_function_that_never_changes_does_not_spin() {
    let mut rig = unchecked::<1>(None);
    rig.play(Effect::custom(Duration::MAX, |_, _| Color::WHITE), 1000);
    assert!(rig.polls < 1100, "{} polls", rig.polls);
}

#[test]
fn blink_edges_keep_their_times_beside_a_fade_at_a_low_frame_rate() {
    let mut rig = unchecked::<2>(Some(10));
    rig.lights[1].fade_to(Color::WHITE, ms(3000));
    rig.play(blink(73, 21), 3000);
    assert_edges(&rig, 0, blink_edges(0, 73, 21, 3000));
    assert!(rig.history(1).len() <= 31);
}

#[test]
fn a_flood_of_commands_is_held_to_the_frame_rate_and_the_last_shows() {
    let mut rig = Rig::new([SINGLE]);
    let [light] = rig.lights;
    rig.beside(async {
        for round in 0..=5000_u32 {
            light.set(Color::level((round * 7) as u8));
            clock::sleep(core::time::Duration::from_micros(200)).await;
        }
        light.set(Color::WHITE);
    });
    rig.run(11);
    assert!((95..=110).contains(&rig.writes().len()), "{} writes", rig.writes().len());
    assert_eq!(rig.duties(), [255.0]);
}

#[test]
fn a_flood_of_commands_for_one_light_does_not_disturb_another() {
    let mut rig = unchecked::<3>(Some(100));
    let [blinking, fading, flooded] = rig.lights;
    blinking.play(blink(73, 21));
    fading.fade_to(Color::WHITE, ms(2000));
    rig.beside(async {
        for round in 0..2000_u32 {
            flooded.set(Color::level(round as u8));
            Timer::after_millis(1).await;
        }
    });
    assert_edges(&rig, 0, blink_edges(0, 73, 21, 2000));
    assert_follows(&rig, 1, 1.0, |time| duty(time / 20.0));
}

#[test]
fn a_flash_that_waited_for_a_slow_frame_is_whole_after_the_frame_rate_has_risen() {
    let mut rig = unchecked::<1>(Some(25));
    for _ in 0..10 {
        rig.lights[0].play(blink(400, 192).in_software());
        rig.run(1);
    }
    rig.run(22);
    rig.control.set_frame_rate(Some(100));
    rig.run(700);
    // The last command came at 9 ms and is shown at 42 ms, for all but a 32nd of its 192 ms. The dark makes up for that.
    assert_edges(&rig, 0, [0, 42 + 192 * 31 / 32, 409, 409 + 192]);
}

#[test]
fn a_flood_for_one_light_does_not_replay_the_hold_of_another_that_is_commanded_on_its_edge() {
    let mut rig = unchecked::<2>(Some(25));
    let [blinking, flooded] = rig.lights;
    blinking.play(blink(26, 13));
    for millis in 0..1000 {
        flooded.set(Color::BLACK);
        if millis % 13 == 0 {
            blinking.set_on(true);
        }
        rig.run(1);
    }
    assert_edges(&rig, 0, blink_edges(0, 26, 13, 1000));
}
