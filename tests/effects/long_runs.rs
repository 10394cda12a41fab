//! Clocks that outgrow 32 bits, and effects that take days.

use core::time::Duration;

use embassy_futures::select::select;
use embassy_sync::blocking_mutex::raw::NoopRawMutex;
use embassy_sync::mutex::Mutex;
use embassy_time::Timer;
use pca_led_effects::{Color, Effect, Health, State};
use pca_led_sim::{Bus, Model, block_on, clock};

use crate::common::TICK;
use crate::common::{driver, leak};
use crate::oracle::{assert_edges, assert_follows, assert_near, blink_edges, duty};
use crate::rig::{A, Rig, SINGLE, blink, ms, singles};

const DAY: u64 = 86_400_000;

fn unchecked<const N: usize>() -> Rig<N> {
    Rig::with([Model::Pca9633], singles(), |runner| runner.set_check_period(None))
}

#[test]
fn nothing_shows_as_the_clock_passes_32_bits_of_ticks_or_of_milliseconds() {
    let tick = |bit: u32| (1000 << bit) / embassy_time::TICK_HZ;
    for wrap in [tick(31), tick(32), 1 << 31, 1 << 32, 1 << 40] {
        clock::advance_to(Duration::from_millis(wrap - 1500));
        let mut rig = Rig::new(singles::<3>());
        rig.lights[1].fade_to(Color::WHITE, ms(3000));
        rig.lights[2].play(blink(500, 250));
        rig.play(blink(137, 40), 3000);
        // The first write also starts the generator.
        assert_edges(&rig, 0, blink_edges(0, 137, 40, 3000));
        assert_follows(&rig, 1, 1.0, |time| duty(time / 30.0));
        for pair in rig.history(2)[1..].windows(2) {
            assert_near([pair[1].0 - pair[0].0], [250.0], 0.001);
        }
    }
}

#[test]
fn an_effect_older_than_32_bits_of_milliseconds_keeps_its_phase() {
    let mut rig = unchecked::<1>();
    rig.play(blink(DAY, 3_600_000), 60 * DAY);
    assert_eq!(rig.history(0).len(), 120);
    for ((time, _), ideal) in rig.history(0).into_iter().zip(blink_edges(0, DAY, 3_600_000, 60 * DAY)) {
        assert_near([time], [ideal as f64 + 0.5 + TICK], 0.5 + TICK);
    }
}

#[test]
fn a_fade_of_many_days_shows_each_step_on_time_and_a_longer_one_takes_49_days() {
    for (asked, length) in [(ms(10 * DAY), 10 * DAY), (embassy_time::Duration::MAX, u32::MAX.into())] {
        let mut rig = unchecked::<1>();
        rig.play(Effect::fade(Color::WHITE, asked), length + 10);
        assert_eq!(rig.history(0).len(), 255);
        for (time, shown) in rig.history(0).into_iter().skip(1) {
            assert_near([duty(100.0 * time / length as f64) + 0.5], [shown], 0.05);
        }
        assert!(u64::from(rig.wakes) < 600 + length / 400_000, "{} wakes", rig.wakes);
    }
}

#[test]
fn a_runner_that_was_held_up_for_any_time_catches_up_at_once() {
    for minutes in [1, 20, 40, 60, 80, 130] {
        let mut rig = Rig::new([SINGLE]);
        rig.play(blink(1000, 500).in_software(), 100);
        clock::advance_to(clock::now() + Duration::from_millis(minutes * 60_000 + 500));
        rig.run(10);
        assert_eq!(rig.duties(), [0.0], "after {minutes} minutes");
        rig.run(400);
        assert_eq!(rig.duties(), [255.0], "after {minutes} minutes");
    }
}

#[test]
fn the_time_out_works_after_a_long_wait_for_the_mutex() {
    let bus = Bus::new(400_000);
    let chip = bus.add(Model::Pca9633, A);
    let i2c = &*leak(Mutex::<NoopRawMutex, _>::new(bus.i2c()));
    let ([light], mut runner) =
        pca_led_effects::new(leak(State::new()), i2c, [driver(Model::Pca9633, A)], &[SINGLE]).unwrap();
    let control = runner.control();
    block_on(select(runner.run(), async {
        Timer::after_millis(20).await;
        let guard = i2c.lock().await;
        light.set(Color::WHITE);
        Timer::after_secs(40 * 60).await;
        chip.stick_sda();
        drop(guard);
        Timer::after_secs(5).await;
    }));
    assert_eq!(control.health(A), Some(Health::BusStuck));
}
