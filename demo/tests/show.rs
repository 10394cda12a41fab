//! The show's promises, judged by the simulated light on both kinds of bus.

use std::ops::Range;
use std::time::Duration;

use embassy_futures::select::{select, select3};
use embassy_sync::blocking_mutex::raw::NoopRawMutex;
use embassy_sync::mutex::Mutex;
use pca_led_demo::{LENGTH, SCENES, State, scene_at};
use pca_led_effects::pca_led::bit_bang::{BitBang, Speed};
use pca_led_sim::{Bus, Chip, Delay, Model, block_on, clock};

/// Written out, so that a slip in the library's own table shows.
const BOARD: [(Model, u8); 5] = [
    (Model::Pca9635, 0x15),
    (Model::Pca9634, 0x16),
    (Model::Pca9632, 0x61),
    (Model::Pca9633, 0x62),
    (Model::Pca9551, 0x64),
];

fn ms(millis: u64) -> Duration {
    Duration::from_millis(millis)
}

fn scene(name: &str) -> Range<Duration> {
    let index = SCENES.iter().position(|scene| scene.name == name).unwrap();
    let start = SCENES[..index].iter().map(|scene| Duration::from(scene.length)).sum();
    start..start + SCENES[index].length.into()
}

/// Plays for `length` on each kind of bus, with no misuse, and has `judge` look at the outcome.
fn play(board: &[(Model, u8)], length: Duration, judge: impl Fn(&Bus, &[Chip]) + Sync) {
    let run = |one_stop| {
        let wires = Bus::new(400_000);
        let chips: Vec<_> = board.iter().map(|&(model, address)| wires.add(model, address)).collect();
        let (mut state, end) = (State::new(), clock::sleep(length));
        if one_stop {
            let (scl, sda) = wires.pins();
            let bus = Mutex::<NoopRawMutex, _>::new(BitBang::new(scl, sda, Delay, Speed::Fast));
            let (show, mut runner) = pca_led_demo::new(&mut state, &bus).unwrap();
            block_on(select3(end, show.play(), runner.run_one_stop()));
        } else {
            let bus = Mutex::<NoopRawMutex, _>::new(wires.i2c());
            let (show, mut runner) = pca_led_demo::new(&mut state, &bus).unwrap();
            block_on(select3(end, show.play(), runner.run()));
        }
        assert_eq!(wires.misuse(), []);
        judge(&wires, &chips);
    };
    // A new thread's clock starts at zero.
    for (name, one_stop) in [("a STOP a write", false), ("one STOP", true)] {
        std::thread::scope(|scope| {
            std::thread::Builder::new().name(name.into()).spawn_scoped(scope, || run(one_stop)).unwrap();
        });
    }
}

fn changes(chip: &Chip, channel: usize, span: &Range<Duration>) -> Vec<f64> {
    let history = chip.history(channel).into_iter();
    history.filter(|(time, _)| span.contains(time)).map(|(_, light)| light).collect()
}

fn was_lit(chip: &Chip) -> bool {
    (0..chip.channels()).any(|channel| chip.history(channel).iter().any(|&(_, light)| light > 0.5))
}

#[test]
fn every_chip_lights_within_two_seconds() {
    play(&BOARD, ms(2000), |_, chips| assert!(chips.iter().all(was_lit)));
}

#[test]
fn three_chips_fade_at_once_for_two_of_the_first_five_seconds() {
    play(&BOARD, ms(5000), |_, chips| {
        let fades = |chip: &&Chip, tenth: u64| {
            let span = ms(100 * tenth)..ms(100 * tenth + 100);
            (0..chip.channels()).any(|channel| changes(chip, channel, &span).len() >= 3)
        };
        let busy: Vec<_> =
            (0..50).map(|tenth| chips.iter().filter(|chip| fades(chip, tenth)).count() >= 3).collect();
        assert!(busy.windows(20).any(|tenths| !tenths.contains(&false)), "{busy:?}");
    });
}

#[test]
fn a_round_uses_every_led_and_ends_dark() {
    play(&BOARD, LENGTH.into(), |_, chips| {
        for chip in chips {
            for channel in 0..chip.channels() {
                let spare = chip.channels() == 4 && channel == 3;
                assert_eq!(chip.history(channel).is_empty(), spare, "{chip:?}, channel {channel}");
            }
            assert!(chip.lights().iter().all(|&light| light == 0.0), "{chip:?}");
        }
    });
}

#[test]
fn the_fifth_round_is_like_the_first() {
    let later = 4 * Duration::from(LENGTH);
    play(&BOARD, later + LENGTH.into(), |_, chips| {
        // The chips' own blinks have no set phase. Elsewhere, frames may fall up to 10 ms apart.
        for millis in (20..scene("Hands off").start.as_millis() as u64 - 20).step_by(37) {
            for chip in chips {
                for channel in 0..chip.channels() {
                    let first = (millis - 12..=millis + 12).map(|at| chip.light_at(channel, ms(at)));
                    let (low, high) = first.fold((1.0, 0.0), |(low, high), x| (x.min(low), x.max(high)));
                    let again = chip.light_at(channel, later + ms(millis));
                    assert!((low - 0.03..=high + 0.03).contains(&again), "{chip:?} {channel} at {millis} ms");
                }
            }
        }
    });
}

