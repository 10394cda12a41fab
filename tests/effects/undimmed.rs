//! Where an effect that ignores the brightness begins and ends.

use pca_led_effects::{Color, Effect};

use crate::common::signals::{WAYS, Way, pairs};
use crate::oracle::{assert_follows, assert_near, duty};
use crate::rig::{Rig, SINGLE, ms};

#[test]
fn the_resting_colour_is_dimmed_again_once_the_effect_has_ended_or_is_stopped() {
    for (way, is_stopped) in pairs([Way::Base, Way::Strip], [false, true]) {
        let mut rig = Rig::new([SINGLE]);
        rig.control.set_brightness(51);
        rig.show(Color::WHITE);
        way.play(rig.lights[0], Effect::flash(Color::WHITE, ms(100)).ignore_brightness());
        rig.run(50);
        assert_eq!(rig.duties(), [255.0]);
        if is_stopped {
            rig.lights[0].stop();
        }
        rig.run(if is_stopped { 3 } else { 53 });
        assert_near(rig.duties(), [duty(20.0)], 0.5);
    }
}

#[test]
fn it_starts_without_a_jump_on_a_light_that_is_fading_on() {
    for way in WAYS {
        let mut rig = Rig::new([SINGLE]);
        rig.show(Color::WHITE);
        rig.lights[0].set_on(false);
        rig.lights[0].fade_on(true, ms(2000));
        rig.run(1000);
        way.play(rig.lights[0], Effect::fade(Color::WHITE, ms(1000)).ignore_brightness());
        rig.run(990);
        assert_follows(&rig, 0, 1.0, |time| duty(time / 20.0));
    }
}
