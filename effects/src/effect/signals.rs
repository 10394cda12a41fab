//! The stock effects that switch on and off.

use embassy_time::Duration;
use pca_led::Blink;

use super::Effect;
use super::program::{Cue, ENDLESS, IN_SOFTWARE, Program};
use super::segment::{Offer, Segment};
use crate::output::generator;
use crate::{Color, time};

// A blink code, in milliseconds
const CODE_LIT: u32 = 200;
const CODE_PERIOD: u32 = 500;
const CODE_PAUSE: u32 = 1500;

impl Effect {
    /// Lit for `lit` at the start of each `period` and dark for the rest, without end. `lit` saturates at
    /// the period, and at 4.6 hours.
    ///
    /// An endless blink is left to the chip's own generator, and then needs no writes, if the light is on
    /// one chip, a generator is free or has this timing already, and the chip can make the period within
    /// 2 %. There its phase is arbitrary and its lit time is rounded to 256ths of the period. It runs in
    /// software if it is [delayed](Self::delay), started in step with others, on a chip with fine dimming, or
    /// [kept there](Self::in_software).
    pub const fn blink(color: Color, period: Duration, lit: Duration) -> Self {
        Self::shape(time::millis(period), color, time::millis(lit), blink).forever()
    }

    /// Lit once for `duration`. Then the light returns to what it showed at rest, or beneath an alert.
    pub const fn flash(color: Color, duration: Duration) -> Self {
        Self::shape(time::millis(duration), color, 0, |program, cue| {
            Segment::hold(program.color(), cue.phase, program.period)
        })
    }

    /// `count` flashes of 200 ms, one each 500 ms, then 1.5 s more of dark, without end.
    pub const fn blink_code(color: Color, count: u8) -> Self {
        let sampler = |program: &Program, cue: &Cue| {
            let (flashes, phase) = (program.detail(), cue.phase);
            let last_dark = (flashes * CODE_PERIOD).saturating_sub(CODE_PERIOD - CODE_LIT);
            if phase >= last_dark {
                return Segment::hold(Color::BLACK, phase - last_dark, program.period - last_dark);
            }
            on_off(program.color(), phase % CODE_PERIOD, CODE_PERIOD, CODE_LIT)
        };
        Self::shape(count as u32 * CODE_PERIOD + CODE_PAUSE, color, count as u32, sampler).forever()
    }
}

fn blink(program: &Program, cue: &Cue) -> Segment {
    let (color, period) = (program.color(), program.period);
    let lit = program.detail().min(period);
    let mut segment = on_off(color, cue.phase, period, lit);
    if program.has(ENDLESS) {
        if lit == 0 || lit == period {
            return Segment::rest(segment.from);
        }
        let offer = Offer { lit: color, timing: Blink::from_millis(period, lit), claim: generator::claim };
        segment.offer = (!program.has(IN_SOFTWARE)).then_some(offer);
    }
    segment
}

fn on_off(color: Color, phase: u32, period: u32, lit: u32) -> Segment {
    if phase < lit {
        Segment::hold(color, phase, lit)
    } else {
        Segment::hold(Color::BLACK, phase - lit, period - lit)
    }
}
