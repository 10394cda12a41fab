//! What the engine keeps of one light: the ramp that it is on, and when it next needs the engine.

use super::lateness::{LATEST, Shown};
use super::ramp::{LONGEST, Ramp};
use crate::effect::{Motion, Rhythm};
use crate::layout::Shares;
use crate::output::{Demand, Limit, Outputs};
use crate::time::Instant;
use crate::{Color, Layout};

/// How many commands in quick succession are shown at once. Any more wait for a frame.
const COMMAND_BURST: u8 = 8;

/// `length` and `lag` are in microseconds.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Track {
    ramp: Ramp,
    start: Instant,
    length: u32,
    /// How far behind the clock the light is, because a held colour came late.
    lag: u32,
    motion: Motion,
    ending: Ending,
    /// How many commands have come in quick succession.
    quick_commands: u8,
}

/// When a ramp is followed by the next.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Ending {
    /// There has been no command yet, so the channels stay as the chip was given or adopted.
    Untouched,
    /// Only after a command.
    Never,
    /// In the first frame after its end.
    NextFrame,
    /// On time, because the light jumps there.
    Edge,
    /// The same after a wait, such as a delay. A wait is no signal, so it is never drawn out to make up for lateness.
    WaitOver,
}

impl Ending {
    /// Whether it cannot wait for a frame.
    pub(super) const fn is_on_time(self) -> bool {
        matches!(self, Self::Edge | Self::WaitOver)
    }
}

/// A ramp, and all else that a track needs to follow it.
pub(super) struct Stretch {
    pub(super) ramp: Ramp,
    pub(super) start: Instant,
    pub(super) end: Instant,
    pub(super) lag: u32,
    pub(super) motion: Motion,
    pub(super) ending: Ending,
}

impl Track {
    pub(crate) const UNTOUCHED: Self = Self {
        ramp: Ramp::DARK,
        start: Instant::ZERO,
        length: 0,
        lag: 0,
        motion: Motion::Hold,
        ending: Ending::Untouched,
        quick_commands: 0,
    };

    /// An untouched light that is known to show `color`.
    pub(super) fn adopted(color: Color, layout: &Layout) -> Self {
        Self { ramp: Ramp::still(color, Rhythm::On, layout), ..Self::UNTOUCHED }
    }

    pub(super) fn follow(&mut self, stretch: &Stretch) {
        let Stretch { ramp, start, end, lag, motion, ending } = *stretch;
        let length = end.micros_since(start).min(LONGEST);
        *self = Self { ramp, start, length, lag, motion, ending, ..*self };
    }

    pub(super) fn is_untouched(&self) -> bool {
        self.ending == Ending::Untouched
    }

    /// Whether only a command can change the light.
    pub(super) const fn is_at_rest(&self) -> bool {
        matches!(self.ending, Ending::Untouched | Ending::Never)
    }

    pub(super) const fn age(&self, now: Instant) -> u32 {
        now.micros_since(self.start)
    }

    /// The age in a frame. The engine sees to it that this cannot have wrapped, unless the ramp starts after `now`.
    pub(super) const fn quick_age(&self, now: Instant) -> u32 {
        now.wrapping_micros_since(self.start)
    }

    pub(super) const fn has_ended(&self, age: u32) -> bool {
        !self.is_at_rest() && self.is_past_end(age)
    }

    pub(super) const fn is_past_end(&self, age: u32) -> bool {
        age >= self.length
    }

    pub(super) fn is_fading(&self) -> bool {
        self.motion == Motion::Blend
    }

    /// Whether its effect has to be asked for each frame.
    pub(super) fn is_live(&self) -> bool {
        self.motion == Motion::Live
    }

    /// Whether it fades, with no jump at the end.
    pub(super) fn is_plain_fade(&self) -> bool {
        self.is_fading() && self.ending == Ending::NextFrame
    }

    /// When the light jumps, or never.
    pub(super) fn next_edge(&self) -> Instant {
        if self.ending.is_on_time() { self.start.plus_micros(self.length) } else { Instant::NEVER }
    }

    /// Whether the light needs frames.
    pub(super) fn is_moving(&self) -> bool {
        self.motion != Motion::Hold
    }

    /// How far the light has come on the clock of its effects.
    pub(super) fn shown(&self) -> Shown {
        let end = if self.is_at_rest() { Instant::NEVER } else { self.start.plus_micros(self.length) };
        Shown { start: self.start, end, lag: self.lag }
    }

    /// Counts a command, and tells whether the light is getting so many that it is held to the frame rate.
    pub(super) fn count_command(&mut self, age: u32, frame_interval: u32) -> bool {
        let is_waiting = self.quick_commands > COMMAND_BURST;
        let is_quick = is_waiting || age < frame_interval - frame_interval / 4;
        self.quick_commands = if is_quick { (self.quick_commands + 1).min(COMMAND_BURST + 1) } else { 1 };
        self.quick_commands > COMMAND_BURST
    }

    /// Notes that the light has got a new ramp, for a command or by itself.
    pub(super) fn note_served(&mut self, for_command: bool) {
        self.quick_commands = if for_command { self.quick_commands.min(COMMAND_BURST) } else { 0 };
    }

    /// Starts a held colour anew at `now`, if it has been kept from the wire for more than a moment.
    pub(super) fn postpone(&mut self, now: Instant, unsent_since: Instant) {
        let (delay, is_held) = (self.age(now), self.motion == Motion::Hold && self.ending == Ending::Edge);
        if is_held
            && unsent_since <= self.start
            && delay > self.length / 32
            && delay <= LATEST.saturating_sub(self.lag)
        {
            (self.start, self.lag) = (now, self.lag + delay);
        }
    }

    pub(super) const fn ramp(&self) -> &Ramp {
        &self.ramp
    }

    /// What the light wants at `at`. See [`Ramp::at`].
    #[inline(never)]
    pub(super) fn demand<'a>(&'a self, at: Instant, layout: &Layout, scratch: &'a mut Shares) -> Demand<'a> {
        // A live ramp is right only at its start, so it stays there until the effect is asked again.
        self.ramp.at(if self.is_live() { 0 } else { self.age(at) }, layout, scratch)
    }

    /// The microseconds until a step changes, to within `grain`, or `horizon` if that comes first. A slow fade needs
    /// no frames until then. It tries twice as far ahead each time, and then halves the gap.
    pub(super) fn until_step(
        &self,
        now: Instant,
        (grain, horizon): (u32, u32),
        layout: &Layout,
        outputs: &impl Outputs,
        limit: Option<Limit>,
    ) -> u32 {
        let left = if self.is_live() { 0 } else { self.length.saturating_sub(self.age(now)) };
        let (mut same, mut changed) = (0, left.min(horizon));
        if changed <= grain {
            return changed;
        }
        let steps_after = |ahead: u32| {
            let mut scratch = Shares::NONE;
            let demand = self.demand(now.plus_micros(ahead), layout, &mut scratch).within(limit);
            let step = |channel| demand.step(channel, outputs.steps(channel));
            // With `is_on`, since the tint may switch a channel off again soon after the rhythm has switched it on.
            (
                layout.channels().iter().map(step).fold(0, |all, step| all << 16 | u64::from(step)),
                demand.is_on,
            )
        };
        let present = steps_after(0);
        while changed - same > grain {
            let ahead = same + ((changed - same) / 2).min(same + grain);
            *if steps_after(ahead) == present { &mut same } else { &mut changed } = ahead;
        }
        changed
    }
}
