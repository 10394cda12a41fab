//! Holds each LED to the duties that the model has given it lately.

use std::collections::VecDeque;

use pca_led_sim::Model;

use crate::common::standards::luminance;
use crate::ideal::color::largest;
use crate::ideal::{Blinking, Ideal, is_nearly_black};
use crate::real::Shown;
use crate::script::{Board, Chip, LIGHTS, Led};

/// A step of 8-bit PWM.
const STEP: f64 = 1.0 / 256.0;

/// What one LED should give, before the budget.
#[derive(Clone, Copy, Debug, Default)]
struct Wanted {
    low: f64,
    high: f64,
    /// It is among the brightest of a lit light, and so keeps its lowest step.
    keeps_a_step: bool,
    /// It may be in the dark part of a blink on the chip.
    blinks: bool,
}

impl Wanted {
    fn or(self, other: Self) -> Self {
        Self {
            low: self.low.min(other.low),
            high: self.high.max(other.high),
            keeps_a_step: self.keeps_a_step && other.keeps_a_step,
            blinks: self.blinks || other.blinks,
        }
    }
}

struct Sample {
    time: f64,
    moving: bool,
    leds: [Wanted; 4],
}

pub(crate) struct Judge<'a> {
    board: &'a Board,
    /// For each light, from the oldest on.
    samples: [VecDeque<Sample>; LIGHTS],
}

impl<'a> Judge<'a> {
    pub(crate) fn new(board: &'a Board) -> Self {
        let dark = || Sample { time: 0.0, moving: false, leds: [Wanted::default(); 4] };
        Self { board, samples: core::array::from_fn(|_| VecDeque::from([dark()])) }
    }

    /// Takes a sample of the model.
    pub(crate) fn expect(&mut self, time: f64, ideal: &Ideal<'_>) {
        for (light, fixture) in self.board.lights.iter().enumerate() {
            let (look, blinking) = (ideal.look(light, time), ideal.blinking(light, time.floor()));
            let color = look.color.dim(ideal.brightness(light));
            let shares = color.shares(fixture.kind);
            let mut leds = [Wanted::default(); 4];
            for ((wanted, led), share) in leds.iter_mut().zip(&fixture.leds).zip(shares) {
                // Half of the brightest share is the limit, and rounding decides right beside it.
                let part = share / largest(&shares);
                let surely_lit = !color.is_black() && !is_nearly_black(look.color) && part > 0.51;
                let (low, high) = if self.is_on_off(led) {
                    (f64::from(look.on && surely_lit), f64::from(look.on && !color.is_black() && part > 0.49))
                } else {
                    let duty = share * f64::from(led.gain) / 255.0 * luminance(100.0 * color.level);
                    (duty, if color.is_black() { 0.0 } else { duty.max(f64::MIN_POSITIVE) })
                };
                let low = if blinking == Blinking::Unsettled { 0.0 } else { low };
                let keeps_a_step = surely_lit && !self.is_on_off(led);
                *wanted = Wanted { low, high, keeps_a_step, blinks: blinking != Blinking::No };
            }
            self.samples[light].push_back(Sample { time, moving: look.moving, leds });
        }
    }

    /// Judges the millisecond that began at `now`.
    pub(crate) fn check(&mut self, now: f64, ideal: &Ideal<'_>, shown: &Shown) -> Result<(), String> {
        let wanted: [_; LIGHTS] = core::array::from_fn(|light| self.lately(light, now, ideal));
        let [least, most] = self.factors(&wanted);
        for (light, fixture) in self.board.lights.iter().enumerate() {
            for (place, led) in fixture.leds.iter().enumerate() {
                let (wanted, chip) = (wanted[light][place], self.board.chips[led.chip]);
                let (low, high) = if self.is_on_off(led) {
                    (wanted.low, wanted.high)
                } else {
                    let (low, high) = ((wanted.low * least).min(1.0 - STEP), wanted.high * most);
                    // A budget rounds down, and so takes half a step more. Black is exact.
                    let steps_down = if self.board.budget.is_some() { 1.5 } else { 1.0 };
                    let lowest = if wanted.keeps_a_step { step(chip, 0.0) } else { 0.0 };
                    let slack = if wanted.high > 0.0 { step(chip, high) } else { 0.0 };
                    ((low - steps_down * step(chip, low)).max(lowest), high + slack)
                };
                let is_right = |duty: f64| (low..=high).contains(&duty) || (wanted.blinks && duty <= 0.0);
                if let Some(duty) = shown[light][place].into_iter().find(|&duty| !is_right(duty)) {
                    let [duty, low, high] = [duty, low, high].map(|duty| 256.0 * duty);
                    return Err(format!(
                        "LED {place} of light {light} shows {duty:.3}, and not {low:.3} to {high:.3}"
                    ));
                }
            }
        }
        Ok(())
    }

    /// All that a light may still be showing. A sample of a fade lasts a frame longer than any other.
    fn lately(&mut self, light: usize, now: f64, ideal: &Ideal<'_>) -> [Wanted; 4] {
        let (longest, shortest) = (self.board.latency() + self.board.frame(), ideal.latency(light));
        let samples = &mut self.samples[light];
        while samples[0].time < now - longest {
            samples.pop_front();
        }
        let is_fresh =
            |sample: &&Sample| sample.moving || self.board.budget.is_some() || sample.time >= now - shortest;
        let fresh = samples.iter().filter(is_fresh).map(|sample| sample.leds);
        fresh.reduce(|all, one| [0, 1, 2, 3].map(|place| all[place].or(one[place]))).unwrap()
    }

    /// The least and the most that the budget may multiply each duty by.
    fn factors(&self, wanted: &[[Wanted; 4]; LIGHTS]) -> [f64; 2] {
        let Some(budget) = self.board.budget.map(f64::from) else { return [1.0; 2] };
        let milliamps = |on_off: bool, duty: fn(&Wanted) -> f64| -> f64 {
            let leds = self
                .board
                .lights
                .iter()
                .zip(wanted)
                .flat_map(|(fixture, wanted)| fixture.leds.iter().zip(wanted));
            let leds = leds.filter(|(led, _)| self.is_on_off(led) == on_off);
            leds.map(|(led, wanted)| f64::from(led.milliamps) * duty(wanted)).sum()
        };
        let lowest_steps = milliamps(false, |wanted| if wanted.high > 0.0 { STEP } else { 0.0 });
        let least =
            (budget - milliamps(true, |led| led.high) - lowest_steps) / milliamps(false, |led| led.high);
        let most = (budget - milliamps(true, |led| led.low)) / milliamps(false, |led| led.low);
        [least.min(1.0), most.min(1.0)]
    }

    fn is_on_off(&self, led: &Led) -> bool {
        self.board.chips[led.chip].model == Model::Pca9551
    }
}

/// The size of a chip's steps near a duty.
fn step(chip: Chip, duty: f64) -> f64 {
    let (fine_step, fine_range) = if chip.model == Model::Pca9632 { (64.0, 15.0) } else { (40.0, 39.0) };
    if chip.fine && duty < fine_range * STEP { fine_step / 65536.0 } else { STEP }
}
