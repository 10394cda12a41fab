//! The `five_fades` job on our engine, with any number of PCA9635 from 0x20 on and five RGB lights on each.

use defmt::{info, unwrap};
use embassy_sync::{blocking_mutex::raw::NoopRawMutex, mutex::Mutex};
use embassy_time::Duration;
use pca_led::pca963x::{Model, Pca963x, Wiring};
use pca_led_effects::{Color, Effect, Keyframe, Layout, State};

use crate::{LIGHTS, STEP_MS, WHEEL};

const FIRST_ADDRESS: u8 = 0x20;

const fn color(index: usize) -> Color {
    let [red, green, blue] = WHEEL[index % LIGHTS];
    Color::rgb(red, green, blue)
}

const fn step(index: usize) -> Keyframe {
    Keyframe::fade(color(index), Duration::from_millis(STEP_MS as u64))
}

/// Each five in a row go once round the wheel.
static STEPS: [Keyframe; 9] =
    [step(1), step(2), step(3), step(4), step(5), step(6), step(7), step(8), step(9)];

/// Fades the first `moving` lights round the wheel, while the others rest, lit. Every setting is the default.
///
/// # Panics
///
/// If there are more than five lights a chip.
pub async fn run<const CHIPS: usize, const ALL_LIGHTS: usize>(moving: usize) -> ! {
    let address = |chip: usize| FIRST_ADDRESS + chip as u8;
    let bus = Mutex::<NoopRawMutex, _>::new(board::plain_bus());
    let chips = core::array::from_fn(|n| unwrap!(Pca963x::new(Model::Pca9635, address(n), Wiring::Direct)));
    let layouts = core::array::from_fn(|n| {
        Layout::rgb(address(n / LIGHTS), [0, 1, 2].map(|part| (n % LIGHTS * 3) as u8 + part))
    });
    let mut state = State::<CHIPS, ALL_LIGHTS>::new();
    let (lights, mut runner) = unwrap!(pca_led_effects::new(&mut state, &bus, chips, &layouts));

    for (n, light) in lights.iter().enumerate() {
        light.set(color(n));
        if n < moving {
            light.play(Effect::pattern(&STEPS[n % LIGHTS..][..LIGHTS]).forever());
        }
    }
    info!("fading {=usize} of {=usize} lights", moving, ALL_LIGHTS);
    runner.run().await
}
