//! The loop of a frame: from each light's ramp to its outputs.

use super::track::Track;
use crate::Layout;
use crate::output::{Limit, Outputs};
use crate::time::Instant;

/// Which lights are staged.
#[derive(Clone, Copy)]
pub(super) enum Lights {
    Fading,
    /// All that have had a command, within any limit that a budget sets.
    Touched(Option<Limit>),
}

/// All that it calls is inlined into it, since it runs for every light of every frame.
#[inline(never)]
pub(super) fn stage(
    tracks: &[Track],
    layouts: &[Layout],
    which: Lights,
    now: Instant,
    outputs: &mut impl Outputs,
) {
    let (takes_all, limit) = match which {
        Lights::Fading => (false, None),
        Lights::Touched(limit) => (true, limit),
    };
    for (track, layout) in tracks.iter().zip(layouts) {
        if track.is_moving() || takes_all && !track.is_untouched() {
            outputs.stage(layout, &track.ramp().at(track.age(now), layout).within(limit));
        }
    }
}
