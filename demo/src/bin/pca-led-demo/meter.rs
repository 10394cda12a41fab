//! Counts the bus's traffic, in bounded memory.

use std::collections::{BTreeMap, VecDeque};
use std::time::Duration;

use pca_led_sim::{Bus, clock};

/// The time from one reading to the next.
pub(crate) const INTERVAL: Duration = Duration::from_millis(250);
const READINGS_KEPT: usize = 32;

#[derive(Clone, Copy, Default)]
pub(crate) struct Reading {
    /// The share of the time for which the bus was busy.
    pub(crate) load: f64,
    pub(crate) bytes_a_second: f64,
}

/// The transfers to one address.
#[derive(Clone, Copy, Default)]
pub(crate) struct Traffic {
    /// Those that carry a value, and do not only choose a register to read.
    pub(crate) writes: u64,
    pub(crate) reads: u64,
}

#[derive(Default)]
pub(crate) struct Meter {
    /// The latest first.
    pub(crate) readings: VecDeque<Reading>,
    pub(crate) peak_load: f64,
    /// The clock and the bus's totals at the last reading.
    last: (Duration, Duration, u64),
    traffic: BTreeMap<u8, Traffic>,
    /// The start of the last transfer that was counted.
    counted: Option<Duration>,
}

impl Meter {
    pub(crate) fn next_reading(&self) -> Duration {
        self.last.0 + INTERVAL
    }

    pub(crate) fn read(&mut self, bus: &Bus) {
        let (then, busy, bytes) = self.last;
        self.last = (clock::now(), bus.busy(), bus.bytes());
        let span = self.last.0.saturating_sub(then);
        let load = self.last.1.saturating_sub(busy).div_duration_f64(span);
        let bytes_a_second = (self.last.2 - bytes) as f64 / span.as_secs_f64();
        self.readings.truncate(READINGS_KEPT - 1);
        self.readings.push_front(Reading { load, bytes_a_second });
        self.peak_load = self.peak_load.max(load);
    }

    /// Counts the transfers that are new in the log. This copies the log, so it is not part of a reading.
    pub(crate) fn count(&mut self, bus: &Bus) {
        for transfer in bus.transfers() {
            let traffic = self.traffic.entry(transfer.address()).or_default();
            // A write that has only just begun is counted the next time.
            let count = match (transfer.is_read(), transfer.data().len()) {
                _ if Some(transfer.start()) <= self.counted => continue,
                (true, _) => &mut traffic.reads,
                (false, 2..) => &mut traffic.writes,
                (false, _) => continue,
            };
            *count += 1;
            self.counted = Some(transfer.start());
        }
    }

    pub(crate) fn latest(&self) -> Reading {
        self.readings.front().copied().unwrap_or_default()
    }

    pub(crate) fn traffic(&self, address: u8) -> Traffic {
        self.traffic.get(&address).copied().unwrap_or_default()
    }
}
