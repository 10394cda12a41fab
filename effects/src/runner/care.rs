//! Looks after the chips: puts dark ones to sleep, checks them for resets, and retries those that fail.
//!
//! A chip whose transfer fails is left out of frames until a check reaches it. The check also finds out
//! whether it has been reset, in which case the next frame writes all of it.

use embassy_time::{Duration, TICK_HZ};
use embedded_hal_async::i2c::ErrorKind;
use pca_led::{AnyChip, Chip};

use crate::control::{Health, Hub, Status};
use crate::output::Chips;
use crate::time::{self, remaining};

/// Timers here count *beats* of `1 << BEAT` ticks: about a millisecond, so that 32 bits reach for days.
const BEAT: u32 = ((TICK_HZ / 1000) | 1).ilog2();

/// Short enough that a chip is restored within 2 s. On a busy bus the check and the repair each wait for a
/// frame, which takes 1.64 ms a chip at 100 kHz, so the period shrinks with every chip.
const CHECK_PERIOD: u32 = beats(Duration::from_millis(1500));
const SOONER_PER_CHIP: u32 = beats(Duration::from_millis(4));
const SLEEP_DELAY: u32 = beats(Duration::from_secs(2));
/// A failed chip is tried again at once, then after this, and then after twice as long each time.
const FIRST_BACKOFF: u32 = beats(Duration::from_millis(10));
const LONGEST_BACKOFF: u32 = beats(Duration::from_secs(1));

/// A duration in beats, rounded up and cut to a little over six days.
pub(super) const fn beats(duration: Duration) -> u32 {
    time::within_horizon((duration.as_ticks().saturating_sub(1) >> BEAT) + 1)
}

/// Packed, because a chip's state has to fit in 96 bytes.
#[derive(Clone, Copy, Debug)]
#[repr(C, packed(2))]
pub(crate) struct Ward {
    check_at: u32,
    sleep_at: u32,
    /// Failures since the chip was last as wanted.
    failures: u8,
    flags: u8,
}

/// The chip is dark, and has been since `sleep_at` less the delay.
const DARK: u8 = 1;
/// The chip is left out of frames.
const SUSPENDED: u8 = 2;
/// `check_at` has been set.
const SCHEDULED: u8 = 4;

impl Ward {
    pub(crate) const NEW: Self = Self { check_at: 0, sleep_at: 0, failures: 0, flags: 0 };

    #[inline]
    pub(super) const fn is_suspended(self) -> bool {
        self.flags & SUSPENDED != 0
    }

    /// Wakes a chip that is lit, and tells whether one has just gone dark.
    #[inline(never)]
    fn note_light(&mut self, chip: &mut AnyChip, sleep_delay: Option<u32>, tick: u64) -> bool {
        let AnyChip::Pca963x(chip) = chip else { return false };
        if !chip.is_dark() {
            self.flags &= !DARK;
            if chip.is_asleep() {
                chip.set_asleep(false);
            }
        } else if let Some(delay) = sleep_delay.filter(|_| self.flags & DARK == 0) {
            self.flags |= DARK;
            self.sleep_at = beat(tick).wrapping_add(delay);
            return true;
        }
        false
    }
}

pub(crate) struct Care<'a> {
    pub(super) wards: &'a mut [Ward],
    pub(super) statuses: &'a [Status],
    hub: &'a Hub,
    /// In beats.
    pub(super) check_period: Option<u32>,
    pub(super) sleep_delay: Option<u32>,
    /// No timer of any chip runs out before this tick.
    pub(super) next_wake: u64,
    /// Some chip may not be online. While none is, a frame needs no review.
    pub(super) troubled: bool,
}

impl<'a> Care<'a> {
    pub(crate) const fn new(wards: &'a mut [Ward], statuses: &'a [Status], hub: &'a Hub) -> Self {
        let check_period = Some(CHECK_PERIOD.saturating_sub(SOONER_PER_CHIP * wards.len() as u32));
        let sleep_delay = Some(SLEEP_DELAY);
        Self { wards, statuses, hub, check_period, sleep_delay, next_wake: 0, troubled: true }
    }

    /// Spreads the checks over their period, so that they never hold up a frame for long.
    ///
    /// When the runner runs again, its timers go on unless the settings have become shorter. Otherwise one
    /// that is restarted often would never check a chip.
    pub(super) fn start(&mut self, chips: &mut [AnyChip], tick: u64) {
        let (now, period) = (beat(tick), self.check_period.unwrap_or(LONGEST_BACKOFF));
        let spacing = period.checked_div(chips.len() as u32).unwrap_or(0);
        let mut at = now;
        for (chip, ward) in chips.iter_mut().zip(self.wards.iter_mut()) {
            at = at.wrapping_add(spacing);
            if ward.flags & SCHEDULED == 0 || remaining(ward.check_at, now) > period {
                ward.check_at = at;
            }
            if self.sleep_delay.is_none_or(|delay| remaining(ward.sleep_at, now) > delay) {
                ward.flags &= !DARK;
            }
            ward.flags |= SCHEDULED;
            ward.note_light(chip, self.sleep_delay, tick);
        }
        (self.next_wake, self.troubled) = (0, true);
    }

