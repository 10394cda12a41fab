//! Whole states of a chip, between which a flush has every kind of write to make.

use pca_led::pca963x::{Broadcast, ChangeOn, Drive, Output};
use pca_led::pca9551::{self, Generator};
use pca_led::{AnyChip, Blink, Chip, Pca963x, Pca9551};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Scene {
    Dark,
    /// The first and the last channel, which a write reaches by rolling over.
    Ends,
    Dimmed,
    Blinking,
    Asleep,
    /// Other mode and address registers.
    SetUp,
}

pub(crate) const SCENES: [Scene; 6] =
    [Scene::Dark, Scene::Ends, Scene::Dimmed, Scene::Blinking, Scene::Asleep, Scene::SetUp];

pub(crate) trait Stage {
    fn stage(&mut self, scene: Scene);
}

impl Stage for Pca963x {
    fn stage(&mut self, scene: Scene) {
        let last = self.channels() - 1;
        for channel in 0..=last {
            let output = match (scene, channel % 4) {
                (Scene::Ends, _) if channel % last == 0 => Output::Pwm(100 + channel),
                (Scene::Dark | Scene::Ends, _) => Output::Pwm(0),
                (Scene::Dimmed | Scene::Blinking, 0) => Output::Group(200),
                (_, 1) => Output::On,
                (_, 2) => Output::Off,
                _ => Output::Pwm(10 + channel),
            };
            self.set_output(channel, output).unwrap();
        }
        if scene == Scene::Blinking {
            self.set_group_blink(Blink::from_millis(500, 375)).unwrap();
        } else {
            self.set_group_dimming(if scene == Scene::Dimmed { 32 } else { 255 });
        }
        self.set_asleep(scene == Scene::Asleep);
        let set_up = scene == Scene::SetUp;
        self.set_broadcast(Broadcast::SubCall2, set_up.then_some(0x55)).unwrap();
        self.set_drive(if set_up { Drive::TotemPole } else { Drive::OpenDrain }).unwrap();
        self.set_change_on(if set_up { ChangeOn::Ack } else { ChangeOn::Stop });
    }
}

impl Stage for Pca9551 {
    fn stage(&mut self, scene: Scene) {
        let (first, second) = match scene {
            Scene::Ends => ((2000, 1000), (500, 250)),
            Scene::Blinking => ((1000, 250), (1500, 750)),
            _ => ((1000, 500), (500, 250)),
        };
        self.set_generator(Generator::Blink0, Blink::from_millis(first.0, first.1)).unwrap();
        self.set_generator(Generator::Blink1, Blink::from_millis(second.0, second.1)).unwrap();
        for channel in 0..8 {
            let output = match (scene, channel) {
                (Scene::Ends, 7) | (Scene::Blinking, 0) => pca9551::Output::Blink(Generator::Blink0),
                (Scene::Blinking, 5) => pca9551::Output::Blink(Generator::Blink1),
                (Scene::Dimmed, 0..4) | (Scene::SetUp, _) => pca9551::Output::On,
                _ => pca9551::Output::Off,
            };
            self.set_output(channel, output).unwrap();
        }
    }
}

impl Stage for AnyChip {
    fn stage(&mut self, scene: Scene) {
        match self {
            Self::Pca963x(chip) => chip.stage(scene),
            Self::Pca9551(chip) => chip.stage(scene),
            _ => panic!("`AnyChip` has gained a model that these tests do not know: {self:?}"),
        }
    }
}