#[test]
fn the_sunrise_wakes_the_backlight_and_rises_in_fine_steps() {
    let lightness = |light: f64| if light > 0.008_856 { 116.0 * light.cbrt() - 16.0 } else { 903.3 * light };
    let sunrise = scene("Sunrise");
    play(&BOARD, sunrise.start, |_, chips| assert!(chips[2].is_asleep()));
    play(&BOARD, sunrise.start + ms(2500), |_, chips| {
        // The RGBW lamp's red, and the backlight's blue
        for chip in &chips[1..3] {
            let levels: Vec<_> = changes(chip, 0, &sunrise).into_iter().map(lightness).collect();
            assert!(levels.len() > 10 && levels[0] <= 1.0, "{chip:?}: {levels:?}");
            assert!(levels.windows(2).all(|pair| (pair[1] - pair[0]).abs() <= 1.0), "{chip:?}: {levels:?}");
        }
    });
}

#[test]
fn the_alarm_covers_the_status_light_and_gives_it_back() {
    let alert = scene("Alert");
    play(&BOARD, alert.end, |_, chips| {
        let lit = |millis| [0, 1].map(|channel| chips[3].light_at(channel, alert.start + ms(millis)) > 0.5);
        assert_eq!([900, 2500, 4500].map(lit), [[false, true], [true, false], [false, true]]);
    });
}

#[test]
fn a_palette_lies_along_the_row_and_then_another_flows() {
    let start = scene("Palettes").start;
    play(&BOARD, start + ms(4000), |_, chips| {
        let rgb =
            |light: usize, at| [0, 1, 2].map(|part| chips[0].light_at(3 * light + part, start + ms(at)));
        // A sunset: the green fades from the amber end on, and the far end is violet.
        let greens = [0, 1, 2, 3, 4].map(|light| rgb(light, 600)[1]);
        assert!(greens.is_sorted_by(|a, b| a >= b) && greens[0] > 0.3, "{greens:?}");
        assert!(matches!(rgb(4, 600), [red, 0.0, blue] if blue > red && red > 0.0));
        // The ocean, which each light shows 200 ms after the one before.
        for light in 1..5 {
            let (here, before) = (rgb(light, 3600), rgb(light - 1, 3400));
            assert!(here[0] < 0.02 && here[2] > 0.2, "{here:?}");
            assert!(here.iter().zip(before).all(|(a, b)| (a - b).abs() < 0.04), "{here:?} {before:?}");
        }
    });
}

#[test]
fn the_wave_triples_its_speed_and_dims_without_stopping() {
    let start = scene("Tempo").start;
    play(&BOARD, start + ms(4000), |_, chips| {
        let red = |at| chips[0].light_at(0, start + ms(at));
        // One breath of 1,500 ms, and then breaths of 500 ms.
        assert!(red(750) > 0.9 && red(1750) > 0.9 && red(2250) > 0.9 && red(3750) > 0.6);
        assert!([1500, 2000, 2500, 3000].into_iter().all(|at| red(at) < 0.01));
        assert!((0.05..0.09).contains(&red(3250)), "L* 31 is 7 % of the light, not {}", red(3250));
    });
}

#[test]
fn darkening_leaves_nothing_of_any_scene() {
    let wires = Bus::new(400_000);
    let chips = BOARD.map(|(model, address)| wires.add(model, address));
    let (bus, mut state) = (Mutex::<NoopRawMutex, _>::new(wires.i2c()), State::new());
    let (show, mut runner) = pca_led_demo::new(&mut state, &bus).unwrap();
    let is_dark = || chips.iter().flat_map(Chip::lights).all(|light| light == 0.0);
    let script = async {
        for scene in SCENES {
            select(clock::sleep(ms(2600)), show.play_scene(scene, embassy_time::Instant::now())).await;
            assert!(!is_dark(), "{}", scene.name);
            show.darken();
            for _ in 0..100 {
                clock::sleep(ms(20)).await;
                assert!(is_dark(), "{}", scene.name);
            }
            wires.clear_log();
        }
        // The last scene lights the row in full, which a brightness left over from Tempo would not allow.
        select(
            clock::sleep(ms(1500)),
            show.play_scene(&SCENES[SCENES.len() - 1], embassy_time::Instant::now()),
        )
        .await;
        assert!(chips[0].history(0).iter().any(|&(_, light)| light > 0.99));
    };
    block_on(select(script, runner.run()));
}

#[test]
fn the_chips_blink_with_no_writes() {
    let start = scene("Hands off").start;
    let span = start + ms(100)..start + ms(3900);
    play(&BOARD, span.end, |bus, chips| {
        let mut transfers = bus.transfers().into_iter().filter(|transfer| span.contains(&transfer.start()));
        assert!(transfers.all(|transfer| transfer.is_read() || transfer.data().len() <= 1));
        for chip in [&chips[0], &chips[3], &chips[4]] {
            assert!(changes(chip, 0, &span).len() >= 7, "{chip:?}");
        }
    });
}

#[test]
fn any_chip_may_be_missing() {
    for missing in 0..BOARD.len() {
        let mut board = BOARD.to_vec();
        board.remove(missing);
        play(&board, ms(2000), |_, chips| assert!(chips.iter().all(was_lit), "without chip {missing}"));
    }
}

#[test]
fn scenes_are_named_as_they_play() {
    let tick = embassy_time::Duration::from_ticks(1);
    let mut start = LENGTH * 1000;
    for (index, scene) in SCENES.iter().enumerate() {
        assert_eq!([start, start + scene.length - tick].map(scene_at), [index; 2]);
        start += scene.length;
    }
}
