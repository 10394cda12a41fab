//! The stock effects that switch on and off.

use embassy_time::Duration;

use super::Effect;
use super::program::{Body, Cue, Program};
use super::segment::Segment;
use crate::time::{Instant, Span};
use crate::{Color, optional};

// A blink code
const CODE_LIT: Span = Span::from_millis(200);
const CODE_PERIOD: Span = Span::from_millis(500);
const CODE_PAUSE: Span = Span::from_millis(1500);

impl Effect {
    /// Lit for `lit` at the start of each `period` and dark for the rest, without end. `lit` saturates at
    /// the period, and at 4.6 hours.
    ///
    /// An endless blink is left to the chip's own generator, and then needs no writes, if the light is on
    /// one chip, a generator is free or has this timing already, and the chip can make the period within
    /// 2 % and the lit and the dark time within 10 %. There its phase is arbitrary, so what follows it starts
    /// from black. It runs in software if it is [delayed](Self::delay), started in step with others, on a chip
    /// with fine dimming, or [kept there](Self::in_software). One that has begun in software stays there.
    pub const fn blink(color: Color, period: Duration, lit: Duration) -> Self {
        Self::blinking(color, Span::from_duration(period), Span::from_duration(lit))
    }

    /// Lit once for `duration`. Then the light returns to what it showed at rest, or beneath an alert.
    pub const fn flash(color: Color, duration: Duration) -> Self {
        Self::once(Span::from_duration(duration), Body::Flash(color), |program, cue| {
            let Body::Flash(color) = program.body else { return Segment::rest(Color::BLACK) };
            Segment::hold(color, cue.round_start, cue.round_start + program.period)
        })
    }

    /// `count` flashes of 200 ms, one each 500 ms, then 1.5 s more of dark, without end.
    pub const fn blink_code(color: Color, count: u8) -> Self {
        let period = CODE_PERIOD.times(count as u32).plus(CODE_PAUSE);
        Self::once(period, Body::Code { color, count }, blink_code).forever()
    }

    pub(crate) const fn blinking(color: Color, period: Span, lit: Span) -> Self {
        let millis = if lit.as_millis() < 1 << 24 { lit.as_millis() } else { u32::MAX };
        let [low, middle, high, _] = millis.to_le_bytes();
        Self::once(period, Body::Blink { color, lit: [low, middle, high] }, blink).forever()
    }
}

fn blink(program: &Program, cue: &Cue) -> Segment {
    // A constructor is `const` and cannot do this. The engine samples a blink before it offers it to a chip.
    optional::CHIP_BLINKS.link();
    let (Body::Blink { color, lit } | Body::SoftwareBlink { color, lit }) = program.body else {
        return Segment::rest(Color::BLACK);
    };
    let lit = Span::from_millis(u32::from_le_bytes([lit[0], lit[1], lit[2], 0])).min(program.period);
    let segment = on_then_off(color, cue.round_start, lit, cue.round_start + program.period, cue.at);
    let is_steady = program.endless && (lit.is_zero() || lit == program.period);
    if is_steady { Segment::rest(segment.from) } else { segment }
}

fn blink_code(program: &Program, cue: &Cue) -> Segment {
    let round_end = cue.round_start + program.period;
    let Body::Code { color, count: count @ 1.. } = program.body else {
        return Segment::hold(Color::BLACK, cue.round_start, round_end);
    };
    let last = u64::from(count - 1);
    let number = cue.at.counted_from(cue.round_start).periods(CODE_PERIOD).0.min(last);
    let start = cue.round_start + CODE_PERIOD.times(number as u32);
    on_then_off(color, start, CODE_LIT, if number == last { round_end } else { start + CODE_PERIOD }, cue.at)
}

/// The segment at `at` of a flash from `start`, and of the dark after it.
fn on_then_off(color: Color, start: Instant, lit: Span, end: Instant, at: Instant) -> Segment {
    let off = start + lit;
    if at < off { Segment::hold(color, start, off) } else { Segment::hold(Color::BLACK, off, end) }
}
