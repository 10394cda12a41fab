//! What one light has been told to play, and what it shows at a given time. All of it is pure.

use crate::Color;
use crate::color::widen;
use crate::effect::{Program, Segment};
use crate::time::Moment;

/// The base effect is layer 0, and the alerts lie above it.
pub(super) const BASE: usize = 0;
pub(super) const LAYERS: usize = 3;

/// The base effect stands still. Its start then counts from zero and not from now.
pub(super) const PAUSED: u8 = 1;
/// The base effect is hidden.
pub(super) const OFF: u8 = 2;

#[derive(Clone, Copy, Debug)]
pub(super) struct Layer {
    pub(super) program: Option<Program>,
    /// The low 32 and the next 8 bits of the millisecond at which the first cycle starts. They wrap after
    /// 34 years.
    start_low: u32,
    start_high: u8,
    /// One bit for each of the last effects, from the latest up: set if it played to its end.
    history: u8,
    /// Counts the effects that have left this layer.
    pub(super) generation: u16,
}

impl Layer {
    const EMPTY: Self = Self { program: None, start_low: 0, start_high: 0, history: 0, generation: 0 };

    /// The milliseconds since the start, negative during a delay.
    pub(super) fn elapsed(&self, now: u64) -> i64 {
        (now.wrapping_sub(u64::from(self.start_high) << 32 | u64::from(self.start_low)) << 24) as i64 >> 24
    }

    pub(super) fn set_start(&mut self, start: u64) {
        (self.start_low, self.start_high) = (start as u32, (start >> 32) as u8);
    }

    /// The milliseconds that are left of an effect that has an end.
    pub(super) fn remaining(&self, now: u64) -> Option<u64> {
        Some((self.program?.length()? as i64 - self.elapsed(now)).max(0) as u64)
    }

    /// Whether it has an effect that has begun and is not over.
    pub(super) fn is_showing(&self, now: u64) -> bool {
        self.program.is_some() && self.elapsed(now) >= 0 && self.remaining(now) != Some(0)
    }

    pub(super) fn vacate(&mut self, finished: bool) {
        if self.program.take().is_some() {
            self.history = self.history << 1 | u8::from(finished);
            self.generation = self.generation.wrapping_add(1);
        }
    }

    /// Whether an effect that has left the layer played to its end, as far as that is remembered.
    pub(super) fn had_finished(&self, generation: u16) -> bool {
        let age = self.generation.wrapping_sub(generation).wrapping_sub(1);
        self.history.checked_shr(age.into()).is_some_and(|bits| bits & 1 != 0)
    }
}

/// A colour in half the room: its tint to half a step of 8-bit duty, and its level to 0.2 L\*.
#[derive(Clone, Copy, Debug)]
struct Coarse([u8; 4]);

impl Coarse {
    fn new(Color { tint: [red, green, blue], level }: Color) -> Self {
        let narrow = |value: u16| ((value - (value >> 8) + 0x80) >> 8) as u8;
        Self([narrow(red), narrow(green), narrow(blue), narrow(level)])
    }

    fn color(self) -> Color {
        let [red, green, blue, level] = self.0;
        Color { tint: [widen(red), widen(green), widen(blue)], level: widen(level) }
    }
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Layers {
    pub(super) stack: [Layer; LAYERS],
    /// What the light shows when it plays nothing.
    pub(super) rest: Color,
    /// The colours that the base effect and each alert started from.
    base_from: Color,
    alert_from: [Coarse; LAYERS - 1],
}

impl Layers {
    pub(super) const DARK: Self = Self {
        stack: [Layer::EMPTY; LAYERS],
        rest: Color::BLACK,
        base_from: Color::BLACK,
        alert_from: [Coarse([0; 4]); LAYERS - 1],
    };

    /// What the lowest `count` layers show.
    pub(super) fn view(&self, count: usize, flags: u8, now: Moment) -> View {
        let mut valid = u32::MAX;
        let mut rest = self.rest;
        for (index, layer) in self.stack.iter().enumerate().take(count).rev() {
            let Some(program) = &layer.program else { continue };
            let paused = index == BASE && flags & PAUSED != 0;
            let now = if paused { Moment::ZERO } else { now };
            let from = self.alert_from.get(index.wrapping_sub(1)).map_or(self.base_from, |from| from.color());
            // An interrupt may have started the effect since `now` was read. That is no delay.
            let elapsed = layer.elapsed(now.millis);
            if index == BASE && flags & OFF != 0 {
                break;
            } else if elapsed < 0 && program.is_delayed() {
                if !paused {
                    valid = valid.min(elapsed.unsigned_abs().min(u32::MAX.into()) as u32);
                }
                if index == BASE {
                    rest = from;
                }
            } else if let Some(segment) = program.sample(elapsed.max(0) as u64, now.excess, from) {
                return View {
                    segment: if paused { Segment::rest(segment.color()) } else { segment },
                    valid,
                };
            } else if index == BASE {
                rest = program.last_color().unwrap_or(rest);
            }
        }
        View { segment: Segment::rest(if flags & OFF == 0 { rest } else { Color::BLACK }), valid }
    }

    /// Clears a layer whose effect is over. `now` is on that layer's clock.
    pub(super) fn retire(&mut self, index: usize, now: u64) {
        let Some(layer) = self.stack.get_mut(index) else { return };
        if layer.remaining(now) == Some(0) {
            if let Some(color) =
                layer.program.as_ref().and_then(Program::last_color).filter(|_| index == BASE)
            {
                self.rest = color;
            }
            layer.vacate(true);
        }
    }

    /// Replaces a layer's effect, and gives the new one's generation.
    pub(super) fn play(&mut self, index: usize, program: Program, from: Color, start: u64) -> u16 {
        let Some(layer) = self.stack.get_mut(index) else { return 0 };
        layer.vacate(false);
        layer.program = Some(program);
        layer.set_start(start);
        if let Some(alert_from) = self.alert_from.get_mut(index.wrapping_sub(1)) {
            *alert_from = Coarse::new(from);
        } else {
            self.base_from = from;
            self.rest = program.target().unwrap_or(self.rest);
        }
        layer.generation
    }
}

/// What a light shows now.
pub(crate) struct View {
    pub(crate) segment: Segment,
    /// The milliseconds until a delayed effect starts, or `u32::MAX`.
    pub(crate) valid: u32,
}

/// The time on a layer's clock, which stands at zero while it is paused.
pub(super) const fn clock(index: usize, flags: u8, now: u64) -> u64 {
    if index == BASE && flags & PAUSED != 0 { 0 } else { now }
}
