//! The pure core: given the time and the outputs, it stages a frame and says when it is next needed.
//!
//! It awaits nothing, reads no clock and names no chip. Each light is on a *ramp* between two *knots*. The light's
//! effect is asked only when a ramp ends or a command comes, and a frame only moves along the ramps.

mod budget;
mod frame;
mod knots;
mod lateness;
mod load;
mod pass;
mod ramp;
#[cfg(test)]
mod tests;
mod track;

pub(crate) use track::Track;

use self::pass::Pass;
use self::ramp::LONGEST;
use crate::light::{Hub, Question, Settings, Slot};
use crate::output::{Limit, Outputs};
use crate::time::Instant;
use crate::{Color, Effect, Layout};

/// With no cap on the frame rate, a frame that changes nothing is followed by the next after this many microseconds.
const IDLE_FRAME: u32 = 1000;

pub(crate) struct Engine<'a> {
    hub: &'a Hub,
    slots: &'a [Slot],
    layouts: &'a [Layout],
    tracks: &'a mut [Track],
    agenda: &'a mut Agenda,
}

/// What the engine keeps between two polls. It lies in the `State`, because a task holds its runner twice over.
pub(crate) struct Agenda {
    settings: Settings,
    /// How the budget dims the lights, if there is one.
    limit: Option<Limit>,
    /// The earliest time for the next frame of the fading lights.
    next_frame: Instant,
    /// No fading light changes before this, which is never if none fades.
    next_step: Instant,
    /// When the next light jumps, or never.
    next_edge: Instant,
    /// Some effect has to be asked for each frame.
    has_live: bool,
    /// The time of the first command that has not been shown, or never.
    unseen_since: Instant,
    /// The latest question that has come with the commands, until the runner takes it.
    question: Option<Question>,
}

impl Agenda {
    pub(crate) const EMPTY: Self = Self {
        settings: Settings::DEFAULT,
        limit: None,
        next_frame: Instant::LONG_AGO,
        next_step: Instant::NEVER,
        next_edge: Instant::NEVER,
        has_live: false,
        unseen_since: Instant::NEVER,
        question: None,
    };
}

impl<'a> Engine<'a> {
    pub(crate) const fn new(
        hub: &'a Hub,
        slots: &'a [Slot],
        layouts: &'a [Layout],
        tracks: &'a mut [Track],
        agenda: &'a mut Agenda,
    ) -> Self {
        Self { hub, slots, layouts, tracks, agenda }
    }

    /// Stages what the lights show at `now`, and tells whether that was a frame of the fading lights.
    pub(crate) fn poll(&mut self, now: Instant, outputs: &mut impl Outputs) -> bool {
        if self.hub.has_news() {
            self.read_news(now);
        }
        let may_be_frame = now >= self.agenda.next_frame;
        let is_due = self.agenda.unseen_since != Instant::NEVER || now >= self.agenda.next_edge;
        let has_step = now >= self.agenda.next_step;
        if !(is_due || may_be_frame && has_step) {
            return false;
        }
        let mut pass =
            Pass::new(self.hub, &self.agenda.settings, self.agenda.unseen_since, now, may_be_frame);
        // After a long wait, a ramp may have ended so long ago that a frame would misjudge its age.
        let overdue = now.micros_since(self.agenda.next_frame);
        let has_jumps = is_due || self.agenda.has_live || overdue > LONGEST / 2;
        let findings = pass.run(self.tracks, self.slots, self.layouts, has_jumps, outputs);
        if !findings.holds_back {
            self.agenda.unseen_since = Instant::NEVER;
        }
        // Under a budget, a light that jumps moves the steps of those that fade.
        let wants_frame = findings.wants_frame || self.agenda.settings.budget().is_some();
        if wants_frame {
            self.agenda.next_step = now;
        }
        let is_frame = may_be_frame && (has_step || wants_frame);
        if let Some(milliamps) = self.agenda.settings.budget().filter(|_| is_frame || findings.renewed != 0) {
            self.stage_within(milliamps, now, outputs);
        }
        if is_frame {
            self.keep_frame_rate(now, overdue);
        }
        if is_due || findings.changes_plans {
            self.look_ahead();
        }
        is_frame
    }

    /// When to poll again, unless a command comes first.
    pub(crate) fn next_poll(&self) -> Instant {
        self.agenda.next_edge.min(self.agenda.next_step.max(self.agenda.next_frame))
    }

    pub(crate) const fn next_edge(&self) -> Instant {
        self.agenda.next_edge
    }

    pub(crate) fn is_shut_down(&self) -> bool {
        self.agenda.settings.is_shut_down()
    }

    pub(crate) const fn has_question(&self) -> bool {
        self.agenda.question.is_some()
    }

    pub(crate) const fn take_question(&mut self) -> Option<Question> {
        self.agenda.question.take()
    }

