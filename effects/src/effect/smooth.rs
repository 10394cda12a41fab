//! The stock effects that fade.

use embassy_time::Duration;

use super::keyframe::walk;
use super::program::{Cue, Program, TARGET};
use super::{Easing, Effect, Keyframe, Segment};
use crate::{Color, time};

/// A candle heads for a new level this often, ten times in a cycle.
const FLICKER_MILLIS: u32 = 100;

impl Effect {
    /// One colour, without end. The light rests at it afterwards.
    pub const fn solid(color: Color) -> Self {
        Self::shape(0, color, 0, |program, _| Segment::rest(program.color())).forever().targeted()
    }

    /// A straight fade from the colour being shown. The light rests at `color` afterwards.
    ///
    /// The level moves evenly in CIE L\* and the colours mix as light does. To and from black, the hue
    /// holds.
    pub const fn fade(color: Color, duration: Duration) -> Self {
        Self::shape(time::millis(duration), color, 0, |program, cue| walk(&[fade_frame(program)], cue))
            .targeted()
    }

    /// A [`fade`](Self::fade) that goes the short way round the hue wheel, so that it stays saturated.
    pub const fn fade_round_hue(color: Color, duration: Duration) -> Self {
        let sampler = |program: &Program, cue: &Cue| walk(&[fade_frame(program).round_hue()], cue);
        Self::shape(time::millis(duration), color, 0, sampler).targeted()
    }

    /// Swells to `color` and sinks to black, once in each `period`, without end. The first breath starts from
    /// the colour being shown.
    pub const fn breathe(color: Color, period: Duration) -> Self {
        let sampler = |program: &Program, cue: &Cue| {
            let rise = program.period / 2;
            let frame = |color, millis| Keyframe::fade_millis(color, millis).easing(program.easing);
            walk(&[frame(program.color(), rise), frame(Color::BLACK, program.period - rise)], cue)
        };
        Self::shape(time::millis(period), color, 0, sampler).easing(Easing::InOut).forever()
    }

    /// A strong beat and a weaker one in the first half of each `period`, without end.
    pub const fn heartbeat(color: Color, period: Duration) -> Self {
        let sampler = |program: &Program, cue: &Cue| {
            let (color, unit) = (program.color(), program.period / 16);
            let frames = [
                Keyframe::fade_millis(color, unit).easing(Easing::Out),
                Keyframe::fade_millis(color.dim(40), 2 * unit),
                Keyframe::fade_millis(color.dim(190), unit).easing(Easing::Out),
                Keyframe::fade_millis(Color::BLACK, 4 * unit).easing(Easing::Out),
                Keyframe::hold_millis(Color::BLACK, program.period - 8 * unit),
            ];
            walk(&frames, cue)
        };
        Self::shape(time::millis(period), color, 0, sampler).forever()
    }

    /// A flame that flickers between about half of `color`'s level and all of it, without end. Candles with
    /// different `seed`s flicker differently. A cycle is one second.
    pub const fn candle(color: Color, seed: u8) -> Self {
        let sampler = |program: &Program, cue: &Cue| {
            let flicker = cue.cycle.wrapping_mul(10).wrapping_add(cue.phase / FLICKER_MILLIS);
            let flame = |flicker: u32| program.color().dim(flame_level(flicker, program.detail()));
            let from = if cue.cycle == 0 && flicker == 0 { cue.from } else { flame(flicker.wrapping_sub(1)) };
            let segment = Segment::blend(from, flame(flicker), cue.phase % FLICKER_MILLIS, FLICKER_MILLIS);
            Segment { easing: Easing::InOut, ..segment }
        };
        Self::shape(10 * FLICKER_MILLIS, color, seed as u32, sampler).forever()
    }

    /// Goes round the hue wheel from red, once in each `period`, without end. In the first eighth of the
    /// first round it blends in from the colour being shown.
    pub const fn rainbow(period: Duration) -> Self {
        let sampler = |program: &Program, cue: &Cue| {
            Segment::piece(cue.phase, program.period, |progress| {
                let color = Color::wheel(progress as u16);
                let lead_in = u8::try_from(progress >> 5).ok().filter(|_| cue.cycle == 0);
                lead_in.map_or(color, |amount| cue.from.mix(color, amount))
            })
        };
        Self::shape(time::millis(period), Color::RED, 0, sampler).forever()
    }

    const fn targeted(mut self) -> Self {
        self.program.flags |= TARGET;
        self
    }
}

fn fade_frame(program: &Program) -> Keyframe {
    Keyframe::fade_millis(program.color(), program.period).easing(program.easing)
}

/// A level from 128 to 255 that is mostly near the top, from a hash of its arguments.
fn flame_level(flicker: u32, seed: u32) -> u8 {
    let mut hash = flicker ^ seed << 24;
    for _ in 0..2 {
        hash = (hash ^ hash >> 15).wrapping_add(1).wrapping_mul(0x9e37_79b1);
    }
    let dip = (hash >> 24) * (hash >> 16 & 0xff);
    255 - (dip >> 9) as u8
}
