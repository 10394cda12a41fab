//! Keeps the average current of all lights within a budget.

use super::track::Track;
use crate::Layout;
use crate::color::scale;
use crate::layout::Shares;
use crate::output::{Limit, Outputs, Steps};
use crate::time::Instant;

/// Currents, in 65536ths of a milliamp.
#[derive(Default)]
struct Load {
    /// What no factor changes.
    fixed: u64,
    /// What the rest takes at a factor of one.
    dimmable: u64,
}

/// The mildest limit that keeps the lights within `milliamps`.
pub(super) fn limit(
    milliamps: u32,
    tracks: &[Track],
    layouts: &[Layout],
    outputs: &impl Outputs,
    now: Instant,
) -> Limit {
    let mut limit = Limit { factor: u16::MAX, keeps_lit: true };
    // Dimming brings more channels down to their lowest step, below which they save nothing. So the factor is worked
    // out again, until no further channel gets there.
    loop {
        let mut load = Load::default();
        for (track, layout) in tracks.iter().zip(layouts) {
            load.add(track, layout, outputs, limit, now);
        }
        let factor = match (u64::from(milliamps) << 16).checked_sub(load.fixed) {
            Some(available) if load.dimmable <= available => return limit,
            Some(available) => {
                (available << 16).checked_div(load.dimmable).unwrap_or(0).saturating_sub(1) as u16
            }
            None if limit.keeps_lit => {
                limit = Limit { factor: u16::MAX, keeps_lit: false };
                continue;
            }
            None => 0,
        };
        if factor >= limit.factor {
            return limit;
        }
        limit.factor = factor;
    }
}

impl Load {
    fn add(&mut self, track: &Track, layout: &Layout, outputs: &impl Outputs, limit: Limit, now: Instant) {
        let mut scratch = Shares::NONE;
        let demand = track.demand(now, layout, &mut scratch);
        for channel in layout.channels() {
            let (steps, duty) = (outputs.steps(channel), demand.duty(channel));
            // A full duty is 65535 here, and 65536 in the sums.
            let whole = |duty: u16| u32::from(duty) + u32::from(duty != 0);
            let lowest = steps.lowest_duty().max(channel.least_duty);
            let (fixed, dimmable) = if steps == Steps::OnOff {
                (u32::from(demand.switches_on(channel)) << 16, 0)
            } else if track.is_untouched() {
                (whole(channel.lift(duty)), 0)
            } else if !limit.keeps_lit {
                (0, whole(duty))
            } else if channel.lift(scale(duty, limit.factor)) <= lowest && demand.must_be_lit(channel) {
                (lowest.into(), 0)
            } else {
                (
                    u32::from(channel.least_duty) * u32::from(duty != 0),
                    whole(scale(duty, !channel.least_duty)),
                )
            };
            self.fixed += u64::from(fixed * u32::from(channel.milliamps));
            self.dimmable += u64::from(dimmable * u32::from(channel.milliamps));
        }
    }
}
