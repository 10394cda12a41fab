//! Leaves an endless blink to a chip's own generator.

use pca_led::pca963x::Group;
use pca_led::{AnyChip, Blink};

use super::{Chips, Home};
use crate::Layout;

/// The type of [`claim`]. A blink carries it as a pointer, so that firmware with no blink does not link it.
pub(crate) type Claim = fn(&mut Chips<'_>, &Layout, Home, Blink) -> bool;

/// Sets a generator of the light's chip to `blink`, if the light is on one chip, the chip can make the
/// period within 2 %, and no other light changes. None of the light's channels is tied to a generator yet.
pub(crate) fn claim(chips: &mut Chips<'_>, layout: &Layout, home: Home, blink: Blink) -> bool {
    let fine = chips.is_fine(home.index());
    let Some(chip) = chips.all.get_mut(home.index()) else { return false };
    if fine || !layout.is_on_one_chip() {
        return false;
    }
    match chip {
        AnyChip::Pca963x(chip) => chip.nearest_blink(blink).is_ok_and(|nearest| {
            let available = !chip.is_group_in_use() || chip.group() == Group::Blink(nearest);
            available && is_close(nearest, blink) && chip.set_group_blink(blink).is_ok()
        }),
        AnyChip::Pca9551(chip) => {
            // The first channel finds a generator or fails, and the others join it.
            chip.nearest_blink(blink).is_ok_and(|nearest| is_close(nearest, blink))
                && layout.channels().iter().all(|channel| chip.set_blink(channel.number, blink).is_ok())
        }
        _ => false,
    }
}

fn is_close(nearest: Blink, wanted: Blink) -> bool {
    // Both are under 22 s, since the chip accepted the period.
    let micros = |blink: Blink| blink.period().as_secs() as u32 * 1_000_000 + blink.period().subsec_micros();
    micros(nearest).abs_diff(micros(wanted)) * 50 <= micros(wanted)
}
