//! However commands and effects interleave, no light is left behind.

use pca_led_effects::{Color, Effect, Layout, Light, Priority};
use pca_led_sim::clock;
use proptest::collection::vec;
use proptest::prelude::any;

use crate::common::for_all;
use crate::oracle::assert_follows;
use crate::rig::{A, Rig, ms};

fn command(light: Light<'_>, kind: u8, color: Color, millis: u64) {
    let time = ms(millis);
    match kind {
        0 => light.set(color),
        1 => _ = light.play(Effect::fade_round_hue(color, time)),
        2 => _ = light.play(Effect::breathe(color, time * 4).delay(time / 8)),
        3 => _ = light.play(Effect::blink(color, time / 4, time / 9).in_software()),
        4 => _ = light.play(Effect::rainbow(time * 20)),
        5 => _ = light.alert(Priority::Low, Effect::fade(color, time).delay(time / 8)),
        6 => _ = light.alert(Priority::High, Effect::flash(color, time / 8)),
        7 => light.pause(),
        8 => light.resume(),
        9 => light.stop(),
        _ => _ = light.fade_to(color, time * 3),
    }
}

#[test]
fn every_light_is_within_a_frame_and_a_step_of_the_colour_that_its_handle_reads() {
    let commands = vec((0..3_usize, 0..13_u8, any::<[u8; 3]>(), 200..3000_u64, 3..300_usize), 1..12);
    for_all(100, &commands, |commands| {
        let mut rig = Rig::new([0, 3, 6].map(|first| Layout::rgb(A, [first, first + 1, first + 2])));
        let (lights, start, mut read) = (rig.lights, clock::now(), Vec::new());
        rig.beside(async {
            for (place, kind, rgb, millis, wait) in commands {
                command(lights[place], kind, rgb.into(), millis);
                for _ in 0..wait {
                    read.push(lights.map(|light| light.color().to_linear()));
                    clock::sleep_until(start + core::time::Duration::from_millis(read.len() as u64)).await;
                }
            }
        });
        for channel in 0..9 {
            let duty = |time: f64| f64::from(read[time as usize][channel / 3][channel % 3]) / 256.0;
            assert_follows(&rig, channel, 1.0, duty);
        }
    });
}
