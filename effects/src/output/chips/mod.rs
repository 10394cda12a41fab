//! The one module that knows the chips.

mod fine;
mod found;
mod generator;
mod sleep;

use pca_led::{AnyChip, Chip, Pca9551, pca9551};

use super::{Demand, Steps};
use crate::layout::Channel;
use crate::time::{Instant, Span};
use crate::{Error, optional};

/// The chips of one bus.
pub(crate) struct Chips<'a> {
    all: &'a mut [AnyChip],
    records: &'a mut [ChipRecord],
    /// The index of the chip at each address, or one that is out of range.
    indices: &'a [u8; 128],
}

/// What is kept of a chip beside the driver's state.
#[derive(Clone, Copy, Debug)]
pub(crate) struct ChipRecord {
    has_fine_dimming: bool,
    /// Whether it is dark has to be looked at, even if it has nothing to send.
    needs_look: bool,
    dark_since: Instant,
    unsent_since: Instant,
}

impl ChipRecord {
    pub(crate) const NEW: Self = Self {
        has_fine_dimming: false,
        needs_look: true,
        dark_since: Instant::NEVER,
        unsent_since: Instant::NEVER,
    };
}

impl<'a> Chips<'a> {
    /// Refuses chips that share an address.
    pub(crate) fn new(
        all: &'a mut [AnyChip],
        records: &'a mut [ChipRecord],
        indices: &'a mut [u8; 128],
    ) -> Result<Self, Error> {
        indices.fill(u8::MAX);
        for (index, address) in all.iter().map(Chip::address).enumerate() {
            match indices.get_mut(usize::from(address)) {
                Some(known @ &mut u8::MAX) => *known = index as u8,
                _ => return Err(Error::DuplicateChip { address }),
            }
        }
        Ok(Self { all, records, indices })
    }

    pub(crate) fn all(&self) -> &[AnyChip] {
        self.all
    }

    /// For the driver, which sends and checks them.
    pub(crate) fn all_mut(&mut self) -> &mut [AnyChip] {
        self.all
    }

    pub(super) fn channels_at(&self, address: u8) -> Option<u8> {
        self.get(address).map(|(chip, _)| chip.channels())
    }

    /// Notes whether the chip at `index` is left waiting with changes, some of which were staged at `staged`.
    pub(crate) fn note_unsent(&mut self, index: usize, is_waiting: bool, staged: Instant) {
        if let Some(record) = self.records.get_mut(index) {
            record.unsent_since = if is_waiting { record.unsent_since.min(staged) } else { Instant::NEVER };
        }
    }

    /// When the oldest change was staged that any chip is waiting with, or never.
    pub(crate) fn oldest_unsent(&self) -> Instant {
        self.records.iter().map(|record| record.unsent_since).min().unwrap_or(Instant::NEVER)
    }

    fn index(&self, address: u8) -> usize {
        self.indices.get(usize::from(address)).map_or(usize::MAX, |&index| index.into())
    }

    fn get(&self, address: u8) -> Option<(&AnyChip, &ChipRecord)> {
        let index = self.index(address);
        self.all.get(index).zip(self.records.get(index))
    }

    fn get_mut(&mut self, address: u8) -> Option<(&mut AnyChip, &mut ChipRecord)> {
        let index = self.index(address);
        self.all.get_mut(index).zip(self.records.get_mut(index))
    }
}

impl ChipRecord {
    fn is_fine(&self) -> bool {
        optional::FINE_DIMMING.is_linked() && self.has_fine_dimming
    }
}

/// The chips' part of [`Outputs`](super::Outputs).
impl Chips<'_> {
    pub(super) fn steps(&self, channel: &Channel) -> Steps {
        match self.get(channel.address) {
            Some((AnyChip::Pca963x(chip), record)) if record.is_fine() => fine::steps(chip),
            Some((AnyChip::Pca9551(_), _)) if Pca9551::is_linked() => Steps::OnOff,
            _ => Steps::EightBit,
        }
    }

    pub(super) fn take_over(&mut self, channels: &[Channel]) {
        for channel in channels {
            let Some((chip, record)) = self.get_mut(channel.address) else { continue };
            record.needs_look = true;
            match chip {
                AnyChip::Pca963x(chip) => chip.set_grouped(channel.number, false),
                AnyChip::Pca9551(chip) if Pca9551::is_linked() => {
                    let _ = chip.set_output(channel.number, pca9551::Output::Off);
                }
                _ => {}
            }
        }
    }

    /// The channels are on one chip.
    #[inline(always)]
    pub(super) fn stage(&mut self, channels: &[Channel], demand: Demand<'_>) {
        let Some(index) = channels.first().map(|first| self.index(first.address)) else { return };
        let is_fine = || self.records.get(index).is_some_and(ChipRecord::is_fine);
        match self.all.get_mut(index) {
            Some(AnyChip::Pca963x(chip)) if is_fine() => fine::stage(chip, channels, demand),
            Some(AnyChip::Pca963x(chip)) => {
                for channel in channels {
                    let _ = chip.set_pwm(channel.number, demand.step(channel, Steps::EightBit) as u8);
                }
            }
            Some(AnyChip::Pca9551(chip)) if Pca9551::is_linked() => switch(chip, channels, demand),
            _ => {}
        }
    }

    pub(super) fn start_blink(&mut self, channels: &[Channel], period: Span, lit: Span) -> bool {
        let Some((chip, record)) = channels.first().and_then(|first| self.get_mut(first.address)) else {
            return false;
        };
        !record.is_fine() && generator::claim(chip, channels, period, lit)
    }

    pub(super) fn unsent_since(&self, channel: &Channel) -> Instant {
        self.get(channel.address).map_or(Instant::NEVER, |(_, record)| record.unsent_since)
    }
}

/// A channel that blinks goes on doing so while it is on.
#[inline(never)]
fn switch(chip: &mut Pca9551, channels: &[Channel], demand: Demand<'_>) {
    for channel in channels {
        let output = match chip.output(channel.number) {
            _ if !demand.switches_on(channel) => pca9551::Output::Off,
            Ok(blink @ pca9551::Output::Blink(_)) => blink,
            _ => pca9551::Output::On,
        };
        let _ = chip.set_output(channel.number, output);
    }
}
