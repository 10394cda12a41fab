//! The pure core: given the time and the outputs, it stages a frame and says when it is next needed.
//!
//! It awaits nothing, reads no clock and names no chip. Each light is on a *ramp* between two *knots*. The light's
//! effect is asked only when a ramp ends or a command comes, and a frame only moves along the ramps.

mod budget;
mod duty;
mod knots;
mod lateness;
mod load;
mod ramp;
#[cfg(test)]
mod tests;
mod track;

pub(crate) use track::Track;

use self::budget::Limit;
use self::load::Source;
use self::ramp::Knot;
use crate::light::{Hub, Question, Settings, Slot};
use crate::output::Outputs;
use crate::time::Instant;
use crate::{Color, Effect, Layout, optional};

/// With no cap on the frame rate, a frame that changes nothing is followed by the next after this many microseconds.
const IDLE_FRAME: u32 = 1000;

pub(crate) struct Engine<'a> {
    hub: &'a Hub,
    slots: &'a [Slot],
    layouts: &'a [Layout],
    tracks: &'a mut [Track],
    settings: Settings,
    /// How the budget dims the lights, if there is one.
    limit: Option<Limit>,
    /// The earliest time for the next frame of the fading lights.
    next_frame: Instant,
    /// When the next light jumps, or never.
    next_edge: Instant,
    /// The time of the first command that has not been shown, or never.
    unseen_since: Instant,
    /// The latest question that has come with the commands, until the runner takes it.
    question: Option<Question>,
}

/// What one round of the lights has found. Times are microseconds from now, or `u32::MAX` for never.
struct Round {
    until_edge: u32,
    until_step: u32,
    /// Some light has a command that waits for the next frame.
    holds_back: bool,
    /// Some light has moved on, and some channel has changed by that.
    has_moved: bool,
    has_changed: bool,
}

impl<'a> Engine<'a> {
    pub(crate) const fn new(
        hub: &'a Hub,
        slots: &'a [Slot],
        layouts: &'a [Layout],
        tracks: &'a mut [Track],
    ) -> Self {
        Self {
            hub,
            slots,
            layouts,
            tracks,
            settings: Settings::DEFAULT,
            limit: None,
            next_frame: Instant::LONG_AGO,
            next_edge: Instant::NEVER,
            unseen_since: Instant::NEVER,
            question: None,
        }
    }

    /// Stages what the lights show at `now`, and gives the time to come back, unless a command comes first.
    pub(crate) fn poll(&mut self, now: Instant, outputs: &mut impl Outputs) -> Instant {
        if self.hub.has_news() {
            self.read_news(now);
        }
        let is_frame = now >= self.next_frame;
        let mut round = self.serve_lights(now, is_frame, outputs);
        if let Some(milliamps) = self.settings.budget().filter(|_| round.has_moved) {
            let before = self.limit;
            round.has_changed = self.stage_within(milliamps, now, outputs);
            if self.limit != before && round.until_step != u32::MAX {
                // The fading lights have found their next steps under another limit.
                self.tracks.iter_mut().for_each(Track::forget_next_step);
                round.until_step = 0;
            }
        }
        if is_frame && round.until_step == 0 {
            self.keep_frame_rate(now);
            if !round.has_changed {
                round.until_step = self.find_next_step(now, outputs).max(IDLE_FRAME);
            }
        }
        if !round.holds_back {
            self.unseen_since = Instant::NEVER;
        }
        let after = |micros| if micros == u32::MAX { Instant::NEVER } else { now.plus_micros(micros) };
        self.next_edge = after(round.until_edge);
        self.next_edge.min(after(round.until_step).max(self.next_frame))
    }

    pub(crate) const fn next_edge(&self) -> Instant {
        self.next_edge
    }

    pub(crate) fn is_shut_down(&self) -> bool {
        self.settings.is_shut_down()
    }

    pub(crate) const fn has_question(&self) -> bool {
        self.question.is_some()
    }

    pub(crate) const fn take_question(&mut self) -> Option<Question> {
        self.question.take()
    }

