//! Asks a light's layers for its next ramp.

use super::knots::Course;
use super::lateness::CatchUp;
use super::track::{Ending, Stretch, Track};
use crate::effect::{FreeBlink, Motion};
use crate::light::{Cover, Hub, Settings, Slot, View};
use crate::output::Outputs;
use crate::time::Instant;
use crate::{Color, Layout, optional};

/// One light, and what its ramps depend on.
pub(super) struct Source<'a> {
    pub(super) hub: &'a Hub,
    pub(super) slot: &'a Slot,
    pub(super) layout: &'a Layout,
    pub(super) settings: &'a Settings,
    /// The time of the first command that the engine has heard of and not shown, or never.
    pub(super) unseen_since: Instant,
}

impl Source<'_> {
    /// What follows on the track's ramp. A blink is left to the outputs if they take it.
    pub(super) fn next_stretch(&self, track: &Track, now: Instant, outputs: &mut impl Outputs) -> Stretch {
        let (shown, is_untouched) = (track.shown(), track.is_untouched());
        let (commanded, now) = critical_section::with(|cs| {
            // An interrupt may have given a command since `now` was read.
            let (first, latest) = self.hub.command_times(cs);
            let commanded =
                if self.slot.has_changed() { first.min(self.unseen_since) } else { Instant::NEVER };
            self.slot.set_changed(false);
            (commanded, now.max(latest))
        });
        let mut catch_up = CatchUp::new(shown, commanded, now);
        loop {
            let cover = critical_section::with(|cs| self.slot.cover(cs, catch_up.at()));
            if cover.next_alert() <= now {
                catch_up.skip_to(cover.next_alert());
                continue;
            }
            let (view, blink) = self.view(&cover, catch_up.at(), now);
            let Some(end) = catch_up.judge(&view) else { continue };
            if is_untouched || self.slot.is_on_chip() || blink.is_some() {
                outputs.take_over(self.layout.channels());
            }
            match blink {
                Some(FreeBlink { period, lit, .. })
                    if self.layout.is_spread()
                        || !outputs.start_blink(self.layout.channels(), period, lit) =>
                {
                    // Moving it to the chip later would move its edges.
                    self.slot.keep_in_software(&cover);
                }
                _ => {
                    self.slot.set_on_chip(blink.is_some());
                    return self.stretch(&cover, &view, now, end);
                }
            }
        }
    }

    /// The view at `at`. A blink that a chip may take over comes with it, and is then steadily lit in the view.
    fn view(&self, cover: &Cover, at: Instant, now: Instant) -> (View, Option<FreeBlink>) {
        let overall = &self.settings.dimmer;
        if self.settings.is_shut_down() {
            return (View::DARK, None);
        } else if cover.gain(overall, now) == 0 {
            // No effect can show, so none needs a frame.
            return (cover.steady(Color::BLACK), None);
        }
        let view = cover.view(at);
        match cover.free_blink().filter(|_| optional::CHIP_BLINKS.is_linked()) {
            Some(blink) => (cover.steady(blink.color), Some(blink)),
            None => (view, None),
        }
    }

    fn stretch(&self, cover: &Cover, view: &View, now: Instant, end: Instant) -> Stretch {
        let Settings { dimmer, frame_interval, .. } = self.settings;
        let course = Course {
            segment: &view.segment,
            cover,
            overall: dimmer,
            layout: self.layout,
            frame_interval: *frame_interval,
        };
        let (lag, motion) = (end.micros_since(view.until), view.segment.motion);
        let (ramp, piece_end) = course.ramp(now, end);
        let ending = match view.segment.motion {
            _ if end == Instant::NEVER => Ending::Never,
            Motion::Blend | Motion::Live if !view.ends_in_jump => Ending::NextFrame,
            Motion::Hold if view.segment.start == Instant::LONG_AGO => Ending::WaitOver,
            _ => Ending::Edge,
        };
        let whole = Stretch { ramp, start: now, end, lag, motion, ending };
        let Some(piece_end) = piece_end.filter(|_| !self.settings.is_shut_down()) else { return whole };

        // A piece no longer than a frame may not fit its curve, so a frame that falls within it asks anew.
        let is_live = motion == Motion::Live || piece_end.micros_since(now) <= *frame_interval;
        let motion = if is_live { Motion::Live } else { Motion::Blend };
        if piece_end == end {
            return Stretch { motion, ..whole };
        }
        // The first frame after the piece could be too late for a jump at the segment's end.
        let is_jump_near = ending.is_on_time() && end.micros_since(piece_end) < *frame_interval;
        let ending = if is_jump_near { Ending::Edge } else { Ending::NextFrame };
        Stretch { end: piece_end, motion, ending, ..whole }
    }
}
