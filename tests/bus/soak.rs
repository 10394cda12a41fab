//! Random commands and faults. After each storm, every light has to be right within 2 s.
//!
//! `SOAK_MINUTES` sets the virtual time for each kind of bus, and `SOAK_SEED` picks another run.

use core::time::Duration;

use pca_led_effects::{Color, Effect, Priority};
use pca_led_sim::{Fault, Model, clock};
use proptest::prelude::Rng;
use proptest::test_runner::{RngAlgorithm, TestRng};

use crate::common::{dip_power, ms};
use crate::rig::{Part, Rig, Want, since, span};
use crate::wires::Kind;

const BOARD: [Part; 8] = [
    (Model::Pca9635, 0x10, Some(0x71)),
    (Model::Pca9635, 0x11, Some(0x71)),
    (Model::Pca9634, 0x20, None),
    (Model::Pca9633, 0x21, Some(0x72)),
    (Model::Pca9632, 0x60, Some(0x72)),
    (Model::Pca9551, 0x64, None),
    (Model::Pca9632, 0x61, None),
    (Model::Pca9633, 0x62, None),
];
/// The chips from here on have fine dimming, so they cannot blink by themselves.
const FINE: usize = 6;

struct Soak {
    rig: Rig,
    random: TestRng,
    commands: u64,
    faults: u64,
}

impl Soak {
    fn below(&mut self, limit: usize) -> usize {
        self.random.next_u32() as usize % limit
    }

    /// Commands one light, one chip, or a chip and the next alike.
    fn command(&mut self) {
        let first = self.below(BOARD.len());
        let chips = first..(first + 1 + self.below(2)).min(BOARD.len());
        let only = (self.below(2) == 0).then(|| self.below(16));
        let level = if self.below(3) == 0 { 0 } else { 20 + self.below(236) as u8 };
        let (what, time) = (self.below(6), span(self.below(400) as u64));
        for chip in chips {
            let count = self.rig.lights[chip].len();
            for channel in (0..count).filter(|&channel| only.is_none_or(|only| only % count == channel)) {
                let light = self.rig.lights[chip][channel];
                match what {
                    0 if chip < FINE && level != 0 => self.rig.show(chip, channel, Want::Blink(level)),
                    1 => _ = light.alert(Priority::High, Effect::flash(Color::WHITE, time)),
                    2 | 3 => {
                        light.fade_to(Color::level(level), time);
                        self.rig.wants[chip][channel] = Want::Steady(level);
                    }
                    _ => self.rig.show(chip, channel, Want::Steady(level)),
                }
            }
        }
        self.commands += 1;
    }

    fn fault(&mut self) {
        let (chip, byte, stretch) = (self.below(BOARD.len()), self.below(60), self.below(80));
        let (what, chip) = (self.below(12), self.rig.chips[chip].clone());
        match what {
            0 => self.rig.bus.inject(byte, Fault::Nack),
            1 => self.rig.bus.inject(byte, Fault::ArbitrationLoss),
            2 => self.rig.bus.inject(byte, Fault::BusError),
            3 => self.rig.bus.inject(byte, Fault::Stretch(ms(stretch as u64))),
            4 => chip.unplug(),
            5 => chip.power_off(),
            6 => dip_power(&chip),
            7 => chip.stick_sda(),
            8 => self.rig.restart(|_| {}),
            _ => {
                chip.plug();
                return chip.power_on();
            }
        }
        self.faults += 1;
    }

    /// Gives the time that the lights took to come right after it.
    fn storm(&mut self) -> Duration {
        for _ in 0..self.below(60) {
            if self.below(3) == 0 {
                self.fault();
            } else {
                self.command();
            }
            // Many pauses are short enough to end in the middle of a transfer.
            let longest = [300, 3000, 50_000, 600_000][self.below(4)];
            let pause = Duration::from_micros(self.below(longest) as u64);
            self.rig.tasks.run_for(pause);
        }
        self.rig.bus.clear_faults();
        for chip in &self.rig.chips {
            chip.plug();
            chip.power_on();
        }
        let (start, mut last_wrong) = (clock::now(), Duration::ZERO);
        while since(start) < ms(2000) {
            self.rig.run(20);
            if !self.rig.is_well() {
                last_wrong = since(start);
            }
        }
        last_wrong
    }
}

fn setting(name: &str, default: u64) -> u64 {
    std::env::var(name).map_or(default, |value| value.parse().expect("a whole number"))
}

fn soak(kind: Kind) {
    let (minutes, seed) = (setting("SOAK_MINUTES", 5), setting("SOAK_SEED", 1));
    let mut rig = Rig::new::<8, 64>(kind, 400_000, BOARD);
    rig.restart(|runner| {
        BOARD[FINE..].iter().for_each(|&(_, address, _)| runner.enable_fine_dimming(address).unwrap());
        runner.set_sleep_delay(Some(span(300)));
    });
    if kind == Kind::Hardware {
        rig.add_line_freer();
    }
    let random = TestRng::from_seed(RngAlgorithm::ChaCha, &seed.to_le_bytes().repeat(4));
    let mut soak = Soak { rig, random, commands: 0, faults: 0 };
    let (mut storms, mut worst) = (0, Duration::ZERO);
    while clock::now() < ms(60_000 * minutes) {
        let limit = [None, Some(20), Some(60)][soak.below(3)];
        soak.rig.restart(|runner| runner.set_hold_limit(limit));
        worst = worst.max(soak.storm());
        soak.rig.assert_well(format_args!("seed {seed}, storm {storms}"));
        soak.rig.bus.clear_log();
        storms += 1;
    }
    let (commands, faults, bytes) = (soak.commands, soak.faults, soak.rig.bus.bytes());
    println!(
        "{kind:?}: {storms} storms, {commands} commands, {faults} faults, {bytes} bytes, right in {worst:?}"
    );
}

#[test]
fn random_commands_and_faults_end_in_the_right_light_on_a_hardware_controller() {
    soak(Kind::Hardware);
}

#[test]
fn random_commands_and_faults_end_in_the_right_light_with_one_stop() {
    soak(Kind::OneStop);
}
