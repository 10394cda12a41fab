//! Stages a frame: decides which lights need the runner, and when they next will.

use core::sync::atomic::Ordering::{Acquire, Relaxed};

use super::voice::{Mode, Voice};
use crate::Layout;
use crate::control::{Hub, Slot};
use crate::output::{Chips, Rounding, Style};
use crate::time::{self, NEVER, remaining};

/// How many commands in a row are shown at once. Beyond that they are held to the frame rate.
const COMMAND_BURST: u32 = 8;

/// Stages every light within the budget, and gives the factor that it took.
pub(super) type Limiter = fn(&Lights<'_>, &mut Chips<'_>, u32) -> u16;

pub(crate) struct Lights<'a> {
    pub(super) pass: Pass<'a>,
    pub(super) voices: &'a mut [Voice],
    pub(super) hub: &'a Hub,
    pub(super) budget_milliamps: u32,
    pub(super) factor: u16,
    /// How many [horizons](time::HORIZON) had passed at the last frame. Every light is loaded anew when that
    /// changes, so its 32-bit ticks compare correctly however long the runner was held up.
    era: u32,
    /// The earliest tick for the next frame of fading lights.
    next_frame: u32,
    /// The tick by which the commands so far would have been shown, had each taken a frame.
    commands_until: u32,
}

/// One round of the lights.
// In this order, a Cortex-M0+ reaches the bytes in one instruction.
#[repr(C)]
pub(super) struct Pass<'a> {
    frame_due: bool,
    /// Some light has begun a segment, and has since been set to run ahead.
    pub(super) loaded: bool,
    /// Some light is waiting for the limiter to stage it.
    unstaged: bool,
    /// The overall brightness that the voices were loaded with.
    brightness: u8,
    /// The ticks from one frame to the next.
    pub(super) interval: u32,
    tick: u64,
    /// A pointer, so that firmware with no budget does not link it.
    pub(super) limiter: Option<Limiter>,
    /// The ticks to the next edge, and to the next step of a fade.
    edge: u32,
    step: u32,
    pub(super) layouts: &'a [Layout],
    pub(super) slots: &'a [Slot],
}

impl<'a> Lights<'a> {
    pub(crate) const fn new(
        voices: &'a mut [Voice],
        slots: &'a [Slot],
        layouts: &'a [Layout],
        hub: &'a Hub,
    ) -> Self {
        let pass = Pass {
            frame_due: false,
            loaded: false,
            unstaged: false,
            brightness: u8::MAX,
            interval: time::ticks(10) as u32,
            tick: 0,
            limiter: None,
            edge: NEVER,
            step: NEVER,
            layouts,
            slots,
        };
        let (budget_milliamps, factor) = (0, u16::MAX);
        Self { pass, voices, hub, budget_milliamps, factor, era: u32::MAX, next_frame: 0, commands_until: 0 }
    }

    /// Has the next frame stage every light again, after a change of settings.
    pub(super) fn restage(&mut self) {
        self.era = u32::MAX;
    }

    /// Stages the lights that have had a command, have come to the end of a segment, or are due a frame.
    /// Tells whether this was a frame of the fading lights, so that none of them is behind.
    #[inline(never)]
    pub(super) fn stage(&mut self, chips: &mut Chips<'_>, tick: u64) -> bool {
        let now = tick as u32;
        (self.pass.tick, self.pass.loaded) = (tick, false);
        if self.hub.has_changed() || era(tick) != self.era {
            self.sweep();
        }
        let pass = &mut self.pass;
        (pass.frame_due, pass.edge, pass.step) = (remaining(self.next_frame, now) == 0, NEVER, NEVER);
        for (index, voice) in self.voices.iter_mut().enumerate() {
            if voice.mode >= Mode::Smooth {
                pass.serve(voice, index, chips);
            }
        }

        if let Some(limiter) = self.pass.limiter.filter(|_| self.pass.unstaged) {
            self.factor = limiter(self, chips, now);
            self.pass.unstaged = false;
        }
        let Pass { frame_due, step, interval, .. } = self.pass;
        let framed = frame_due && step == 0;
        if framed {
            // A frame that is only a little late keeps the beat. After a longer wait, none is made up for.
            let on_time = now.wrapping_sub(self.next_frame) <= interval / 8;
            self.next_frame = if on_time { self.next_frame } else { now }.wrapping_add(interval);
        }
        framed
    }

