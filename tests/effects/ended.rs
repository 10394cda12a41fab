//! Awaiting an effect's end.

use embassy_futures::join::join;
use embassy_futures::select::{Either, select};
use embassy_time::Timer;
use futures::StreamExt;
use futures::stream::FuturesUnordered;
use pca_led_effects::Outcome::{Finished, Replaced};
use pca_led_effects::{Color, Effect, Light, Priority};

use crate::common::TICK;
use crate::oracle::{assert_edges, assert_near};
use crate::rig::{Rig, SINGLE, blink, ms};

#[test]
fn a_task_learns_that_an_effect_has_finished_as_the_light_shows_it() {
    let mut rig = Rig::new([SINGLE]);
    let playing = rig.lights[0].play(Effect::flash(Color::WHITE, ms(200)).delay(ms(33)));
    assert_eq!(rig.beside(playing.ended()), Finished);
    assert_near([rig.now()], [233.0], TICK);
    rig.run(10);
    assert_edges(&rig, 0, [33, 233]);
}

#[test]
fn a_task_learns_at_once_that_an_effect_was_replaced_or_stopped() {
    let enders: [fn(Light<'_>); 2] = [|light| light.set(Color::BLACK), |light| light.stop()];
    for end in enders {
        let mut rig = Rig::new([SINGLE]);
        let [light] = rig.lights;
        let later = async {
            Timer::after_millis(150).await;
            end(light);
        };
        let (outcome, ()) = rig.beside(join(light.play(blink(400, 200).repeat(9)).ended(), later));
        assert_eq!(outcome, Replaced);
        assert_near([rig.now()], [150.0], TICK);
        rig.run(500);
        assert_edges(&rig, 0, [0, 150]);
    }
}

#[test]
fn a_pause_puts_off_the_end_and_an_alert_does_not() {
    let mut rig = Rig::new([SINGLE]);
    let [light] = rig.lights;
    let meddle = async {
        light.alert(Priority::High, Effect::solid(Color::RED));
        Timer::after_millis(100).await;
        light.pause();
        Timer::after_millis(1000).await;
        light.resume();
    };
    let (outcome, ()) = rig.beside(join(light.fade_to(Color::WHITE, ms(500)).ended(), meddle));
    assert_eq!(outcome, Finished);
    assert_near([rig.now()], [1500.0], TICK);
}

#[test]
fn an_outcome_is_remembered_and_a_stale_handle_stops_nothing() {
    let mut rig = Rig::new([SINGLE]);
    let [light] = rig.lights;
    let finished = light.fade_to(Color::RED, ms(10));
    rig.run(20);
    let replaced = light.fade_to(Color::BLACK, ms(10));
    light.play(Effect::flash(Color::BLACK, ms(1000)));
    let alert = light.alert(Priority::Low, Effect::solid(Color::WHITE));
    let current = light.alert(Priority::Low, Effect::solid(Color::WHITE));
    alert.stop();
    assert_eq!(rig.beside(join(finished.ended(), replaced.ended())), (Finished, Replaced));
    rig.run(10);
    assert_eq!(rig.duties(), [255.0]);
    current.stop();
    rig.run(10);
    assert_eq!(rig.duties(), [0.0]);
}

#[test]
fn twenty_tasks_can_wait_without_spinning() {
    for (replace_at, outcome, by) in [(2000, Finished, 1000.0), (495, Replaced, 505.0)] {
        let mut rig = Rig::new([SINGLE]);
        let [light] = rig.lights;
        let playing = light.play(Effect::flash(Color::WHITE, ms(1000)));
        // Each of these has a waker of its own, as a task has.
        let waiters: FuturesUnordered<_> = (0..20).map(|_| playing.ended()).collect();
        let replace = async {
            Timer::after_millis(replace_at).await;
            light.stop();
            core::future::pending::<()>().await;
        };
        let outcomes = rig.beside(select(waiters.collect::<Vec<_>>(), replace));
        assert!(matches!(outcomes, Either::First(all) if all == [outcome; 20]));
        assert!(rig.now() <= by && rig.polls < 400, "{} polls in {} ms", rig.polls, rig.now());
    }
}
