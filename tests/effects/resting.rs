//! What a strip shows once its effect is stopped.

use pca_led_effects::{Color, Layout, Light, Strip};

use crate::common::signals::pairs;
use crate::oracle::{assert_edges, assert_near, blink_edges, duty};
use crate::rig::{A, PCA963X, Rig, blink, ms, singles};

const LEVELS: [u8; 3] = [51, 153, 204];

const EFFECTS: [fn(Strip<'_>); 3] = [
    |strip| strip.chase(Color::WHITE, ms(100)),
    |strip| strip.wave(Color::WHITE, ms(300)),
    |strip| strip.stagger(blink(300, 100), ms(100)),
];

#[test]
fn a_strip_returns_to_its_resting_levels_whenever_it_is_stopped() {
    for ((model, effect), millis) in pairs(pairs(PCA963X, EFFECTS), [0, 50, 150, 1000]) {
        let mut rig = Rig::on([model], singles::<3>());
        Strip::new(&rig.lights).set(LEVELS.map(Color::level));
        rig.run(10);
        effect(Strip::new(&rig.lights));
        rig.run(millis);
        rig.lights.iter().for_each(Light::stop);
        rig.run(10);
        assert_near(rig.duties(), LEVELS.map(|level| duty(f64::from(level) / 2.55)), 0.52);
    }
}

#[test]
fn a_chase_shows_none_of_the_resting_colours_and_leaves_them_all() {
    let mut rig = Rig::new([0, 3, 6].map(|first| Layout::rgb(A, [first, first + 1, first + 2])));
    Strip::new(&rig.lights).set([Color::BLUE, Color::GREEN, Color::CYAN]);
    rig.run(10);
    rig.mark();
    Strip::new(&rig.lights).chase(Color::RED, ms(100));
    rig.run(1000);
    for place in 0..3 {
        assert_edges(&rig, 3 * place, blink_edges(100 * place as u64, 300, 100, 1000));
    }
    for channel in [2, 4, 7, 8] {
        assert_edges(&rig, channel, [0]);
    }
    rig.lights.iter().for_each(Light::stop);
    rig.run(10);
    assert_eq!(rig.duties(), [0.0, 0.0, 255.0, 0.0, 255.0, 0.0, 0.0, 255.0, 255.0]);
}
