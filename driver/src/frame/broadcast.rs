//! Sends a change that several chips have in common as one write.

use crate::address::{ALL_CALL, SUB_CALLS};
use crate::cache::Buffer;
use crate::chip::Family;
use crate::pca963x::any_shared_address;
use crate::{Chip, Pca963x};

/// Looks for a shared address on which every chip has the same write as the chip at `leader`. If there is
/// one, begins that write for those chips, and gives the address.
#[inline]
pub(super) fn begin<C: Chip>(chips: &mut [C], leader: usize, buffer: &mut Buffer) -> Option<u8> {
    let has_shared_address =
        any_shared_address() && chips.get(leader)?.as_broadcast_member()?.has_shared_address();
    if has_shared_address { begin_shared(chips, leader, buffer) } else { None }
}

#[inline(never)]
fn begin_shared<C: Chip>(chips: &mut [C], leader: usize, buffer: &mut Buffer) -> Option<u8> {
    let leader = chips.get(leader)?.as_broadcast_member()?;
    let (mut best, mut most) = (None, 1);
    for slot in 0..4 {
        let address = leader.shared_address(slot);
        let members = address.and_then(|address| count_members(chips, leader, address)).unwrap_or(0);
        if members > most {
            (best, most) = (address, members);
        }
    }
    let address = best?;
    for chip in chips {
        if chip.as_broadcast_member().is_some_and(|chip| chip.shares(address)) {
            chip.cache_mut().begin(buffer);
            chip.cache_mut().unconfirmed = true;
        }
    }
    Some(address)
}

/// How many chips share `address`, or `None` if the leader's write there might reach one that does not
/// want it.
fn count_members<C: Chip>(chips: &[C], leader: &Pca963x, address: u8) -> Option<usize> {
    let mut members = 0;
    for chip in chips {
        if chip.address() == address {
            return None;
        }
        let Some(chip) = chip.as_broadcast_member() else { continue };
        let same_size = chip.channels() == leader.channels();
        // Outputs do a chip that has been reset no lasting harm, but a write for another size could reach
        // its mode registers.
        if !same_size && may_listen_after_reset(chip, address)
            || !chip.addresses_are_settled() && could_be_misled(chip, address)
        {
            return None;
        }
        if chip.shares(address) {
            if !same_size || !chip.cache().has_same_write(leader.cache()) {
                return None;
            }
            members += 1;
        }
    }
    Some(members)
}

/// Whether an unnoticed power dip can leave a chip on `address`. It switches All Call on, and the next write
/// of MODE1 switches the chip's Sub Calls on, all at their default addresses.
fn may_listen_after_reset(chip: &Pca963x, address: u8) -> bool {
    let mut defaults = (0..).zip(SUB_CALLS);
    address == ALL_CALL
        || defaults.any(|(slot, default)| default == address && chip.shared_address(slot).is_some())
}

/// Whether a write to `address` could concern a chip whose addresses are not as staged, because it is
/// missing or is about to sleep or wake.
fn could_be_misled(chip: &Pca963x, address: u8) -> bool {
    let (cache, end) = (chip.cache(), chip.map().count);
    // The last four registers hold the shared addresses.
    let may_listen =
        (end - 4..end).any(|register| cache.known(register).is_none_or(|held| held >> 1 == address));
    // A chip of which nothing is known gets every register written, whatever it has overheard. It is on
    // none but All Call after power-up, and only other firmware could have put it on this address.
    chip.shares(address) || may_listen && (0..end).any(|register| cache.known(register).is_some())
}