    /// Notes which chips have gone dark and wakes those that are lit. Tells whether there is a frame to send.
    ///
    /// A chip's light can change with nothing pending: while it sleeps, or by undoing a change that it missed.
    /// So all are looked at whenever some light has `begun` a segment, or some chip is in trouble.
    #[inline]
    pub(super) fn before_frame(&mut self, chips: &mut Chips<'_>, begun: bool, tick: u64) -> bool {
        let (all, mut pending) = (begun || self.troubled, false);
        let rendered = core::mem::take(&mut chips.rendered);
        for (chip, ward) in chips.all.iter_mut().zip(self.wards.iter_mut()) {
            if chip.is_pending() || all {
                if (all || rendered || ward.flags & DARK != 0)
                    && ward.note_light(chip, self.sleep_delay, tick)
                {
                    self.next_wake = 0;
                }
                pending |= chip.is_pending() && !ward.is_suspended();
            }
        }
        pending
    }

    /// Takes stock after a frame in which some chip was not online or failed. `broken` is the health of a
    /// chip whose transfer failed for another reason than a NACK.
    #[inline(never)]
    pub(super) fn review(&mut self, chips: &[AnyChip], broken: Health, tick: u64) {
        self.troubled = false;
        for (index, chip) in chips.iter().enumerate() {
            let Some(ward) = self.wards.get_mut(index) else { break };
            if ward.is_suspended() {
                self.troubled = true;
            } else if !chip.is_pending() {
                ward.failures = 0;
                self.report(index, Health::Online);
            } else if let Some(kind) = chip.last_error() {
                self.fail(index, fault(kind, broken), tick);
            } else {
                // A time-out has cut the frame short, and the chip gets its turn in the next.
                (self.troubled, self.next_wake) = (true, 0);
            }
        }
    }

    /// Puts chips to sleep whose time has come, and finds one whose check is due. If there is none, it
    /// works out `next_wake`.
    #[inline(never)]
    pub(super) fn next_check(&mut self, chips: &mut [AnyChip], tick: u64) -> Option<usize> {
        let (now, mut soonest) = (beat(tick), u32::MAX);
        for (index, (ward, chip)) in self.wards.iter_mut().zip(chips).enumerate() {
            if ward.is_suspended() || self.check_period.is_some() {
                match remaining(ward.check_at, now) {
                    0 => return Some(index),
                    beats => soonest = soonest.min(beats),
                }
            }
            if let AnyChip::Pca963x(chip) = chip
                && ward.flags & DARK != 0
                && !chip.is_asleep()
            {
                match remaining(ward.sleep_at, now) {
                    0 => chip.set_asleep(true),
                    beats => soonest = soonest.min(beats),
                }
            }
            // A chip that has just answered a check has yet to be reported online.
            if !ward.is_suspended() && (chip.is_pending() || ward.failures != 0) {
                soonest = 0;
            }
        }
        self.next_wake =
            if soonest == u32::MAX { u64::MAX } else { ((tick >> BEAT) + u64::from(soonest)) << BEAT };
        None
    }

    /// The chips that are left out of frames.
    pub(super) fn suspended(&self) -> impl Iterator<Item = usize> {
        self.wards.iter().enumerate().filter(|(_, ward)| ward.is_suspended()).map(|(index, _)| index)
    }

    /// Records that a check reached its chip.
    pub(super) fn checked(&mut self, index: usize, intact: bool, tick: u64) {
        let Some(ward) = self.wards.get_mut(index) else { return };
        let was_online = !ward.is_suspended();
        ward.flags &= !SUSPENDED;
        ward.check_at = beat(tick).wrapping_add(self.check_period.unwrap_or(0));
        self.troubled |= !(was_online && intact);
        if was_online && !intact {
            self.report(index, Health::Restoring);
        }
    }

    #[inline(never)]
    pub(super) fn fail(&mut self, index: usize, health: Health, tick: u64) {
        let Some(ward) = self.wards.get_mut(index) else { return };
        let longest = self.check_period.unwrap_or(LONGEST_BACKOFF).min(LONGEST_BACKOFF);
        let backoff = FIRST_BACKOFF * (1 << ward.failures >> 1);
        ward.check_at = beat(tick).wrapping_add(backoff.min(longest));
        ward.failures = (ward.failures + 1).min(10);
        ward.flags |= SUSPENDED;
        (self.troubled, self.next_wake) = (true, 0);
        self.report(index, health);
    }

    fn report(&self, index: usize, health: Health) {
        if let Some(status) = self.statuses.get(index) {
            status.report(health, self.hub);
        }
    }
}

pub(super) const fn fault(kind: ErrorKind, broken: Health) -> Health {
    if matches!(kind, ErrorKind::NoAcknowledge(_)) { Health::Missing } else { broken }
}

#[inline]
const fn beat(tick: u64) -> u32 {
    (tick >> BEAT) as u32
}
