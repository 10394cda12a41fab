//! Another task keeps the executor, so that the runner is polled late.

use core::time::Duration;

use pca_led_effects::{Color, Effect, Health};
use pca_led_sim::{Fault, Model, Quirk, Transfer, clock};

use crate::common::signals::pairs;
use crate::common::{dip_power, ms, wait};
use crate::executor::ORDERS;
use crate::rig::{Part, Rig, Want, row, span};
use crate::wires::{Controller, KINDS, Kind};

const PARTS: [Part; 4] = [
    (Model::Pca9635, 0x15, None),
    (Model::Pca9633, 0x61, Some(0x71)),
    (Model::Pca9633, 0x62, Some(0x71)),
    (Model::Pca9551, 0x64, None),
];

/// What the runner is about to do.
#[derive(Clone, Copy, Debug, PartialEq)]
enum Job {
    Start,
    Frame,
    Wake,
    Blink,
    Restore,
}

const JOBS: [Job; 5] = [Job::Start, Job::Frame, Job::Wake, Job::Blink, Job::Restore];

fn about_to(job: Job, kind: Kind, quirks: &[Quirk]) -> Rig {
    let mut rig = Rig::new::<4, 32>(kind, 400_000, PARTS);
    if kind == Kind::Hardware {
        *rig.mutex.try_lock().unwrap() = Controller::Hardware(rig.bus.i2c_with(quirks));
    }
    match job {
        Job::Start => {}
        Job::Wake => rig.run(2100),
        Job::Frame | Job::Blink | Job::Restore => {
            rig.fill_all(if job == Job::Restore { 150 } else { 100 });
            rig = rig.settled();
        }
    }
    rig.fill_all(150);
    if job == Job::Blink {
        (0..4).for_each(|chip| rig.show(chip, 1, Want::Blink(200)));
    }
    if job == Job::Restore {
        rig.chips.iter().for_each(dip_power);
        rig.restart(|runner| runner.set_check_period(Some(span(20))));
        while rig.mutex.try_lock().is_ok() {
            rig.tasks.step(Duration::MAX);
        }
    }
    rig
}

/// Gives `test` a board at each await in turn of a job, until the job is done.
fn at_each_await(job: Job, kind: Kind, quirks: &[Quirk], mut test: impl FnMut(Rig, usize)) {
    for polls in 0.. {
        let mut rig = about_to(job, kind, quirks);
        (0..polls).for_each(|_| rig.tasks.step(Duration::MAX));
        let done = rig.is_well() && rig.mutex.try_lock().is_ok();
        test(rig, polls);
        if done {
            return assert!(polls > 10);
        }
    }
}

#[test]
fn a_task_that_keeps_the_executor_at_any_await_causes_no_alarm_and_no_dropped_transfer() {
    for ((job, kind), busy) in pairs(pairs(JOBS, KINDS), [30, 49, 200]) {
        at_each_await(job, kind, &[], |mut rig, polls| {
            let seen = rig.watch();
            wait(ms(busy));
            rig.run(100);
            let case = (job, busy, polls);
            rig.assert_well(case);
            let alarm = seen.take().into_iter().find(|change| change.1 == Health::BusStuck);
            assert_eq!(alarm, None, "{case:?} on {kind:?}");
            // Only the first half of a check ends in no STOP.
            let is_dropped =
                |t: &&Transfer| !t.stopped() && t.data().len() > 1 && t.end() + ms(1) < clock::now();
            if kind == Kind::Hardware {
                assert_eq!(rig.bus.transfers().iter().filter(is_dropped).count(), 0, "{case:?}");
            }
        });
    }
}

#[test]
fn a_task_that_keeps_the_executor_again_and_again_causes_no_alarm() {
    for ((order, kind), busy) in pairs(pairs(ORDERS, KINDS), [30, 49, 200]) {
        for micros in [170, 1300, 7000] {
            let mut rig = about_to(Job::Frame, kind, &[]);
            rig.tasks.order = order;
            rig.saturate();
            let seen = rig.watch();
            rig.tasks.spawn(async move {
                for _ in 0..100 {
                    clock::sleep(Duration::from_micros(micros)).await;
                    wait(ms(busy));
                }
            });
            rig.run(100 * (busy + 7));
            let alarm = seen.take().into_iter().find(|change| change.1 != Health::Online);
            assert_eq!(alarm, None, "{busy} ms after each {micros} µs: {order:?}, {kind:?}");
        }
    }
}

#[test]
fn a_missing_chip_whose_refusal_is_seen_late_is_not_taken_for_a_stuck_bus() {
    for ((kind, busy), polls) in pairs(pairs(KINDS, [30, 49, 200]), 0..40) {
        let mut rig = about_to(Job::Frame, kind, &[]);
        let seen = rig.watch();
        rig.chips[0].unplug();
        (0..polls).for_each(|_| rig.tasks.step(Duration::MAX));
        wait(ms(busy));
        rig.run(100);
        let alarm = seen.take().into_iter().find(|change| change.1 == Health::BusStuck);
        assert_eq!(
            (alarm, rig.health(0)),
            (None, Health::Missing),
            "{busy} ms after {polls} polls, {kind:?}"
        );
    }
}

#[test]
fn a_write_that_the_chip_discarded_unnoticed_is_right_within_a_tenth_of_a_second() {
    for (job, busy) in pairs(JOBS, [26, 49, 200]) {
        at_each_await(job, Kind::Hardware, &[Quirk::StopWaitsForPoll], |mut rig, polls| {
            wait(ms(busy));
            rig.run(100);
            rig.assert_well((job, busy, polls));
        });
    }
}

#[test]
fn so_is_a_write_during_which_the_clock_was_held_past_the_chips_time_out() {
    for ((job, held), byte) in pairs(pairs([Job::Frame, Job::Wake, Job::Blink], [26, 45]), 0..45) {
        let mut rig = about_to(job, Kind::Hardware, &[]);
        rig.bus.inject(byte, Fault::Stretch(ms(held)));
        rig.run(held + 100);
        rig.assert_well((job, held, byte));
    }
}

#[test]
fn a_bus_that_is_merely_slow_does_not_make_the_runner_loop() {
    // A frame's write takes 27 ms at the fastest of these.
    for hz in [6000, 3000, 1000] {
        let mut rig = Rig::new::<1, 16>(Kind::Hardware, hz, row());
        rig.restart(|runner| {
            runner.set_timeout(span(1000));
            runner.set_check_period(None);
        });
        rig.fill_all(100);
        rig.run(3000);
        rig.bus.clear_log();
        rig.fill_all(150);
        rig.run(60_000);
        rig.assert_well(hz);
        // The write, and perhaps the two halves of a read to confirm it.
        assert!(rig.bus.transfers().len() <= 3, "{} transfers at {hz} Hz", rig.bus.transfers().len());

        let start = clock::now();
        rig.lights[0].iter().for_each(|light| _ = light.play(Effect::fade(Color::WHITE, span(3000))));
        rig.run(60_000);
        assert!(rig.chips[0].light(15) > 0.99);
        assert!(rig.bus.transfers().pop().unwrap().end() < start + ms(4000), "{hz} Hz");
    }
}
