//! The loop of a frame: from each light's ramp to its outputs.

use super::track::Track;
use crate::Layout;
use crate::layout::Shares;
use crate::output::{Limit, Outputs};
use crate::time::Instant;

/// Stages the lights that fade, up to the first whose ramp has ended or which is on several chips. Gives how many
/// lights come after that one.
// What it does for each light is inlined into it, and nothing else is, so that it has the registers to itself.
#[inline(never)]
pub(super) fn stage_fades(
    tracks: &[Track],
    layouts: &[Layout],
    now: Instant,
    outputs: &mut impl Outputs,
) -> Option<usize> {
    let (mut later, mut scratch) = (tracks.iter(), Shares::NONE);
    for layout in layouts {
        let track = later.next()?;
        if track.is_fading() {
            let age = track.quick_age(now);
            if track.is_past_end(age) || layout.is_spread() {
                return Some(later.len());
            }
            outputs.stage(layout.channels(), track.ramp().at(age, layout, &mut scratch));
        }
    }
    None
}

/// Stages one light, within any limit that a budget sets.
#[inline(never)]
pub(super) fn stage(
    track: &Track,
    layout: &Layout,
    now: Instant,
    limit: Option<Limit>,
    outputs: &mut impl Outputs,
) {
    let mut scratch = Shares::NONE;
    let demand = track.demand(now, layout, &mut scratch).within(limit);
    for channels in layout.channels().chunks(if layout.is_spread() { 1 } else { 4 }) {
        outputs.stage(channels, demand);
    }
}
