//! The runner's copy of the segment that one light is in. A frame needs nothing else, so it takes no
//! critical section and no division.

use core::sync::atomic::Ordering::Relaxed;

use crate::color::Ends;
use crate::control::Slot;
use crate::effect::{Motion, Segment};
use crate::output::{Chips, Home, Style, advance};
use crate::time::{self, Moment};
use crate::{Color, Easing, Layout};

/// Ticks here are the low 32 bits.
#[derive(Clone, Copy, Debug)]
// In this order, a Cortex-M0+ reaches the bytes in one instruction.
#[repr(C)]
pub(crate) struct Voice {
    /// With the brightness applied.
    ends: Ends,
    pub(super) mode: Mode,
    pub(crate) home: Home,
    /// The segment is at most 65536 units of `1 << shift` ticks long.
    shift: u8,
    easing: Easing,
    /// When it began.
    start: u32,
    /// Progress for each unit, in 2^-31 of the segment.
    rate: u32,
    /// When the effect has to be sampled again.
    pub(super) until: u32,
    /// When the light next needs the runner, which is no later than `until`.
    pub(super) due: u32,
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
    SmoothToEdge,
    /// It holds still until an edge.
    Edge,
    /// The chip blinks it, until a delayed alert starts.
    OnChipUntil,
}

impl Mode {
    #[inline]
    pub(super) const fn is_smooth(self) -> bool {
        matches!(self, Self::Smooth | Self::SmoothToEdge)
    }
}

impl Voice {
    pub(crate) const fn untouched(home: Home, color: Color) -> Self {
        let (ends, easing, mode) = (Ends::new(color, color), Easing::Linear, Mode::Untouched);
        Self { ends, mode, home, shift: 0, easing, start: 0, rate: 0, until: 0, due: 0 }
    }

    #[inline]
    pub(super) const fn is_moving(&self) -> bool {
        self.rate != 0
    }

    /// The colour at a tick before `until`.
    #[inline(never)]
    pub(super) fn color(&self, now: u32) -> Color {
        self.ends.at(self.progress(now))
    }

    #[inline]
    pub(super) fn style(&self) -> Style {
        Style { blinking: matches!(self.mode, Mode::OnChip | Mode::OnChipUntil), ..Style::PLAIN }
    }

    /// Stages the colour at a tick before `until`, for a light that has been staged since it was loaded.
    #[inline]
    pub(super) fn advance(&self, layout: &Layout, chips: &mut Chips<'_>, now: u32) {
        if !chips.plain(self.home).is_some_and(|chip| advance(chip, layout, &self.ends, self.progress(now))) {
            self.render(layout, chips, now, None);
        }
    }

