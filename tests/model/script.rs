//! A board and what is done to it, as plain data. Times are milliseconds.

use core::fmt;
use core::ops::Range;

use pca_led_sim::Model;

pub(crate) const CHIPS: usize = 4;
pub(crate) const LIGHTS: usize = 4;
/// How long a script plays.
pub(crate) const LENGTH: u32 = 4000;

#[derive(Clone, Debug)]
pub(crate) struct Script {
    pub(crate) board: Board,
    pub(crate) cues: Vec<Cue>,
}

impl Script {
    pub(crate) fn commands_at(&self, millis: u32) -> impl Iterator<Item = &Command> {
        let is_due = move |cue: &&Cue| {
            millis
                .checked_sub(cue.at)
                .is_some_and(|since| since % cue.every == 0 && since / cue.every < cue.times)
        };
        self.cues.iter().filter(is_due).map(|cue| &cue.command)
    }
}

impl fmt::Display for Script {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        writeln!(f, "{:?}", self.board)?;
        self.cues.iter().try_for_each(|cue| writeln!(f, "{cue:?}"))
    }
}

#[derive(Clone, Debug)]
pub(crate) struct Board {
    pub(crate) chips: [Chip; CHIPS],
    pub(crate) lights: [Fixture; LIGHTS],
    pub(crate) bus_hertz: u32,
    pub(crate) frame_rate: Option<u32>,
    pub(crate) budget: Option<u32>,
    pub(crate) sleep_delay: u32,
    /// How many microseconds after a whole millisecond of the clock the script starts.
    pub(crate) offset: u32,
}

impl Board {
    /// The time between two frames of a fade.
    pub(crate) fn frame(&self) -> f64 {
        self.frame_rate.map_or(1.0, |rate| 1e3 / f64::from(rate))
    }

    /// The longest that a change may take to get to a chip: the frame that is on the wire, its own, and waking.
    pub(crate) fn latency(&self) -> f64 {
        let bytes: usize = self.chips.iter().map(|chip| channels(chip.model) + 8).sum();
        2.0 * 9e3 * bytes as f64 / f64::from(self.bus_hertz) + 1.0
    }
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Chip {
    pub(crate) model: Model,
    pub(crate) fine: bool,
}

pub(crate) fn channels(model: Model) -> usize {
    match model {
        Model::Pca9635 => 16,
        Model::Pca9634 | Model::Pca9551 => 8,
        _ => 4,
    }
}

#[derive(Clone, Debug)]
pub(crate) struct Fixture {
    pub(crate) kind: Kind,
    pub(crate) leds: Vec<Led>,
}

#[derive(Clone, Copy, Debug)]
pub(crate) enum Kind {
    Single,
    Rgb,
    Rgbw,
    Rgba,
    WarmCold([u16; 2]),
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Led {
    pub(crate) chip: usize,
    pub(crate) channel: usize,
    pub(crate) gain: u8,
    pub(crate) milliamps: u16,
}

/// A command that is sent `times` times.
#[derive(Clone, Debug)]
pub(crate) struct Cue {
    pub(crate) at: u32,
    pub(crate) times: u32,
    pub(crate) every: u32,
    pub(crate) command: Command,
}

#[derive(Clone, Debug)]
pub(crate) enum Command {
    Light(usize, Action),
    Together(Vec<(usize, Action)>),
    Brightness(u8),
    Set(Range<usize>, [Paint; LIGHTS]),
    Stagger(Range<usize>, Show, u32),
    Chase(Range<usize>, Paint, u32),
    Wave(Range<usize>, Paint, u32),
}

/// Layer 0 is the base effect, 1 the low alert and 2 the high one.
#[derive(Clone, Debug)]
pub(crate) enum Action {
    Play { layer: usize, show: Show },
    PlayInStep { leader: usize, show: Show },
    End { layer: usize },
    Pause,
    Resume,
    SetOn(bool),
    Brightness(u8),
}

/// An effect.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Show {
    pub(crate) shape: Shape,
    pub(crate) repeat: Repeat,
    pub(crate) delay: u32,
    pub(crate) in_software: bool,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Repeat {
    Times(u16),
    Forever,
}

#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Shape {
    Solid(Paint),
    Fade(Paint, u32, Curve),
    Breathe(Paint, u32, Easing),
    Heartbeat(Paint, u32),
    Rainbow(u32),
    Blink {
        paint: Paint,
        period: u32,
        lit: u32,
    },
    Flash(Paint, u32),
    Code(Paint, u8),
    Morse(Paint, &'static str, u32),
    Pattern(Vec<Key>),
    /// A function that mixes blue into the starting colour, by a 255th more every 4 ms, and wraps.
    Custom(u32),
}

/// sRGB bytes, of which the largest is 255, and a level.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Paint(pub(crate) [u8; 3], pub(crate) u8);

/// A keyframe, which holds unless it has a curve.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Key(pub(crate) Paint, pub(crate) u32, pub(crate) Option<Curve>);

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Curve {
    Straight(Easing),
    RoundHue(Easing),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Easing {
    Linear,
    In,
    Out,
    InOut,
}
