//! Random scripts. The first choice of each list is the plainest, which a failure shrinks towards.

use core::ops::Range;

use pca_led_sim::Model;
use proptest::array::{uniform3, uniform4};
use proptest::collection::vec;
use proptest::option;
use proptest::prelude::{Just, Strategy, any, prop_oneof};
use proptest::sample::select;

use crate::script::{
    Action, Board, CHIPS, Chip, Command, Cue, Curve, Easing, Fixture, Key, Kind, LENGTH, LIGHTS, Led, Paint,
    Repeat, Script, Shape, Show, channels,
};

pub(crate) fn script() -> impl Strategy<Value = Script> {
    (vec(cue(), 1..40), board()).prop_map(|(cues, board)| Script { board, cues })
}

fn board() -> impl Strategy<Value = Board> {
    const MODELS: &[Model] =
        &[Model::Pca9633, Model::Pca9632, Model::Pca9634, Model::Pca9635, Model::Pca9551];
    const KINDS: &[Kind] = &[
        Kind::Single,
        Kind::Single,
        Kind::Rgb,
        Kind::Rgb,
        Kind::Rgbw,
        Kind::Rgba,
        Kind::WarmCold([2700, 6500]),
        Kind::WarmCold([2000, 10_000]),
    ];
    let chip = (select(MODELS), rarely())
        .prop_map(|(model, fine)| Chip { model, fine: fine && model != Model::Pca9551 });
    let led = (prop_oneof![Just(255), 1..=255_u8], 1..60_u16);
    let light = (select(KINDS), select(&[0, 0, 0, 1, 2, 3][..]), rarely(), uniform4(led));
    let speeds = (select(&[400_000, 1_000_000, 100_000][..]), select(&[100, 100, 0, 1000, 60, 25][..]));
    let settings = (option::weighted(0.3, 0..150_u32), select(&[2000, 100][..]), 0..1000_u32);
    (uniform4(chip), uniform4(light), speeds, settings).prop_map(
        |(chips, lights, (hertz, rate), settings)| {
            let mut used = [0; CHIPS];
            let lights = lights.map(|(kind, home, scattered, leds)| {
                let leds = leds[..led_count(kind)].iter().enumerate().map(|(place, &(gain, milliamps))| {
                    let first = home + if scattered { place } else { 0 };
                    let mut candidates = (first..).map(|chip| chip % CHIPS);
                    let chip = candidates.find(|&chip| used[chip] < channels(chips[chip].model)).unwrap();
                    used[chip] += 1;
                    // Five is coprime to every count of channels, so this visits each once.
                    Led { chip, channel: used[chip] * 5 % channels(chips[chip].model), gain, milliamps }
                });
                Fixture { kind, leds: leds.collect() }
            });
            let (spare, sleep_delay, offset) = settings;
            let budget = spare.map(|spare| spare + least_budget(&chips, &lights));
            let has_pca9551 = chips.iter().any(|chip| chip.model == Model::Pca9551);
            let bus_hertz = if has_pca9551 { hertz.min(400_000) } else { hertz };
            Board {
                chips,
                lights,
                bus_hertz,
                frame_rate: (rate != 0).then_some(rate),
                budget,
                sleep_delay,
                offset,
            }
        },
    )
}

fn led_count(kind: Kind) -> usize {
    match kind {
        Kind::Single => 1,
        Kind::WarmCold(_) => 2,
        Kind::Rgb => 3,
        Kind::Rgbw | Kind::Rgba => 4,
    }
}

/// The milliamps in which the lowest step of every channel fits.
fn least_budget(chips: &[Chip], lights: &[Fixture]) -> u32 {
    let steps = |led: &Led| if chips[led.chip].model == Model::Pca9551 { 256 } else { 1 };
    lights.iter().flat_map(|light| &light.leds).map(|led| u32::from(led.milliamps) * steps(led)).sum::<u32>()
        / 256
        + 1
}

fn cue() -> impl Strategy<Value = Cue> {
    // Half of the commands come in clusters.
    let at = prop_oneof![0..LENGTH, (0..LENGTH / 250, 0..3_u32).prop_map(|(beat, late)| 250 * beat + late)];
    let resends = prop_oneof![9 => Just((1, 1)), 1 => (2..100_u32, select(&[20, 1, 7, 130][..]))];
    (at, resends, command()).prop_map(|(at, (times, every), command)| Cue { at, times, every, command })
}

fn command() -> impl Strategy<Value = Command> {
    let step = 30..400_u32;
    prop_oneof![
        30 => (0..LIGHTS, action()).prop_map(|(light, action)| Command::Light(light, action)),
        2 => vec((0..LIGHTS, action()), 1..4).prop_map(Command::Together),
        1 => brightness().prop_map(Command::Brightness),
        1 => (strip(), uniform4(paint())).prop_map(|(strip, paints)| Command::Set(strip, paints)),
        2 => (strip(), show(), prop_oneof![Just(0), 1..300_u32])
            .prop_map(|(strip, show, offset)| Command::Stagger(strip, show, offset)),
        1 => (strip(), paint(), step).prop_map(|(strip, paint, step)| Command::Chase(strip, paint, step)),
        1 => (strip(), paint(), period()).prop_map(|(strip, paint, period)| Command::Wave(strip, paint, period)),
    ]
}

