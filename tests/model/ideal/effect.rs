//! An effect, written out as the list of all its steps.

use super::color::{BLACK, BLUE, Color};
use crate::script::{Curve, Easing, Key, LENGTH, Repeat, Shape, Show};

/// What a light shows at one instant.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Look {
    pub(crate) color: Color,
    /// Whether an on/off channel may show the colour.
    pub(crate) on: bool,
    /// Whether it is part of a fade, which is shown only at the frame rate.
    pub(crate) moving: bool,
}

impl From<Color> for Look {
    fn from(color: Color) -> Self {
        Self { color, on: true, moving: false }
    }
}

#[derive(Clone, Copy, Debug)]
pub(crate) enum Path {
    Jump,
    Fade(Curve),
    /// Once round the wheel, which in the first round blends in.
    Rainbow {
        first: bool,
    },
    Custom,
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Step {
    pub(crate) start: f64,
    pub(crate) length: f64,
    pub(crate) from: Color,
    pub(crate) to: Color,
    pub(crate) path: Path,
    /// Whether an on/off channel is on before half-way, and after.
    on: [bool; 2],
}

impl Step {
    pub(crate) fn end(&self) -> f64 {
        self.start + self.length
    }

    pub(crate) fn look(&self, elapsed: f64) -> Look {
        let (from, to, time) = (self.from, self.to, elapsed - self.start);
        let mut progress = time / self.length;
        if let Path::Fade(Curve::Straight(easing) | Curve::RoundHue(easing)) = self.path {
            progress = ease(easing, progress);
        }
        let color = match self.path {
            Path::Jump => return Look { color: to, on: self.on[1], moving: false },
            Path::Fade(Curve::Straight(_)) => from.mix(to, progress),
            Path::Fade(Curve::RoundHue(_)) => from.mix_round_hue(to, progress),
            Path::Rainbow { first } => {
                let lead_in = if first { (8.0 * progress).min(1.0) } else { 1.0 };
                from.mix(Color::from_hue(360.0 * progress, 1.0, 1.0), lead_in)
            }
            Path::Custom => from.mix(BLUE, (time / 4.0).floor() % 256.0 / 255.0),
        };
        Look { color, on: self.on[usize::from(progress >= 0.5)], moving: true }
    }
}

fn ease(easing: Easing, t: f64) -> f64 {
    match easing {
        Easing::Linear => t,
        Easing::In => t * t,
        Easing::Out => 1.0 - (1.0 - t).powi(2),
        Easing::InOut if t < 0.5 => 2.0 * t * t,
        Easing::InOut => 1.0 - 2.0 * (1.0 - t).powi(2),
    }
}

/// The steps of an effect that starts from `from`, as far as any script can get.
pub(crate) fn steps(show: &Show, from: Color) -> Vec<Step> {
    let rounds = match show.repeat {
        Repeat::Times(count) => u32::from(count),
        Repeat::Forever => u32::MAX,
    };
    let mut steps: Vec<Step> = Vec::new();
    // Where the step before has left the light.
    let (mut time, mut color, mut on) = (0.0, from, !from.is_black());
    for round in 0..rounds {
        let mut moves = one_round(&show.shape, round == 0);
        let last_round = round + 1 == rounds;
        if is_flash(show) && !last_round {
            let gap = if moves[0].0.is_black() { from } else { BLACK };
            moves.push((gap, moves.iter().map(|(_, length, _)| length).sum(), Path::Jump));
        }
        if is_fade(show) || matches!(show.shape, Shape::Custom(_)) {
            (color, on) = (from, !from.is_black());
        }
        for (index, &(to, length, path)) in moves.iter().enumerate() {
            let halves = match show.shape {
                Shape::Breathe(..) => [index == 1, index == 0],
                Shape::Pattern(_) if last_round && index + 1 == moves.len() => [on, !to.is_black()],
                Shape::Pattern(_) | Shape::Heartbeat(..) => [on, counts_as_on(color, to, path, on)],
                _ => [true; 2],
            };
            steps.push(Step { start: time, length, from: color, to, path, on: halves });
            (time, color, on) = (time + length, to, halves[1]);
        }
        if time > f64::from(2 * LENGTH) {
            break;
        }
    }
    steps
}

/// Whether each round starts from the starting colour, and sending it again changes nothing.
pub(crate) fn is_fade(show: &Show) -> bool {
    matches!(show.shape, Shape::Fade(..)) || of_one_color(show).is_some_and(|Key(.., curve)| curve.is_some())
}

/// Whether two rounds have a gap between them.
fn is_flash(show: &Show) -> bool {
    matches!(show.shape, Shape::Flash(..)) || of_one_color(show).is_some_and(|Key(.., curve)| curve.is_none())
}

/// The first key of a pattern that has one colour and a counted repeat.
fn of_one_color(show: &Show) -> Option<Key> {
    let (Shape::Pattern(keys), Repeat::Times(_)) = (&show.shape, show.repeat) else { return None };
    keys.iter().all(|key| key.0 == keys[0].0).then_some(keys[0])
}

/// What an on/off channel makes of a step of a pattern.
fn counts_as_on(from: Color, to: Color, path: Path, before: bool) -> bool {
    let one_tint = (0..3).all(|part| (from.tint[part] - to.tint[part]).abs() < 1e-9);
    if to.is_black() {
        false
    } else if matches!(path, Path::Jump) && !one_tint {
        true
    } else {
        to.level >= 2.0 * from.level || (to.level > from.level / 2.0 && before)
    }
}

/// Where each step of a round goes, in how long, and how.
fn one_round(shape: &Shape, first: bool) -> Vec<(Color, f64, Path)> {
    let hold = |color: Color, length: u32| (color, f64::from(length), Path::Jump);
    let fade =
        |color: Color, length: u32, easing| (color, f64::from(length), Path::Fade(Curve::Straight(easing)));
    match *shape {
        Shape::Solid(paint) => vec![(paint.into(), f64::INFINITY, Path::Jump)],
        Shape::Fade(paint, length, curve) => vec![(paint.into(), length.into(), Path::Fade(curve))],
        Shape::Breathe(paint, period, easing) => {
            vec![fade(paint.into(), period / 2, easing), fade(BLACK, period / 2, easing)]
        }
        Shape::Heartbeat(paint, period) => {
            let (color, unit) = (Color::from(paint), period / 16);
            vec![
                fade(color, unit, Easing::Out),
                fade(color.dim(40.0 / 255.0), 2 * unit, Easing::Linear),
                fade(color.dim(190.0 / 255.0), unit, Easing::Out),
                fade(BLACK, 4 * unit, Easing::Out),
                hold(BLACK, 8 * unit),
            ]
        }
        Shape::Rainbow(period) => vec![(BLACK, period.into(), Path::Rainbow { first })],
        Shape::Blink { paint, period, lit } => {
            vec![hold(paint.into(), lit.min(period)), hold(BLACK, period.saturating_sub(lit))]
        }
        Shape::Flash(paint, length) => vec![hold(paint.into(), length)],
        Shape::Code(paint, count) => {
            let flashes = (0..count).flat_map(|_| [hold(paint.into(), 200), hold(BLACK, 300)]);
            flashes.chain([hold(BLACK, 1500)]).collect()
        }
        Shape::Morse(paint, text, dot) => {
            // A dot's time for each character. Letters are three apart, and words and rounds seven.
            let keying = match text {
                "E" => "=_______",
                "SOS" => "=_=_=___===_===_===___=_=_=_______",
                "A T" => "=_===_______===_______",
                _ => unreachable!("no keying for {text}"),
            };
            keying.chars().map(|key| hold(if key == '=' { paint.into() } else { BLACK }, dot)).collect()
        }
        Shape::Pattern(ref keys) => {
            let step = |&Key(paint, length, curve): &Key| {
                (paint.into(), length.into(), curve.map_or(Path::Jump, Path::Fade))
            };
            keys.iter().map(step).collect()
        }
        Shape::Custom(length) => vec![(BLACK, length.into(), Path::Custom)],
    }
}
