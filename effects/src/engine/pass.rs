//! One pass over the lights: each gets its next ramp if it needs one, and is staged if it has moved.

use super::frame;
use super::load::Source;
use super::track::Track;
use crate::Layout;
use crate::light::{Hub, Settings, Slot};
use crate::output::Outputs;
use crate::time::Instant;

pub(super) struct Pass<'a> {
    hub: &'a Hub,
    settings: &'a Settings,
    /// The time of the first command that has not been shown, or never.
    unseen_since: Instant,
    now: Instant,
    /// The frame rate allows a frame now.
    may_be_frame: bool,
    findings: Findings,
}

#[derive(Clone, Copy, Default)]
pub(super) struct Findings {
    /// How many lights have got a new ramp.
    pub(super) renewed: usize,
    /// A light has begun to fade, or gets so many commands that it is held to the frame rate.
    pub(super) wants_frame: bool,
    /// A command has to wait for the next frame.
    pub(super) holds_back: bool,
    /// Some light has done other than go from one fade to the next, so the next jump has to be found anew.
    pub(super) changes_plans: bool,
}

impl<'a> Pass<'a> {
    pub(super) fn new(
        hub: &'a Hub,
        settings: &'a Settings,
        unseen_since: Instant,
        now: Instant,
        may_be_frame: bool,
    ) -> Self {
        Self { hub, settings, unseen_since, now, may_be_frame, findings: Findings::default() }
    }

    /// `has_jumps` tells whether any light may have had a command or reached an edge, or is live. Under a budget nothing
    /// is staged, because that needs all the ramps first.
    pub(super) fn run(
        &mut self,
        tracks: &mut [Track],
        slots: &[Slot],
        layouts: &[Layout],
        has_jumps: bool,
        outputs: &mut impl Outputs,
    ) -> Findings {
        let stages = self.settings.budget().is_none();
        if has_jumps || !stages {
            for ((track, slot), layout) in tracks.iter_mut().zip(slots).zip(layouts) {
                if slot.has_changed() || track.is_live() || track.has_ended(track.age(self.now)) {
                    self.serve(track, slot, layout, outputs);
                }
            }
        }
        // A budget is about to stage every light, and must not move one along a ramp that has been replaced.
        if !stages && self.findings.holds_back && self.findings.renewed != 0 {
            (self.may_be_frame, self.findings.holds_back) = (true, false);
            for ((track, slot), layout) in tracks.iter_mut().zip(slots).zip(layouts) {
                if slot.has_changed() {
                    self.serve(track, slot, layout, outputs);
                }
            }
        }
        if self.may_be_frame && stages {
            self.stage_frame(tracks, slots, layouts, outputs);
        }
        self.findings
    }

    /// Stages the lights that fade, and sees to each at which the loop of the frame stops.
    fn stage_frame(
        &mut self,
        mut tracks: &mut [Track],
        mut slots: &[Slot],
        mut layouts: &[Layout],
        outputs: &mut impl Outputs,
    ) {
        while let Some(later) = frame::stage_fades(tracks, layouts, self.now, outputs) {
            let ended = tracks.len().saturating_sub(later + 1);
            let (
                Some([track, more_tracks @ ..]),
                Some([slot, more_slots @ ..]),
                Some([layout, more_layouts @ ..]),
            ) = (tracks.get_mut(ended..), slots.get(ended..), layouts.get(ended..))
            else {
                break;
            };
            if track.is_past_end(track.age(self.now)) {
                self.serve(track, slot, layout, outputs);
            } else {
                frame::stage(track, layout, self.now, None, outputs);
            }
            (tracks, slots, layouts) = (more_tracks, more_slots, more_layouts);
        }
    }

    /// Gives a light its next ramp and stages it, unless that has to wait for a frame.
    #[inline(never)]
    fn serve(&mut self, track: &mut Track, slot: &Slot, layout: &Layout, outputs: &mut impl Outputs) {
        let Self { hub, settings, unseen_since, now, may_be_frame, .. } = *self;
        let (age, was_fading, is_commanded) = (track.age(now), track.is_plain_fade(), slot.has_changed());
        let is_flooded = is_commanded && track.count_command(age, settings.frame_interval);
        let is_renewed = may_be_frame || track.has_ended(age) || is_commanded && !is_flooded;
        if is_renewed {
            track.follow(
                &Source { hub, slot, layout, settings, unseen_since }.next_stretch(track, now, outputs),
            );
            track.note_served(is_commanded);
            self.findings.renewed += 1;
            if settings.budget().is_none() {
                frame::stage(track, layout, now, None, outputs);
            }
        }
        self.findings.wants_frame |= is_flooded || track.is_moving();
        self.findings.holds_back |= is_flooded && !is_renewed;
        self.findings.changes_plans |= !(was_fading && track.is_plain_fade());
    }
}