    /// Called when a frame has changed nothing: finds out how long each fading light can be left alone.
    #[inline(never)]
    pub(super) fn look_ahead(&mut self, chips: &mut Chips<'_>) {
        const MILLISECOND: u32 = time::ticks(1) as u32;
        let now = self.pass.tick as u32;
        let grain = (self.pass.interval / 2).max(MILLISECOND);
        let rounding = if self.pass.limiter.is_some() { Rounding::Down } else { Rounding::Nearest };
        let style = Style { factor: self.factor, rounding, blinking: false };
        let mut step = NEVER;
        for (voice, layout) in self.voices.iter_mut().zip(self.pass.layouts) {
            if !self.pass.loaded && voice.is_moving() && remaining(voice.due, now) == 0 {
                voice.look_ahead(layout, chips, style, now, grain);
            }
            if voice.mode.is_smooth() {
                step = step.min(remaining(voice.due, now));
            }
        }
        // The floor keeps a function that does not change from spinning when the rate has no cap.
        self.pass.step = step.max(MILLISECOND);
    }

    /// The ticks from the last [`stage`](Self::stage) until the lights next need the runner, or [`NEVER`].
    #[inline]
    pub(super) fn next_wake(&self) -> u32 {
        let Pass { edge, step, tick, .. } = self.pass;
        edge.min(step.max(remaining(self.next_frame, tick as u32)))
    }

    /// The ticks from the last [`stage`](Self::stage) until a command may start a frame.
    #[inline(never)]
    pub(super) fn next_command(&self) -> u32 {
        let allowance = self.pass.interval.min(time::HORIZON / COMMAND_BURST) * (COMMAND_BURST - 1);
        remaining(self.commands_until, self.pass.tick as u32).saturating_sub(allowance)
    }

    /// Marks the lights that have to be loaded anew.
    #[inline(never)]
    fn sweep(&mut self) {
        let (now, era) = (self.pass.tick as u32, era(self.pass.tick));
        let stale = era != core::mem::replace(&mut self.era, era);
        if stale {
            (self.next_frame, self.commands_until) = (now, now);
        }
        if self.hub.has_changed() && self.next_command() == 0 {
            self.commands_until = now.wrapping_add(remaining(self.commands_until, now) + self.pass.interval);
        }
        self.hub.acknowledge();
        let brightness = self.hub.brightness.load(Relaxed);
        let all = brightness != core::mem::replace(&mut self.pass.brightness, brightness);
        for (voice, slot) in self.voices.iter_mut().zip(self.pass.slots) {
            if all || stale && voice.mode != Mode::Untouched || slot.changed.load(Acquire) {
                (voice.mode, voice.until) = (Mode::Smooth, now);
            }
        }
    }
}

impl Pass<'_> {
    /// Stages a light if it is due, and notes when it next needs the runner.
    #[inline(never)]
    fn serve(&mut self, voice: &mut Voice, index: usize, chips: &mut Chips<'_>) {
        let Some(layout) = self.layouts.get(index) else { return };
        let now = self.tick as u32;
        if remaining(voice.until, now) == 0 {
            return self.load(voice, index, chips);
        }
        self.note(voice);
        if self.frame_due && remaining(voice.due, now) == 0 {
            match self.limiter {
                Some(_) => self.unstaged = true,
                None => voice.advance(layout, chips, now),
            }
        }
    }

    #[inline(never)]
    fn load(&mut self, voice: &mut Voice, index: usize, chips: &mut Chips<'_>) {
        let (Some(layout), Some(slot)) = (self.layouts.get(index), self.slots.get(index)) else { return };
        voice.load(slot, layout, chips, self.brightness, self.interval, self.tick);
        self.note(voice);
        match self.limiter {
            Some(_) => self.unstaged = true,
            None => _ = voice.render(layout, chips, self.tick as u32, None),
        }
        voice.run_ahead(self.interval);
        self.loaded = true;
    }

    #[inline(always)]
    #[allow(clippy::inline_always, reason = "it runs for every light of every frame")]
    fn note(&mut self, voice: &Voice) {
        if voice.mode >= Mode::SmoothToEdge {
            self.edge = self.edge.min(remaining(voice.until, self.tick as u32));
        }
        if self.step != 0 && voice.mode.is_smooth() {
            self.step = self.step.min(remaining(voice.due, self.tick as u32));
        }
    }
}

const fn era(tick: u64) -> u32 {
    (tick / time::HORIZON as u64) as u32
}
