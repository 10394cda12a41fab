//! Edges against the true time, at whichever tick rate the tests are built with.

use core::time::Duration;

use pca_led_effects::{Color, Effect};
use pca_led_sim::{Model, clock};

use crate::common::TICK;
use crate::common::signals::{WAYS, pairs};
use crate::oracle::blink_edges;
use crate::rig::{Rig, SINGLE, blink, ms};

/// A runner that writes nothing but frames.
fn quiet(model: Model) -> Rig<1> {
    Rig::with([model], [SINGLE], |runner| {
        runner.set_check_period(None);
        runner.set_sleep_delay(None);
    })
}

/// Checks that a write has begun within a tick of each edge. A command counts from the tick in which it came, and
/// the clock is read in whole microseconds.
#[track_caller]
fn assert_within_a_tick(rig: &Rig<1>, start: f64, edges: &[u64]) {
    let writes = rig.writes();
    assert_eq!(writes.len(), edges.len());
    for (write, &edge) in writes.into_iter().zip(edges) {
        let late = write - start - edge as f64;
        assert!(
            late.abs() <= TICK + 0.001,
            "the edge at {edge} ms is {late} ms late, from a start at {start}"
        );
    }
}

#[test]
fn no_edge_is_early_or_late_by_more_than_a_tick_wherever_in_a_tick_the_command_comes() {
    let signals: [(Effect, &[u64]); 4] = [
        (Effect::flash(Color::WHITE, ms(7)).delay(ms(3)), &[3, 10]),
        (blink(37, 11).repeat(3), &[0, 11, 37, 48, 74, 85]),
        (Effect::blink_code(Color::WHITE, 1).repeat(1).delay(ms(1)), &[1, 201]),
        (Effect::morse(Color::WHITE, "A", ms(13)).unwrap().repeat(1), &[0, 13, 26, 65]),
    ];
    for ((model, way), (effect, edges)) in pairs(pairs([Model::Pca9633, Model::Pca9551], WAYS), signals) {
        for phase in 0..20 {
            let mut rig = quiet(model);
            rig.beside(clock::sleep(Duration::from_secs_f64(TICK / 1e3) * phase / 20));
            let start = rig.now();
            way.play(rig.lights[0], effect);
            rig.run(300);
            assert_within_a_tick(&rig, start, edges);
        }
    }
}

#[test]
fn a_period_that_is_no_whole_number_of_ticks_does_not_drift_in_an_hour() {
    const HOUR: u64 = 3_600_000;
    let mut rig = quiet(Model::Pca9633);
    rig.play(blink(333, 101).in_software(), HOUR);
    assert_within_a_tick(&rig, 0.0, &blink_edges(0, 333, 101, HOUR).collect::<Vec<_>>());
}
