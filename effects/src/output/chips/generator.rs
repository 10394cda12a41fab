//! Leaves an endless blink to a chip's own generator.

use pca_led::pca963x::Group;
use pca_led::pca9551::Generator;
use pca_led::{AnyChip, Blink};

use crate::layout::Channel;
use crate::time::Span;

/// Sets a generator to this timing, if the chip can make it closely enough and no other light changes. None of the
/// channels is tied to a generator yet.
pub(super) fn claim(chip: &mut AnyChip, channels: &[Channel], period: Span, lit: Span) -> bool {
    let wanted = Blink::from_millis(period.as_millis(), lit.as_millis());
    // An adopted blink is known only to the millisecond, and has to find its own generator again.
    let is_set_already = |blink: &Blink| timing(*blink) == (period, lit);
    match chip {
        AnyChip::Pca963x(chip) => {
            let is_claimed = match chip.group() {
                Group::Blink(present) if is_set_already(&present) => true,
                present => chip.nearest_blink(wanted).is_ok_and(|nearest| {
                    let is_available = !chip.is_group_in_use() || present == Group::Blink(nearest);
                    is_available && is_close(nearest, wanted) && chip.set_group_blink(wanted).is_ok()
                }),
            };
            for channel in channels {
                chip.set_grouped(channel.number, is_claimed);
            }
            is_claimed
        }
        AnyChip::Pca9551(chip) => {
            let present = [Generator::Blink0, Generator::Blink1].map(|generator| chip.generator(generator));
            let wanted = present.into_iter().find(is_set_already).unwrap_or(wanted);
            // The first channel finds a generator or fails, and the others join it.
            chip.nearest_blink(wanted).is_ok_and(|nearest| is_close(nearest, wanted))
                && channels.iter().all(|channel| chip.set_blink(channel.number, wanted).is_ok())
        }
        _ => false,
    }
}

/// A chip's period and lit time, each to the nearest millisecond.
pub(super) fn timing(blink: Blink) -> (Span, Span) {
    let [period, lit] = micros(blink).map(|micros| Span::from_millis((micros + 500) / 1000));
    (period, lit)
}

/// Whether the period is within 2 %, and both the lit and the dark time within 10 %.
fn is_close(made: Blink, wanted: Blink) -> bool {
    let ([period, lit], [wanted_period, wanted_lit]) = (micros(made), micros(wanted));
    let is_within = |made: u32, wanted: u32, parts: u32| made.abs_diff(wanted) * parts <= wanted;
    is_within(period, wanted_period, 50)
        && is_within(lit, wanted_lit, 10)
        && is_within(period.saturating_sub(lit), wanted_period.saturating_sub(wanted_lit), 10)
}

/// The period and the lit time of a blink that a chip accepts, which are under 22 s.
fn micros(blink: Blink) -> [u32; 2] {
    [blink.period(), blink.lit()].map(|time| time.as_secs() as u32 * 1_000_000 + time.subsec_micros())
}