fn action() -> impl Strategy<Value = Action> {
    let layer = || select(&[0, 0, 0, 0, 1, 2][..]);
    prop_oneof![
        14 => (layer(), show()).prop_map(|(layer, show)| Action::Play { layer, show }),
        1 => (0..LIGHTS, show()).prop_map(|(leader, show)| Action::PlayInStep { leader, show }),
        3 => layer().prop_map(|layer| Action::End { layer }),
        3 => (1..3_usize).prop_map(|layer| Action::End { layer }),
        1 => Just(Action::Pause),
        1 => Just(Action::Resume),
        1 => any::<bool>().prop_map(Action::SetOn),
        1 => brightness().prop_map(Action::Brightness),
    ]
}

fn show() -> impl Strategy<Value = Show> {
    let repeat = prop_oneof![4 => Just(None), 2 => (1..5_u16).prop_map(|count| Some(Repeat::Times(count))), 1 => Just(Some(Repeat::Forever))];
    let delay = prop_oneof![4 => Just(0), 1 => 1..600_u32];
    (shape(), repeat, delay, rarely()).prop_map(|(shape, repeat, delay, in_software)| {
        let repeat = match shape {
            Shape::Solid(_) => Repeat::Forever,
            Shape::Fade(..) | Shape::Flash(..) | Shape::Pattern(_) | Shape::Custom(_) => {
                repeat.unwrap_or(Repeat::Times(1))
            }
            _ => repeat.unwrap_or(Repeat::Forever),
        };
        Show { shape, repeat, delay, in_software }
    })
}

fn shape() -> impl Strategy<Value = Shape> {
    // Most of these periods are ones that a chip can make.
    let blink_period = prop_oneof![3 => select(&[500, 250, 1000, 6000][..]), 1 => 80..1000_u32];
    let key = (paint(), prop_oneof![9 => 30..500_u32, 1 => Just(0)], option::of(curve()));
    let keys = (30..500_u32, vec(key, 1..5), rarely()).prop_map(|(first_length, keys, one_color)| {
        let mut keys: Vec<_> =
            keys.into_iter().map(|(paint, length, curve)| Key(paint, length, curve)).collect();
        keys[0].1 = first_length;
        let first_paint = keys[0].0;
        keys.iter_mut().filter(|_| one_color).for_each(|key| key.0 = first_paint);
        keys
    });
    prop_oneof![
        2 => paint().prop_map(Shape::Solid),
        4 => (paint(), length(), curve()).prop_map(|(paint, length, curve)| Shape::Fade(paint, length, curve)),
        1 => (paint(), period(), easing()).prop_map(|(paint, period, easing)| Shape::Breathe(paint, period, easing)),
        1 => (paint(), period()).prop_map(|(paint, period)| Shape::Heartbeat(paint, period)),
        1 => period().prop_map(Shape::Rainbow),
        4 => (paint(), blink_period, prop_oneof![10..60_u32, select(&[125, 250, 500][..])])
            .prop_map(|(paint, period, lit)| Shape::Blink { paint, period, lit }),
        2 => (paint(), prop_oneof![30..500_u32, 4..30_u32]).prop_map(|(paint, length)| Shape::Flash(paint, length)),
        1 => (paint(), 1..4_u8).prop_map(|(paint, count)| Shape::Code(paint, count)),
        // Morse keeps its colour as sRGB bytes, which is exact at the full level.
        1 => (paint(), select(&["E", "SOS", "A T"][..]), 30..100_u32)
            .prop_map(|(paint, text, dot)| Shape::Morse(Paint(paint.0, 255), text, dot)),
        3 => keys.prop_map(Shape::Pattern),
        1 => length().prop_map(Shape::Custom),
    ]
}

fn paint() -> impl Strategy<Value = Paint> {
    let tint =
        (uniform3(select(&[255, 0, 0, 60, 128, 191, 230][..])), 0..3_usize).prop_map(|(mut rgb, full)| {
            rgb[full] = 255;
            rgb
        });
    // No level is just twice another, which is where a step changes between on and off.
    let level = select(&[255, 255, 255, 0, 0, 230, 180, 128, 100, 60, 25, 10, 3, 1][..]);
    (prop_oneof![1 => Just([255; 3]), 3 => tint], level)
        .prop_map(|(rgb, level)| if level == 0 { Paint([255; 3], 0) } else { Paint(rgb, level) })
}

fn curve() -> impl Strategy<Value = Curve> {
    prop_oneof![2 => easing().prop_map(Curve::Straight), 1 => easing().prop_map(Curve::RoundHue)]
}

fn easing() -> impl Strategy<Value = Easing> {
    select(&[Easing::Linear, Easing::Linear, Easing::In, Easing::Out, Easing::InOut][..])
}

fn length() -> impl Strategy<Value = u32> {
    prop_oneof![6 => 30..1500_u32, 1 => 5..30_u32, 1 => 1500..100_000_u32]
}

/// A multiple of 16, so that every part of a cycle is a whole number of milliseconds.
fn period() -> impl Strategy<Value = u32> {
    prop_oneof![6 => 12..125_u32, 1 => 125..2000_u32].prop_map(|sixteenth| 16 * sixteenth)
}

fn brightness() -> impl Strategy<Value = u8> {
    prop_oneof![2 => Just(255), 4 => any::<u8>(), 1 => 0..2_u8]
}

fn strip() -> impl Strategy<Value = Range<usize>> {
    (0..LIGHTS, 1..=LIGHTS).prop_map(|(first, count)| first..LIGHTS.min(first + count))
}

fn rarely() -> impl Strategy<Value = bool> {
    proptest::bool::weighted(0.2)
}
