//! What the engine keeps of one light: the ramp that it is on, and when it next needs the engine.

use super::lateness::{LATEST, Shown};
use super::ramp::{LONGEST, Ramp};
use crate::effect::{Motion, Rhythm};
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

    pub(super) const fn is_over(&self, age: u32) -> bool {
        !self.is_at_rest() && age >= self.length
    }

    /// The microseconds until the effect may have to be asked again, or `u32::MAX` for never.
    #[inline(always)]
    pub(super) fn time_left(&self, now: Instant) -> u32 {
        match self.motion {
            _ if self.is_at_rest() => u32::MAX,
            Motion::Live => 0,
            _ => self.until_end(now),
        }
    }

    pub(super) const fn until_end(&self, now: Instant) -> u32 {
        self.length.saturating_sub(self.age(now))
    }

    pub(super) fn ends_in_edge(&self) -> bool {
        self.ending == Ending::Edge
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

    /// What the light wants at `at`, for looking ahead and for the budget.
    #[inline(never)]
    pub(super) fn demand(&self, at: Instant, layout: &Layout) -> Demand {
        self.ramp.at(self.age(at), layout)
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
        let (mut same, mut changed) = (0, self.time_left(now).min(horizon));
        if changed <= grain {
            return changed;
        }
        let steps_after = |ahead: u32| {
            let demand = self.demand(now.plus_micros(ahead), layout).within(limit);
            let step = |channel| demand.step(channel, outputs.steps(channel));
            layout.channels().iter().map(step).fold(0, |all, step| all << 16 | u64::from(step))
        };
        let present = steps_after(0);
        while changed - same > grain {
            let ahead = same + ((changed - same) / 2).min(same + grain);
            *if steps_after(ahead) == present { &mut same } else { &mut changed } = ahead;
        }
        changed
    }
}
