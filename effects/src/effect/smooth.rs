//! The stock effects that fade.

use embassy_time::Duration;

use super::program::{Body, Cue, Program};
use super::segment::Parts;
use super::{Easing, Effect, Keyframe, Rhythm, Segment, Shape, keyframe};
use crate::color::ShortColor;
use crate::divisor::Divisor;
use crate::time::{Instant, Span};
use crate::{Color, Palette, optional};

/// A candle heads for a new level this often.
const FLICKER: Span = Span::from_millis(100);
const FLICKERS_A_ROUND: u32 = 10;

impl Effect {
    /// One colour, without end. The light rests at it afterwards.
    pub const fn solid(color: Color) -> Self {
        Self::fade(color, Duration::MIN).forever()
    }

    /// A straight fade from the colour being shown. The light rests at `color` afterwards.
    ///
    /// The level moves evenly in CIE L\* and the colours mix as light does. To and from black, the hue
    /// holds. If the same fade is sent again while it plays, it goes on undisturbed.
    pub const fn fade(color: Color, duration: Duration) -> Self {
        Self::once(Span::from_duration(duration), Body::Fade(color), |program, cue| {
            fade(program, cue, core::convert::identity)
        })
    }

    /// A [`fade`](Self::fade) that goes the short way round the hue wheel, so that it stays saturated.
    pub const fn fade_round_hue(color: Color, duration: Duration) -> Self {
        Self::once(Span::from_duration(duration), Body::HueFade(color), |program, cue| {
            fade(program, cue, Keyframe::round_hue)
        })
    }

    /// Swells to `color` and sinks to black, once in each `period`, without end. The first breath starts from
    /// the colour being shown.
    pub const fn breathe(color: Color, period: Duration) -> Self {
        let effect = Self::once(Span::from_duration(period), Body::Breath(color), |program, cue| {
            let Body::Breath(color) = program.body else { return Segment::rest(Color::BLACK) };
            breath(Color::BLACK, color, program, cue)
        });
        effect.easing(Easing::InOut).forever()
    }

    /// A [breath](Self::breathe) that swells to `high` and sinks to `low`, which may differ in level, in tint or
    /// in both. Each tint is kept to half a step of 8-bit PWM.
    pub const fn breathe_between(low: Color, high: Color, period: Duration) -> Self {
        let body = Body::BreathBetween(ShortColor::new(low), ShortColor::new(high));
        let effect = Self::once(Span::from_duration(period), body, |program, cue| {
            let Body::BreathBetween(low, high) = program.body else { return Segment::rest(Color::BLACK) };
            breath(low.color(), high.color(), program, cue)
        });
        effect.easing(Easing::InOut).forever()
    }

    /// A strong beat and a weaker one in the first half of each `period`, without end.
    pub const fn heartbeat(color: Color, period: Duration) -> Self {
        Self::once(Span::from_duration(period), Body::Heartbeat(color), heartbeat).forever()
    }

    /// A flame that flickers between about half of `color`'s level and all of it, without end. Candles with
    /// different `seed`s flicker differently. A round is one second.
    pub const fn candle(color: Color, seed: u8) -> Self {
        Self::once(FLICKER.times(FLICKERS_A_ROUND), Body::Candle { color, seed }, candle).forever()
    }

    /// Goes round the hue wheel from red, once in each `period`, without end. In the first eighth of the
    /// first round it blends in from the colour being shown.
    pub const fn rainbow(period: Duration) -> Self {
        Self::once(Span::from_duration(period), Body::Rainbow, rainbow).forever()
    }

    /// Fades through a palette's colours, taking equal times, once in each `period` and without end. It fades to
    /// the first from the colour being shown, and in later rounds from the last. An empty palette is dark.
    pub const fn gradient(palette: Palette<'static>, period: Duration) -> Self {
        Self::once(Span::from_duration(period), Body::Gradient(palette.colors()), gradient).forever()
    }
}

fn fade(program: &Program, cue: &Cue, way: impl Fn(Keyframe) -> Keyframe) -> Segment {
    let (Body::Fade(color) | Body::HueFade(color)) = program.body else { return Segment::rest(Color::BLACK) };
    let frame = way(Keyframe::fading(color, program.period).easing(program.easing));
    if program.endless || program.rounds > 1 {
        // Its rounds keep their rhythm on an on/off channel, as those of a pattern do.
        let again = Cue { round: 0, ..*cue };
        let mut segment = keyframe::sample(&[frame], &Program { endless: true, ..*program }, &again);
        segment.ends_in_jump = segment.end == cue.round_start + program.period;
        return segment;
    }
    frame.segment(cue.from, cue.round_start, cue.at)
}

