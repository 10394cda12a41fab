//! The runner's copy of the segment that one light is in. A frame needs nothing else, so it takes no
//! critical section and no division.

use core::sync::atomic::Ordering::Relaxed;

use crate::control::Slot;
use crate::effect::Motion;
use crate::output::{Chips, Style};
use crate::time::{self, Moment};
use crate::{Color, Easing, Layout};

/// Ticks here are the low 32 bits.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Voice {
    /// With the brightness applied.
    from: Color,
    to: Color,
    /// When the segment began, in units of `1 << shift` ticks, of which it has at most 65536.
    start: u32,
    /// Progress for each unit, in 2^-32 of the segment.
    rate: u32,
    /// When the effect has to be sampled again.
    pub(super) until: u32,
    /// When the light next needs the runner, which is no later than `until`.
    pub(super) due: u32,
    shift: u8,
    easing: Easing,
    pub(super) mode: Mode,
    /// The index of the light's first chip.
    pub(crate) chip: u8,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Mode {
    /// There has been no command yet, so the channels stay as the chip was given or adopted.
    Untouched,
    Resting,
    /// The chip blinks it.
    OnChip,
    /// From here on, `due` and `until` count. This one is served on the next frame after them.
    Smooth,
    /// The same, but `until` is an edge, which is served on time.
    Sharp,
    /// The chip blinks it, until a delayed alert starts.
    OnChipUntil,
}

impl Voice {
    pub(crate) const fn untouched(chip: u8, color: Color) -> Self {
        let (easing, mode) = (Easing::Linear, Mode::Untouched);
        Self { from: color, to: color, start: 0, rate: 0, until: 0, due: 0, shift: 0, easing, mode, chip }
    }

    #[inline]
    pub(super) const fn is_moving(&self) -> bool {
        self.rate != 0
    }

    /// The colour at a tick before `until`.
    #[inline]
    pub(super) fn color(&self, tick: u64) -> Color {
        let progress = units(tick, self.shift).wrapping_sub(self.start).wrapping_mul(self.rate) >> 16;
        self.from.blend(self.to, self.easing.apply(progress as u16))
    }

    #[inline]
    pub(super) fn style(&self) -> Style {
        Style { blinking: matches!(self.mode, Mode::OnChip | Mode::OnChipUntil), ..Style::PLAIN }
    }

    /// Samples the light's effect at `tick`, and leaves it to the chip if it can.
    #[inline(never)]
    pub(super) fn load(
        &mut self,
        slot: &Slot,
        layout: &Layout,
        chips: &mut Chips<'_>,
        brightness: u8,
        tick: u64,
    ) {
        slot.changed.store(false, Relaxed);
        let now = Moment::at(tick);
        let view = slot.view(now);
        let segment = &view.segment;
        let gain = Color::level(brightness).dim(slot.brightness.load(Relaxed)).level;
        (self.from, self.to) = (segment.from.scale_level(gain), segment.to.scale_level(gain));

        let start = time::ticks(now.millis.saturating_sub(segment.elapsed.into()));
        let end = time::ticks(now.millis + u64::from(segment.length - segment.elapsed));
        // At a brightness of zero nothing can change until a command does.
        let motion = if gain == 0 { Motion::Rest } else { segment.motion };
        let mut until = match motion {
            Motion::Rest => u64::MAX,
            Motion::Live => tick,
            Motion::Hold | Motion::Blend => end,
        };
        let mut sharp = segment.sharp && motion != Motion::Live;

        self.rate = 0;
        if motion == Motion::Blend {
            let mut length = end - start;
            self.shift = 0;
            while length > 0xffff {
                (length, self.shift) = (length >> 1, self.shift + 1);
            }
            self.start = units(start, self.shift);
            self.rate = u32::MAX / units(end, self.shift).wrapping_sub(self.start).max(1);
            self.easing = segment.easing;
        }

        let mut on_chip = false;
        if let Some(offer) = &segment.offer {
            // The light lets go of any generator first, so that it does not count as a user of it.
            chips.render(layout, self.chip, Color::BLACK, Style::PLAIN, true);
            let lit = offer.lit.scale_level(gain);
            on_chip = !lit.is_black() && (offer.claim)(chips, layout, self.chip, offer.timing);
            if on_chip {
                (self.from, self.to, until) = (lit, lit, u64::MAX);
            }
        }
        if view.valid != u32::MAX && time::ticks(now.millis + u64::from(view.valid)) < until {
            (until, sharp) = (time::ticks(now.millis + u64::from(view.valid)), true);
        }
        slot.on_chip.store(on_chip, Relaxed);

        self.mode = match (on_chip, until, sharp) {
            (true, u64::MAX, _) => Mode::OnChip,
            (true, ..) => Mode::OnChipUntil,
            (false, u64::MAX, _) => Mode::Resting,
            (false, _, false) => Mode::Smooth,
            (false, _, true) => Mode::Sharp,
        };
        self.until = (tick as u32).wrapping_add(time::within_horizon(until - tick));
        self.due = if self.is_moving() { tick as u32 } else { self.until };
    }

    /// Puts off `due` to the first time at which a step of duty changes, to within `grain` ticks. It tries
    /// twice as far ahead each time, then halves the gap.
    #[inline(never)]
    pub(super) fn look_ahead(
        &mut self,
        layout: &Layout,
        chips: &mut Chips<'_>,
        style: Style,
        tick: u64,
        grain: u32,
    ) {
        let mut steps =
            |ahead: u32| chips.render(layout, self.chip, self.color(tick + u64::from(ahead)), style, false);
        let present = steps(0);
        let (mut same, mut changed) = (0, time::remaining(self.until, tick as u32));
        while changed - same > grain {
            let ahead = (same + (changed - same) / 2).min(2 * same + grain);
            *if steps(ahead) == present { &mut same } else { &mut changed } = ahead;
        }
        self.due = (tick as u32).wrapping_add(changed);
    }
}

/// The low 32 bits of `tick >> shift`, without the library's 64-bit shift.
#[inline]
const fn units(tick: u64, shift: u8) -> u32 {
    let (low, high) = (tick as u32, (tick >> 32) as u32);
    low.wrapping_shr(shift as u32) | (high << 1).wrapping_shl(31_u32.wrapping_sub(shift as u32))
}
