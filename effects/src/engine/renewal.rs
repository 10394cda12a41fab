//! Decides which lights get their next ramp now, and which have to wait for a frame.

use core::slice;

use super::frame::{self, Lights};
use super::load::Source;
use super::track::Track;
use crate::Layout;
use crate::light::{Hub, Settings, Slot};
use crate::output::Outputs;
use crate::time::Instant;

/// One pass over the lights that have had a command, or whose ramp has ended.
pub(super) struct Renewal<'a> {
    hub: &'a Hub,
    settings: &'a Settings,
    /// The time of the first command that has not been shown, or never.
    unseen_since: Instant,
    now: Instant,
    /// The frame rate allows a frame now.
    may_be_frame: bool,
    wants_frame: bool,
    holds_back: bool,
    has_renewed: bool,
}

impl<'a> Renewal<'a> {
    pub(super) const fn new(
        hub: &'a Hub,
        settings: &'a Settings,
        unseen_since: Instant,
        now: Instant,
        may_be_frame: bool,
    ) -> Self {
        Self {
            hub,
            settings,
            unseen_since,
            now,
            may_be_frame,
            wants_frame: false,
            holds_back: false,
            has_renewed: false,
        }
    }

    /// Gives a light its next ramp, unless that has to wait for a frame. The light is staged too, unless a frame or the
    /// budget is about to do that.
    #[inline(never)]
    pub(super) fn serve(
        &mut self,
        track: &mut Track,
        slot: &Slot,
        layout: &Layout,
        is_commanded: bool,
        outputs: &mut impl Outputs,
    ) {
        let Self { hub, settings, unseen_since, now, may_be_frame, .. } = *self;
        let age = track.age(now);
        let is_flooded = is_commanded && track.count_command(age, settings.frame_interval);
        if may_be_frame || track.is_over(age) || is_commanded && !is_flooded {
            let source = Source { hub, slot, layout, settings, unseen_since };
            track.follow(&source.next_stretch(track, now, outputs));
            track.note_served(is_commanded);
            self.has_renewed = true;
            if settings.budget().is_none() && !(may_be_frame && track.is_moving()) {
                frame::stage(
                    slice::from_ref(track),
                    slice::from_ref(layout),
                    Lights::Touched(None),
                    now,
                    outputs,
                );
            }
        } else {
            self.holds_back |= is_flooded;
        }
        self.wants_frame |= is_flooded || track.is_moving();
    }

    /// Whether one of those lights fades, or is held to the frame rate.
    pub(super) const fn wants_frame(&self) -> bool {
        self.wants_frame
    }

    pub(super) const fn has_renewed(&self) -> bool {
        self.has_renewed
    }

    /// Whether a command has to wait for the next frame.
    pub(super) const fn holds_back(&self) -> bool {
        self.holds_back
    }
}
