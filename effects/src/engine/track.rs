//! What the engine keeps of one light: the ramp that it is on, and when it next needs the engine.

use super::budget::Limit;
use super::duty::Demand;
use super::lateness::{LATEST, Shown};
use super::ramp::{Knot, LONGEST, Ramp};
use crate::Layout;
use crate::effect::{Motion, Rhythm};
use crate::output::Outputs;
use crate::time::Instant;

/// How many commands in quick succession are shown at once. Any more wait for a frame.
const COMMAND_BURST: u8 = 8;

/// `length`, `next_step` and `lag` are in microseconds, and the first two count from `start`.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Track {
    ramp: Ramp,
    start: Instant,
    length: u32,
    /// No channel's step changes before this.
    next_step: u32,
    /// How far behind the clock the light is, because a held colour came late.
    lag: u32,
    motion: Motion,
    ending: Ending,
    /// A chip's generator blinks the light.
    is_on_chip: bool,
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
}

/// A ramp, and all else that a track needs to follow it.
pub(super) struct Stretch {
    pub(super) ramp: Ramp,
    pub(super) start: Instant,
    pub(super) end: Instant,
    pub(super) lag: u32,
    pub(super) motion: Motion,
    pub(super) ending: Ending,
    pub(super) is_on_chip: bool,
}

impl Track {
    pub(crate) const UNTOUCHED: Self = Self {
        ramp: Ramp::DARK,
        start: Instant::ZERO,
        length: 0,
        next_step: 0,
        lag: 0,
        motion: Motion::Hold,
        ending: Ending::Untouched,
        is_on_chip: false,
        quick_commands: 0,
    };

    /// An untouched light that is known to show `knot`.
    pub(super) const fn adopted(knot: Knot) -> Self {
        Self { ramp: Ramp::still(knot, Rhythm::On), ..Self::UNTOUCHED }
    }

    pub(super) fn follow(&mut self, stretch: &Stretch) {
        let Stretch { ramp, start, end, lag, motion, ending, is_on_chip } = *stretch;
        let length = end.micros_since(start).min(LONGEST);
        let next_step = if motion == Motion::Hold { length } else { 0 };
        *self = Self { ramp, start, length, next_step, lag, motion, ending, is_on_chip, ..*self };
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

    /// Whether the effect has to be asked for the next ramp.
    pub(super) fn is_over(&self, age: u32, is_frame: bool) -> bool {
        age >= self.length || is_frame && self.motion == Motion::Live
    }

    /// The microseconds until the light jumps, or `u32::MAX`.
    pub(super) fn until_edge(&self, age: u32) -> u32 {
        if self.ending == Ending::Edge { self.length.saturating_sub(age) } else { u32::MAX }
    }

    /// The microseconds until the light needs a frame, or `u32::MAX`.
    pub(super) fn until_step(&self, age: u32) -> u32 {
        if self.motion == Motion::Hold { u32::MAX } else { self.next_step.saturating_sub(age) }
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

    pub(super) fn demand(&self, age: u32) -> Demand<'_> {
        Demand::new(self.ramp.at(age))
    }

    /// Stages the light, and tells whether that changes anything.
    pub(super) fn stage(
        &self,
        age: u32,
        layout: &Layout,
        outputs: &mut impl Outputs,
        limit: Option<Limit>,
    ) -> bool {
        let (demand, mut changes) = (self.demand(age), false);
        for (channel, share) in demand.shares(layout.channels()) {
            let step = demand.step(channel, share, outputs.steps(channel), limit);
            changes |= outputs.set(channel, step, self.is_on_chip);
        }
        changes
    }

    pub(super) const fn forget_next_step(&mut self) {
        self.next_step = 0;
    }

    /// Finds when a step next changes, to within `grain`, so that a slow fade needs no frames until then. It tries
    /// twice as far ahead each time, and then halves the gap.
    pub(super) fn find_next_step(
        &mut self,
        age: u32,
        grain: u32,
        layout: &Layout,
        outputs: &impl Outputs,
        limit: Option<Limit>,
    ) {
        if self.motion != Motion::Blend || age < self.next_step {
            return;
        }
        let steps_after = |ahead: u32| {
            let demand = self.demand(age + ahead);
            let step = |(channel, share)| demand.step(channel, share, outputs.steps(channel), limit);
            demand.shares(layout.channels()).map(step).fold(0, |all, step| all << 16 | u64::from(step))
        };
        let present = steps_after(0);
        let (mut same, mut changed) = (0, self.length.saturating_sub(age));
        while changed - same > grain {
            let ahead = same + ((changed - same) / 2).min(same + grain);
            *if steps_after(ahead) == present { &mut same } else { &mut changed } = ahead;
        }
        self.next_step = age + changed;
    }
}