fn breath(low: Color, high: Color, program: &Program, cue: &Cue) -> Segment {
    let top = cue.round_start + program.period.part(2);
    let rises = cue.at < top;
    let segment = if rises {
        Segment::blend(
            if cue.round == 0 { cue.from } else { low },
            high,
            cue.round_start,
            top,
            program.easing,
        )
    } else {
        Segment::blend(high, low, top, cue.round_start + program.period, program.easing)
    };
    // Between two tints at one level, the tint alone decides which on/off channels are on.
    let (on_when_low, on_when_high) = (low.level >= high.level, high.level >= low.level);
    let rhythm = if rises {
        Rhythm::between(on_when_low, on_when_high)
    } else {
        Rhythm::between(on_when_high, on_when_low)
    };
    Segment { rhythm, ..segment }
}

fn heartbeat(program: &Program, cue: &Cue) -> Segment {
    let Body::Heartbeat(color) = program.body else { return Segment::rest(Color::BLACK) };
    let unit = program.period.part(16);
    let frames = [
        Keyframe::fading(color, unit).easing(Easing::Out),
        Keyframe::fading(color.dim(40), unit.times(2)),
        Keyframe::fading(color.dim(190), unit).easing(Easing::Out),
        Keyframe::fading(Color::BLACK, unit.times(4)).easing(Easing::Out),
        Keyframe::holding(Color::BLACK, program.period.minus(unit.times(8))),
    ];
    keyframe::sample(&frames, program, cue)
}

fn candle(program: &Program, cue: &Cue) -> Segment {
    let Body::Candle { color, seed } = program.body else { return Segment::rest(Color::BLACK) };
    // In units of 8 µs, a flicker has 16 bits.
    let flicker = const { Divisor::new((FLICKER.as_micros() / 8) as u16) };
    let in_round = u32::from(flicker.divide(cue.at.micros_since(cue.round_start) / 8));
    let number = cue.round.wrapping_mul(FLICKERS_A_ROUND).wrapping_add(in_round);
    let flame = |number: u32| color.dim(flame_level(number, seed.into()));
    let from = if cue.round == 0 && in_round == 0 { cue.from } else { flame(number.wrapping_sub(1)) };
    let start = cue.round_start + FLICKER.times(in_round);
    Segment::blend(from, flame(number), start, start + FLICKER, Easing::InOut)
}

fn rainbow(program: &Program, cue: &Cue) -> Segment {
    /// From each of these to the next, the sRGB value of one channel rises or falls evenly.
    const CORNERS: [Color; 6] =
        [Color::RED, Color::YELLOW, Color::GREEN, Color::CYAN, Color::BLUE, Color::MAGENTA];
    const LEAD_IN: u32 = 1 << 13;

    let sectors = Parts::<6> { start: cue.round_start, length: program.period };
    let (gone, number) = sectors.locate(cue.at);
    if cue.round == 0 && gone < LEAD_IN {
        return Segment::piece(cue.round_start, program.period, cue.at, |progress| {
            let (from, to) = Color::ends(cue.from, Color::wheel(progress as u16));
            u16::try_from(progress * (0x1_0000 / LEAD_IN)).map_or(to, |amount| from.blend(to, amount))
        });
    }
    optional::SRGB_SHAPES.link();
    let corner = |number: u32| *CORNERS.get(number as usize).unwrap_or(&Color::RED);
    let (start, end) = (sectors.corner(number).1, sectors.corner(number + 1).1);
    let shape = if number % 2 == 0 { Shape::SrgbRise } else { Shape::SrgbFall };
    Segment { shape, ..Segment::blend(corner(number), corner(number + 1), start, end, Easing::Linear) }
}

fn gradient(program: &Program, cue: &Cue) -> Segment {
    let Body::Gradient(colors @ [.., last]) = program.body else { return Segment::rest(Color::BLACK) };
    let (count, period) = (colors.len().min(1 << 20) as u64, program.period.as_micros());
    let index = cue.at.counted_from(cue.round_start).as_micros() as u64 * count / period.max(1);
    let [start, end] = [index, index + 1].map(|index| {
        Instant::from_micros((index * period).div_ceil(count.max(1)) as i64).offset_by(cue.round_start)
    });
    let color = |index: u64| *colors.get(index as usize).unwrap_or(last);
    let from = if cue.round == 0 && index == 0 { cue.from } else { color(index.wrapping_sub(1)) };
    let rhythm = Rhythm::between(!from.is_black(), !color(index).is_black());
    Segment { rhythm, ..Segment::blend(from, color(index), start, end, Easing::Linear) }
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
