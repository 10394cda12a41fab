//! A dark PCA963x goes to sleep.

use embassy_time::Timer;
use embedded_hal_async::i2c::I2c as _;
use pca_led_effects::{Color, Effect, Health, Layout};
use pca_led_sim::{Model, block_on, clock};

use crate::common::TICK;
use crate::oracle::{assert_near, last_blink};
use crate::rig::{A, B, PCA963X, Rig, SINGLE, blink, ms, singles};

#[test]
fn a_chip_that_stays_dark_sleeps_and_wakes_without_a_glitch() {
    for (model, fine) in PCA963X.into_iter().flat_map(|model| [(model, false), (model, true)]) {
        let mut rig = Rig::with([model], singles::<2>(), |runner| {
            if fine {
                runner.enable_fine_dimming(A).unwrap();
            }
        });
        rig.lights[1].play(Effect::flash(Color::WHITE, ms(100)));
        rig.run(2090);
        assert!(!rig.chips[0].is_asleep());
        rig.mark();
        rig.run(20);
        assert!(rig.chips[0].is_asleep());
        rig.play(Effect::solid(Color::level(51)), 100);
        let [(time, duty)] = rig.history(0)[..] else { panic!("{:?}", rig.history(0)) };
        assert_near([time], [21.0 + TICK], 0.5 + TICK);
        assert_near([duty], [7.65], 0.5);
        assert_eq!(rig.history(1), []);
    }
}

#[test]
fn a_command_at_any_moment_of_falling_asleep_is_shown_cleanly() {
    for micros in (0..3000).step_by(37) {
        let mut rig = Rig::with([Model::Pca9633], [SINGLE], |runner| runner.set_sleep_delay(Some(ms(50))));
        rig.show(Color::WHITE);
        rig.play(Effect::solid(Color::BLACK), 49);
        rig.beside(clock::sleep(core::time::Duration::from_micros(micros)));
        rig.play(Effect::solid(Color::level(128)), 200);
        assert_eq!(rig.history(0).iter().map(|change| change.1).collect::<Vec<_>>(), [0.0, 48.0]);
    }
}

#[test]
fn only_the_dark_chip_sleeps_and_a_blink_on_the_chip_is_not_dark() {
    let mut rig = Rig::on([Model::Pca9633; 2], [SINGLE, Layout::single(B, 0)]);
    rig.run(3000);
    rig.play(blink(8000, 500), 30_000);
    assert_eq!([0, 1].map(|chip| rig.chips[chip].is_asleep()), [false, true]);
    assert_near(last_blink(&rig, 0), [8000.0, 500.0, 255.0], 0.01);
}

#[test]
fn a_chip_sleeps_between_rare_flashes_and_each_is_at_most_a_millisecond_late() {
    let mut rig = Rig::on([Model::Pca9633], [SINGLE]);
    rig.play(blink(20_000, 50), 70_000);
    assert!(rig.chips[0].is_asleep());
    assert_near(last_blink(&rig, 0), [20_000.0, 50.0, 255.0], 1.0);
}

#[test]
fn sleep_can_be_turned_off() {
    let mut rig = Rig::with([Model::Pca9633], [SINGLE], |runner| runner.set_sleep_delay(None));
    rig.run(60_000);
    assert!(!rig.chips[0].is_asleep());
}

#[test]
fn an_adopted_chip_that_has_gone_to_sleep_wakes_for_a_command() {
    let mut rig = Rig::unstarted([Model::Pca9633], [SINGLE]);
    // The boot loader lit the LED at full duty, then switched it off in LEDOUT.
    block_on(async {
        let mut i2c = rig.bus.i2c();
        i2c.write(A, &[0x00, 0x00]).await.unwrap();
        Timer::after_millis(2).await;
        i2c.write(A, &[0x02, 0xff]).await.unwrap();
        i2c.write(A, &[0x08, 0x00]).await.unwrap();
    });
    rig.restart(|runner| assert_eq!(block_on(runner.adopt()), 1));
    rig.run(3000);
    assert!(rig.chips[0].is_asleep());
    rig.play(Effect::solid(Color::WHITE), 60_000);
    assert_eq!((rig.duties(), rig.control.health(A)), ([255.0], Some(Health::Online)));
}

#[test]
fn a_dark_chip_sleeps_after_a_flash_that_it_missed() {
    let mut rig = Rig::with([Model::Pca9633], [SINGLE], |runner| runner.set_sleep_delay(Some(ms(5000))));
    rig.chips[0].unplug();
    rig.run(2000);
    rig.play(Effect::flash(Color::WHITE, ms(50)), 100);
    rig.chips[0].plug();
    rig.run(60_000);
    assert!(rig.chips[0].is_asleep());
}