    /// Whether the last poll, at `now`, has staged all that was commanded or due until `instant`.
    pub(crate) fn has_staged(&self, instant: Instant, now: Instant) -> bool {
        let is_on_time = |track: &Track| now.minus_micros(track.shown().lag) >= instant;
        self.agenda.unseen_since > instant && self.tracks.iter().all(is_on_time)
    }

    /// Takes into account that what the outputs have not sent yet leaves only at `now`, so that no signal is cut.
    pub(crate) fn postpone(&mut self, now: Instant, outputs: &impl Outputs) {
        for (track, layout) in self.tracks.iter_mut().zip(self.layouts) {
            for channel in layout.channels() {
                track.postpone(now, outputs.unsent_since(channel));
            }
        }
    }

    /// Takes on the colour and any blink that `found` gives for each light, unless the light has had a base effect.
    pub(crate) fn adopt(&mut self, found: impl Fn(&Layout) -> (Color, Option<Effect>)) {
        for ((track, slot), layout) in self.tracks.iter_mut().zip(self.slots).zip(self.layouts) {
            let (color, blink) = found(layout);
            if slot.adopt(color, blink) {
                *track = Track::adopted(color, layout);
                slot.set_on_chip(blink.is_some());
            } else if !track.is_untouched() {
                *track = Track::UNTOUCHED;
                slot.set_changed(true);
                self.hub.announce();
            }
        }
    }

    /// Has the next poll stage the lights of the chip at `address` again, because its steps have changed.
    pub(crate) fn restage(&mut self, address: u8) {
        for ((track, slot), layout) in self.tracks.iter().zip(self.slots).zip(self.layouts) {
            let is_there = layout.channels().iter().any(|channel| channel.address == address);
            if is_there && (!track.is_untouched() || slot.is_on_chip()) {
                slot.set_changed(true);
            }
        }
        self.hub.announce();
    }

    fn read_news(&mut self, now: Instant) {
        let news = self.hub.take_news();
        self.agenda.unseen_since = self.agenda.unseen_since.min(news.since).min(now);
        self.agenda.question = news.question.or(self.agenda.question);
        let Some(settings) = news.settings else { return };
        let dims_anew = !settings.dimmer.agrees_with(&self.agenda.settings.dimmer, now);
        for (track, slot) in self.tracks.iter().zip(self.slots) {
            if dims_anew || settings.budget() != self.agenda.settings.budget() && !track.is_untouched() {
                slot.set_changed(true);
            }
        }
        let agenda = &mut *self.agenda;
        agenda.next_frame = agenda.next_frame.min(now.plus_micros(settings.frame_interval));
        // The time of the next step was found only to half of the old frame.
        if settings.frame_interval < agenda.settings.frame_interval && agenda.next_step != Instant::NEVER {
            agenda.next_step = now;
        }
        agenda.settings = settings;
    }

    /// Finds the next jump, and whether any more frames are needed.
    fn look_ahead(&mut self) {
        self.agenda.next_edge = self.tracks.iter().map(Track::next_edge).fold(Instant::NEVER, Instant::min);
        self.agenda.has_live = self.tracks.iter().any(Track::is_live);
        if self.agenda.unseen_since == Instant::NEVER && !self.tracks.iter().any(Track::is_moving) {
            self.agenda.next_step = Instant::NEVER;
        }
    }

    /// Stages every light within the budget.
    fn stage_within(&mut self, milliamps: u32, now: Instant, outputs: &mut impl Outputs) {
        self.agenda.limit = Some(budget::limit(milliamps, self.tracks, self.layouts, outputs, now));
        for (track, layout) in self.tracks.iter().zip(self.layouts) {
            if !track.is_untouched() {
                frame::stage(track, layout, now, self.agenda.limit, outputs);
            }
        }
    }

    /// A frame that is only a little late keeps the beat. After a longer wait, none is made up for.
    fn keep_frame_rate(&mut self, now: Instant, overdue: u32) {
        let interval = self.agenda.settings.frame_interval;
        let is_on_time = overdue <= interval / 4;
        self.agenda.next_frame = if is_on_time { self.agenda.next_frame } else { now }.plus_micros(interval);
    }

    /// After a frame that changed nothing, finds how long every fading light can be left alone.
    #[cold]
    pub(crate) fn find_next_step(&mut self, now: Instant, outputs: &impl Outputs) {
        let grain = (self.agenda.settings.frame_interval / 2).max(IDLE_FRAME);
        let limit = self.agenda.settings.budget().and(self.agenda.limit);
        let mut until_step = u32::MAX;
        for (track, layout) in self.tracks.iter().zip(self.layouts).filter(|(track, _)| track.is_moving()) {
            until_step = track.until_step(now, (grain, until_step), layout, outputs, limit);
        }
        self.agenda.next_step = now.after(until_step.max(IDLE_FRAME));
    }
}