    /// Whether the last poll, at `now`, has staged all that was commanded or due until `instant`.
    pub(crate) fn has_staged(&self, instant: Instant, now: Instant) -> bool {
        let is_on_time = |track: &Track| now.minus_micros(track.shown().lag) >= instant;
        self.unseen_since > instant && self.tracks.iter().all(is_on_time)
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
                *track = Track::adopted(Knot::new(color, u16::MAX, layout));
                slot.set_on_chip(blink.is_some());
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
        self.unseen_since = self.unseen_since.min(news.since).min(now);
        self.question = news.question.or(self.question);
        let Some(settings) = news.settings else { return };
        let dims_anew = !settings.dimmer.agrees_with(&self.settings.dimmer, now);
        for (track, slot) in self.tracks.iter().zip(self.slots) {
            if dims_anew || settings.budget() != self.settings.budget() && !track.is_untouched() {
                slot.set_changed(true);
            }
        }
        self.next_frame = self.next_frame.min(now.plus_micros(settings.frame_interval));
        (self.settings, self.limit) = (settings, self.limit.filter(|_| settings.budget().is_some()));
    }

    /// Gives a new ramp to each light that needs one, and stages those that have moved unless there is a budget.
    fn serve_lights(&mut self, now: Instant, is_frame: bool, outputs: &mut impl Outputs) -> Round {
        let (hub, settings, unseen_since) = (self.hub, &self.settings, self.unseen_since);
        let has_commands = unseen_since != Instant::NEVER;
        let mut round = Round {
            until_edge: u32::MAX,
            until_step: u32::MAX,
            holds_back: false,
            has_moved: false,
            has_changed: false,
        };
        for ((track, slot), layout) in self.tracks.iter_mut().zip(self.slots).zip(self.layouts) {
            let is_commanded = has_commands && slot.has_changed();
            if !is_commanded && track.is_at_rest() {
                continue;
            }
            let mut age = track.age(now);
            let is_flooded = is_commanded && track.count_command(age, settings.frame_interval);
            let is_over = !track.is_at_rest() && track.is_over(age, is_frame);
            // The time of a step is known only to half a frame, so one that is this near may be due.
            let mut has_moved = is_frame && track.until_step(age) <= settings.frame_interval / 2;
            if is_over || is_commanded && (is_frame || !is_flooded) {
                let source = Source { hub, slot, layout, settings, unseen_since };
                track.follow(&source.next_stretch(track.shown(), now, outputs));
                track.note_served(is_commanded);
                (age, has_moved) = (0, true);
            } else {
                round.holds_back |= is_flooded;
            }
            if has_moved && settings.budget().is_none() {
                round.has_changed |= track.stage(age, layout, outputs, None);
            }
            round.has_moved |= has_moved;
            round.until_edge = round.until_edge.min(track.until_edge(age));
            round.until_step = round.until_step.min(if is_flooded { 0 } else { track.until_step(age) });
        }
        round
    }

    /// Stages every light within the budget, and tells whether that changes anything.
    fn stage_within(&mut self, milliamps: u32, now: Instant, outputs: &mut impl Outputs) -> bool {
        self.limit = Some(budget::limit(milliamps, self.tracks, self.layouts, outputs, now));
        let lights = self.tracks.iter().zip(self.layouts).filter(|(track, _)| !track.is_untouched());
        lights.fold(false, |changes, (track, layout)| {
            changes | track.stage(track.age(now), layout, outputs, self.limit)
        })
    }

    /// A frame that is only a little late keeps the beat. After a longer wait, none is made up for.
    fn keep_frame_rate(&mut self, now: Instant) {
        let interval = self.settings.frame_interval;
        let is_on_time = now.micros_since(self.next_frame) <= interval / 4;
        self.next_frame = if is_on_time { self.next_frame } else { now }.plus_micros(interval);
    }

    /// After a frame that changed nothing: the microseconds for which every fading light can be left alone.
    fn find_next_step(&mut self, now: Instant, outputs: &impl Outputs) -> u32 {
        let grain = (self.settings.frame_interval / 2).max(IDLE_FRAME);
        let limit = self.limit.filter(|_| optional::BUDGET.is_linked());
        let mut until_step = u32::MAX;
        for (track, layout) in self.tracks.iter_mut().zip(self.layouts) {
            let age = track.age(now);
            track.find_next_step(age, grain, layout, outputs, limit);
            until_step = until_step.min(track.until_step(age));
        }
        until_step
    }
}
