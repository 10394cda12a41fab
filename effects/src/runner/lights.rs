//! Stages a frame: decides which lights need the runner, and when they next will.

use core::sync::atomic::Ordering::{Acquire, Relaxed};

use super::voice::{Mode, Voice};
use crate::Layout;
use crate::control::{Hub, Slot};
use crate::output::{Chips, Rounding, Style};
use crate::time::{self, remaining};

/// How many commands in a row are shown at once. Beyond that they are held to the frame rate.
const COMMAND_BURST: u32 = 8;

/// Stages every light within the budget, and gives the factor that it took.
pub(super) type Limiter = fn(&Lights<'_>, &mut Chips<'_>, u64) -> u16;

pub(crate) struct Lights<'a> {
    pub(super) voices: &'a mut [Voice],
    pub(super) slots: &'a [Slot],
    pub(super) layouts: &'a [Layout],
    pub(super) hub: &'a Hub,
    /// The ticks from one frame to the next.
    pub(super) interval: u32,
    /// A pointer, so that firmware with no budget does not link it.
    pub(super) limiter: Option<Limiter>,
    pub(super) budget_milliamps: u32,
    factor: u16,
    /// The overall brightness that the voices were loaded with.
    brightness: u8,
    /// How many [horizons](time::HORIZON) had passed at the last frame. Every light is loaded anew when that
    /// changes, so its 32-bit ticks compare correctly however long the runner was held up.
    era: u32,
    /// The earliest tick for the next frame of fading lights.
    next_frame: u64,
    /// The tick by which the commands so far would have been shown, had each taken a frame.
    commands_until: u64,
    /// The ticks from the last frame to the next edge, and to the next step of a fade. `u32::MAX` is never.
    edge: u32,
    step: u32,
}

impl<'a> Lights<'a> {
    pub(crate) const fn new(
        voices: &'a mut [Voice],
        slots: &'a [Slot],
        layouts: &'a [Layout],
        hub: &'a Hub,
    ) -> Self {
        Self {
            voices,
            slots,
            layouts,
            hub,
            interval: time::ticks(10) as u32,
            limiter: None,
            budget_milliamps: 0,
            factor: u16::MAX,
            brightness: u8::MAX,
            era: 0,
            next_frame: 0,
            commands_until: 0,
            edge: u32::MAX,
            step: u32::MAX,
        }
    }

    /// Has the next frame stage every light again, after a change of settings.
    pub(super) fn restage(&mut self) {
        self.era = u32::MAX;
    }

    /// Stages the lights that have had a command, have come to the end of a segment, or are due a frame.
    /// Tells whether this was a frame of the fading lights, so that none of them is behind.
    pub(super) fn stage(&mut self, chips: &mut Chips<'_>, tick: u64) -> bool {
        let now = tick as u32;
        let commanded = self.hub.has_changed();
        let all = commanded && self.take_commands(tick);
        let era = (tick / u64::from(time::HORIZON)) as u32;
        let stale = era != core::mem::replace(&mut self.era, era);
        let sweep = commanded || stale;
        let frame_due = tick >= self.next_frame;
        let (mut staged, mut framed) = (false, false);
        (self.edge, self.step) = (u32::MAX, u32::MAX);

        for (index, voice) in self.voices.iter_mut().enumerate() {
            let active = voice.mode >= Mode::Smooth;
            if !active && !sweep {
                continue;
            }
            let (Some(slot), Some(layout)) = (self.slots.get(index), self.layouts.get(index)) else { break };
            let load = active && remaining(voice.until, now) == 0
                || sweep && (all || stale && voice.mode != Mode::Untouched || slot.changed.load(Acquire));
            if load {
                voice.load(slot, layout, chips, self.brightness, tick);
            }
            if load || active && frame_due && remaining(voice.due, now) == 0 {
                if self.limiter.is_none() {
                    chips.render(layout, voice.chip, voice.color(tick), voice.style(), true);
                }
                staged = true;
                framed |= voice.mode == Mode::Smooth || voice.is_moving();
            }
            if voice.mode >= Mode::Sharp {
                self.edge = self.edge.min(remaining(voice.until, now));
            }
            if voice.mode == Mode::Smooth || voice.is_moving() {
                self.step = self.step.min(remaining(voice.due, now));
            }
        }

        if let Some(limiter) = self.limiter.filter(|_| staged) {
            self.factor = limiter(self, chips, tick);
        }
        framed &= frame_due;
        if framed {
            // A frame that is only a little late keeps the beat. After a longer wait, none is made up for.
            let on_time = tick - self.next_frame <= u64::from(self.interval / 8);
            self.next_frame = if on_time { self.next_frame } else { tick } + u64::from(self.interval);
        }
        framed
    }

    /// Called when a frame has changed nothing: finds out how long each fading light can be left alone.
    #[inline(never)]
    pub(super) fn look_ahead(&mut self, chips: &mut Chips<'_>, tick: u64) {
        let grain = (self.interval / 2).max(time::ticks(1) as u32);
        let rounding = if self.limiter.is_some() { Rounding::Down } else { Rounding::Nearest };
        let style = Style { factor: self.factor, rounding, blinking: false };
        self.step = u32::MAX;
        for (voice, layout) in self.voices.iter_mut().zip(self.layouts) {
            if voice.is_moving() && remaining(voice.due, tick as u32) == 0 {
                voice.look_ahead(layout, chips, style, tick, grain);
            }
            if voice.mode == Mode::Smooth || voice.is_moving() {
                // The floor keeps a function that does not change from spinning when the rate has no cap.
                self.step = self.step.min(remaining(voice.due, tick as u32).max(time::ticks(1) as u32));
            }
        }
    }

    /// The tick at which the lights next need the runner, given that of the last [`stage`](Self::stage).
    #[inline]
    pub(super) fn next_wake(&self, tick: u64) -> u64 {
        let after = |ticks: u32| if ticks == u32::MAX { u64::MAX } else { tick + u64::from(ticks) };
        after(self.edge).min(after(self.step).max(self.next_frame))
    }

    /// The earliest tick at which a command may start a frame.
    pub(super) fn next_command(&self) -> u64 {
        self.commands_until.saturating_sub(self.interval.saturating_mul(COMMAND_BURST - 1).into())
    }

    /// Tells whether every light is affected.
    fn take_commands(&mut self, tick: u64) -> bool {
        self.hub.acknowledge();
        if tick >= self.next_command() {
            self.commands_until = self.commands_until.max(tick) + u64::from(self.interval);
        }
        let brightness = self.hub.brightness.load(Relaxed);
        brightness != core::mem::replace(&mut self.brightness, brightness)
    }
}
