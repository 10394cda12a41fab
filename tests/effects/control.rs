//! Commands for a light's base effect.

use std::thread;

use pca_led_effects::{Color, Effect};
use pca_led_sim::clock;

use crate::oracle::{assert_edges, assert_follows, assert_near, blink_edges, duty};
use crate::rig::{RGB, Rig, SINGLE, blink, ms, singles};

#[test]
fn commands_given_before_the_runner_runs_are_shown() {
    let mut rig = Rig::unstarted([pca_led_sim::Model::Pca9633], [RGB]);
    rig.lights[0].set(Color::CYAN);
    rig.restart(|_| {});
    rig.run(5);
    assert_eq!(rig.duties(), [0.0, 255.0, 255.0]);
}

#[test]
fn a_paused_fade_holds_and_then_goes_on_from_there() {
    let mut rig = Rig::new([SINGLE]);
    rig.play(Effect::fade(Color::WHITE, ms(1000)), 600);
    for _ in 0..2 {
        rig.lights[0].pause();
        rig.run(1000);
    }
    for _ in 0..2 {
        rig.lights[0].resume();
        rig.run(300);
    }
    assert_follows(&rig, 0, 1.0, |time| duty((time.min(600.0).max(time - 2000.0) / 10.0).min(100.0)));
}

#[test]
fn a_pause_during_a_delay_keeps_the_rest_of_it() {
    let mut rig = Rig::new([SINGLE]);
    rig.play(Effect::flash(Color::WHITE, ms(50)).delay(ms(300)), 100);
    rig.lights[0].pause();
    rig.run(1000);
    rig.lights[0].resume();
    rig.run(1000);
    assert_edges(&rig, 0, [1300, 1350]);
}

#[test]
fn a_stopped_fade_stays_where_it_is() {
    let mut rig = Rig::new([SINGLE]);
    rig.play(Effect::fade(Color::WHITE, ms(1000)), 700);
    rig.lights[0].stop();
    rig.run(1000);
    assert_follows(&rig, 0, 1.0, |time| duty(time.min(700.0) / 10.0));
}

#[test]
fn off_and_then_on_brings_back_the_earlier_colour() {
    let mut rig = Rig::new([RGB]);
    rig.show(Color::MAGENTA);
    for (on, duty) in [(false, 0.0), (false, 0.0), (true, 255.0)] {
        rig.lights[0].set_on(on);
        rig.run(3000);
        assert_eq!((rig.lights[0].is_on(), rig.duties()), (on, [duty, 0.0, duty]));
    }
}

#[test]
fn an_effect_runs_on_while_its_light_is_off() {
    let mut rig = Rig::new([SINGLE]);
    rig.play(blink(200, 100).in_software(), 50);
    rig.lights[0].set_on(false);
    rig.run(400);
    rig.lights[0].set_on(true);
    rig.run(200);
    assert_edges(&rig, 0, [0, 50, 450, 500, 600]);
}

#[test]
fn a_fade_turns_a_light_on_and_starts_from_dark() {
    let mut rig = Rig::new([SINGLE]);
    rig.show(Color::WHITE);
    rig.lights[0].pause();
    rig.lights[0].set_on(false);
    rig.play(Effect::fade(Color::WHITE, ms(1000)), 1000);
    assert_follows(&rig, 0, 1.0, |time| duty(time / 10.0));
}

#[test]
fn the_colour_read_is_the_colour_shown() {
    let mut rig = Rig::new([RGB]);
    rig.show(Color::ORANGE);
    rig.lights[0].fade_to(Color::rgb(0, 90, 200), ms(5000));
    for _ in 0..50 {
        rig.run(111);
        assert_near(rig.duties(), rig.lights[0].color().to_linear().map(|part| f64::from(part) / 256.0), 1.6);
    }
}

#[test]
fn lights_changed_together_show_in_one_frame_and_start_in_step() {
    let mut rig = Rig::new(singles::<2>());
    let ([first, second], control) = (rig.lights, rig.control);
    control.together(|| {
        first.play(blink(1000, 500));
        // As on another core: the runner is free to run, and time passes.
        rig.run(7);
        control.together(|| second.play(blink(1000, 500)));
        rig.run(1);
    });
    rig.run(1500);
    assert_edges(&rig, 0, [8, 500, 1000, 1500]);
    assert_eq!(rig.history(0), rig.history(1));
}

#[test]
fn a_second_led_joins_a_blink_in_step_and_still_is_an_hour_later() {
    let mut rig = Rig::new(singles::<2>());
    rig.play(blink(1000, 300), 2345);
    rig.lights[1].play_in_step(blink(1000, 300), &rig.lights[0]);
    rig.run(655);
    rig.mark();
    rig.run(3_600_000);
    assert_edges(&rig, 0, blink_edges(0, 1000, 300, 3_600_000));
    assert_eq!(rig.history(0), rig.history(1));
}

#[test]
fn in_step_with_an_idle_light_means_now() {
    let mut rig = Rig::new(singles::<2>());
    rig.lights[0].play_in_step(blink(1000, 300), &rig.lights[1]);
    rig.run(1500);
    assert_edges(&rig, 0, [0, 300, 1000, 1300]);
}

#[test]
fn the_latest_command_for_each_light_is_never_lost_whenever_it_comes() {
    let mut rig = Rig::new(singles::<16>());
    let lights = rig.lights;
    // From before the frame of the first commands to after it.
    for micros in (0..600).step_by(7) {
        for light in lights {
            light.set(Color::level(128));
        }
        rig.beside(clock::sleep(core::time::Duration::from_micros(micros)));
        for light in lights {
            light.set(Color::BLACK);
            light.set(Color::WHITE);
        }
        rig.run(30);
        assert_eq!(rig.duties(), [255.0; 16]);
    }
}

#[test]
fn commands_from_other_threads_all_arrive() {
    let mut rig = Rig::new(singles::<4>());
    let (lights, control) = (rig.lights, rig.control);
    thread::scope(|scope| {
        // Each thread has a clock of its own, so these commands are ones that take no time.
        let threads = [0, 1, 2, 3].map(|place| {
            scope.spawn(move || {
                for level in (0..2000).map(|round| round as u8) {
                    lights[place].set(Color::level(level));
                    control.together(|| lights[place].set_brightness(!level));
                }
                lights[place].set_brightness(255);
                lights[place].set(Color::level(51 * (place as u8 + 1)));
            })
        });
        while !threads.iter().all(thread::ScopedJoinHandle::is_finished) {
            rig.run(10);
        }
    });
    rig.run(20);
    assert_near(rig.duties(), [20.0, 40.0, 60.0, 80.0].map(duty), 0.52);
}

#[test]
fn a_solid_in_step_with_a_leader_that_is_still_waiting_holds_the_colour_shown() {
    let mut rig = Rig::new(singles::<2>());
    rig.show(Color::level(128));
    rig.lights[1].play(blink(500, 250).delay(ms(100)));
    rig.lights[0].play_in_step(Effect::solid(Color::WHITE), &rig.lights[1]);
    rig.run(200);
    assert_edges(&rig, 0, [100]);
}
