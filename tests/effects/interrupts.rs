//! Commands from an interrupt that strikes in the middle of another command, or of a frame.

use core::cell::Cell;
use core::time::Duration as Std;

use embassy_time::Duration;
use pca_led_effects::{Color, Effect, Light, Priority};
use pca_led_sim::clock;

use crate::rig::{RGB, Rig, singles};

thread_local! {
    /// What an interrupt does, the next time that `INTERRUPTED` is sampled.
    static INTERRUPT: Cell<Option<Box<dyn FnOnce()>>> = const { Cell::new(None) };
}

/// Steady white. Its only purpose is to give the test a point at which an interrupt strikes.
const INTERRUPTED: Effect = Effect::custom(Duration::MAX, |_, _| {
    if let Some(interrupt) = INTERRUPT.take() {
        interrupt();
    }
    Color::WHITE
});

#[test]
fn a_set_from_an_interrupt_is_not_lost_to_a_stop() {
    let mut rig = Rig::new([RGB]);
    let [light]: [Light<'static>; 1] = rig.lights;
    rig.show(Color::BLUE);
    rig.play(INTERRUPTED, 20);
    INTERRUPT.set(Some(Box::new(move || light.set(Color::RED))));
    light.stop();
    if let Some(interrupt) = INTERRUPT.take() {
        interrupt();
    }
    rig.run(50);
    // Both "set, stop" and "stop, set" give red.
    assert_eq!(rig.duties(), [255.0, 0.0, 0.0]);
}

#[test]
fn an_alert_that_an_interrupt_replaces_during_a_frame_never_shows_the_base() {
    let mut rig = Rig::new(singles::<2>());
    let [first, second] = rig.lights;
    second.set(Color::WHITE);
    second.alert(Priority::High, Effect::solid(Color::BLACK));
    first.play(INTERRUPTED);
    rig.run(20);
    rig.mark();
    second.alert(Priority::High, Effect::solid(Color::BLACK));
    INTERRUPT.set(Some(Box::new(move || {
        clock::advance_to(clock::now() + Std::from_millis(1));
        second.alert(Priority::High, Effect::solid(Color::BLACK));
    })));
    rig.run(50);
    assert_eq!(rig.history(1), []);
}