    /// Samples the light's effect at `tick`, and leaves it to the chip if it can. `gain` is the overall
    /// brightness, and `interval` the ticks between frames.
    #[inline]
    pub(super) fn load(
        &mut self,
        slot: &Slot,
        layout: &Layout,
        chips: &mut Chips<'_>,
        gain: u8,
        interval: u32,
        tick: u64,
    ) {
        slot.changed.store(false, Relaxed);
        let now = Moment::at(tick);
        let view = &mut slot.view(now);
        let segment = &mut view.segment;
        let gain = Color::level(gain).dim(slot.brightness.load(Relaxed)).level;

        let mut on_chip = false;
        if let Some(offer) = &segment.offer {
            // The light lets go of any generator first, so that it does not count as a user of it.
            chips.render(layout, self.home, Color::BLACK, Style::PLAIN, true);
            on_chip =
                gain != 0 && !offer.lit.is_black() && (offer.claim)(chips, layout, self.home, offer.timing);
            if on_chip {
                (segment.from, segment.motion) = (offer.lit, Motion::Rest);
            }
        }
        slot.on_chip.store(on_chip, Relaxed);
        self.home = chips.rehome(self.home, layout);
        // At a brightness of zero nothing can change until a command does.
        if gain == 0 {
            segment.motion = Motion::Rest;
        }
        segment.shorten(time::HORIZON_MILLIS);
        self.ends = Ends::new(segment.from.scale_level(gain), segment.to.scale_level(gain));

        let in_ticks = |millis: u64| time::ticks(millis) as u32;
        let left = if segment.motion == Motion::Live { 0 } else { segment.length - segment.elapsed };
        self.rate = 0;
        self.mode = match segment.motion {
            Motion::Rest if on_chip => Mode::OnChip,
            Motion::Rest => Mode::Resting,
            Motion::Hold => Mode::Edge,
            Motion::Live => Mode::Smooth,
            Motion::Blend => {
                let start = in_ticks(now.millis.saturating_sub(segment.elapsed.into()));
                self.pace(segment, start, in_ticks(now.millis + u64::from(left)));
                if segment.sharp { Mode::SmoothToEdge } else { Mode::Smooth }
            }
        };
        self.until = in_ticks(now.millis + u64::from(left));
        // Until a delayed effect starts, every end is an edge. The next frame after one could be too late.
        if view.valid != u32::MAX {
            let start = in_ticks(now.millis + u64::from(view.valid.min(time::HORIZON_MILLIS)));
            let ahead = match segment.motion {
                Motion::Rest => u32::MAX,
                Motion::Live => interval.max(time::ticks(1) as u32),
                Motion::Hold | Motion::Blend => self.until.wrapping_sub(tick as u32),
            };
            self.until = (tick as u32).wrapping_add(ahead.min(start.wrapping_sub(tick as u32)));
            self.mode = match self.mode {
                Mode::OnChip => Mode::OnChipUntil,
                _ if self.is_moving() => Mode::SmoothToEdge,
                _ => Mode::Edge,
            };
        }
        self.due = if self.mode.is_smooth() { tick as u32 } else { self.until };
    }

    /// A frame lags behind the ideal fade for as long as it shows. To make up for some of that, the frames
    /// after the first run ahead, by a quarter of `interval` or a sixth of a step of duty at most.
    pub(super) fn run_ahead(&mut self, interval: u32) {
        self.start = self.start.wrapping_sub((interval / 4).min(self.until.wrapping_sub(self.start) / 4096));
    }

    /// Puts off `due` to the first time at which a step of duty changes, to within `grain` ticks. It tries
    /// twice as far ahead each time, then halves the gap.
    pub(super) fn look_ahead(
        &mut self,
        layout: &Layout,
        chips: &mut Chips<'_>,
        style: Style,
        now: u32,
        grain: u32,
    ) {
        let mut steps = |ahead: u32| self.render(layout, chips, now.wrapping_add(ahead), Some(style));
        let present = steps(0);
        let (mut same, mut changed) = (0, time::remaining(self.until, now));
        while changed - same > grain {
            let ahead = (same + (changed - same) / 2).min(2 * same + grain);
            *if steps(ahead) == present { &mut same } else { &mut changed } = ahead;
        }
        self.due = now.wrapping_add(changed);
    }

    /// Stages the light, or with a `trial` style only works out its steps.
    #[inline(never)]
    pub(super) fn render(
        &self,
        layout: &Layout,
        chips: &mut Chips<'_>,
        now: u32,
        trial: Option<Style>,
    ) -> u32 {
        chips.render(layout, self.home, self.color(now), trial.unwrap_or(self.style()), trial.is_none())
    }

    fn pace(&mut self, segment: &Segment, start: u32, end: u32) {
        let mut length = end.wrapping_sub(start);
        self.start = start;
        self.shift = 0;
        while length > 0xffff {
            (length, self.shift) = (length >> 1, self.shift + 1);
        }
        self.rate = (1 << 31) / length.max(1);
        self.easing = segment.easing;
    }

    #[inline(always)]
    #[allow(clippy::inline_always, reason = "it runs for every light of every frame")]
    fn progress(&self, now: u32) -> u16 {
        let progress = now.wrapping_sub(self.start).wrapping_shr(self.shift.into()).wrapping_mul(self.rate);
        let progress = if progress >> 31 == 0 { (progress >> 15) as u16 } else { u16::MAX };
        if self.easing == Easing::Linear { progress } else { self.easing.apply(progress) }
    }
}
