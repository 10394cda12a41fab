//! The health of all chips: which is checked next, and what the handles are told.

use super::monitor::{Event, Monitor};
use crate::light::{Hub, Status};
use crate::time::{Instant, Span};
use crate::{Control, Health};

/// Short enough that a chip is restored within 2 s. On a busy bus the check and the repair each wait for a
/// frame, which takes 1.64 ms a chip at 100 kHz, so the period shrinks with every chip.
const CHECK_PERIOD: Span = Span::from_millis(1500);
const SOONER_PER_CHIP: Span = Span::from_millis(4);

pub(crate) struct Monitors<'a> {
    all: &'a mut [Monitor],
    statuses: &'a [Status],
    hub: &'a Hub,
    period: Option<Span>,
    /// The chip whose check is due first, and when.
    next_check: (Instant, usize),
}

impl<'a> Monitors<'a> {
    pub(crate) fn new(all: &'a mut [Monitor], statuses: &'a [Status], hub: &'a Hub) -> Self {
        let period = Some(CHECK_PERIOD.minus(SOONER_PER_CHIP.times(all.len() as u32)));
        Self { all, statuses, hub, period, next_check: (Instant::NEVER, 0) }
    }

    pub(super) const fn control(&self) -> Control<'a> {
        Control::new(self.hub, self.statuses)
    }

    pub(super) const fn statuses(&self) -> &'a [Status] {
        self.statuses
    }

    pub(super) fn set_period(&mut self, period: Option<Span>) {
        self.period = period.map(|period| period.max(Span::from_millis(1)));
    }

    pub(super) fn start(&mut self, now: Instant) {
        let count = self.all.len() as u32;
        for (place, monitor) in (0..count).zip(self.all.iter_mut()) {
            monitor.start(place, count, self.period, now);
        }
        self.find_next_check();
    }

    /// Gives each suspended chip one more try at once.
    pub(super) fn retry(&mut self, now: Instant) {
        self.all.iter_mut().for_each(|monitor| monitor.retry(now));
        self.find_next_check();
    }

    pub(super) const fn all(&self) -> &[Monitor] {
        self.all
    }

    pub(super) fn report(&mut self, index: usize, event: Event, now: Instant) {
        let Some((monitor, status)) = self.all.get_mut(index).zip(self.statuses.get(index)) else { return };
        if let Some(health) = monitor.on(event, self.period, now) {
            status.report(health, self.hub);
        }
        if event != Event::Written {
            self.find_next_check();
        }
    }

    pub(super) const fn next_check(&self) -> (Instant, usize) {
        self.next_check
    }

    pub(super) fn needs_full_check(&self, index: usize, now: Instant) -> bool {
        self.all.get(index).is_some_and(|monitor| monitor.needs_full_check(self.period, now))
    }

    pub(super) fn is_suspended(&self, index: usize) -> bool {
        self.all.get(index).is_some_and(Monitor::is_suspended)
    }

    /// Whether some chip has failed, and it is too early to say that it cannot be reached.
    pub(super) fn is_retrying(&self) -> bool {
        self.all.iter().any(|monitor| monitor.is_in_trouble() && !monitor.is_unreachable())
    }

    /// The address and the health of the first chip that cannot be reached.
    pub(super) fn first_unreachable(&self) -> Option<(u8, Health)> {
        let (_, status) = self.all.iter().zip(self.statuses).find(|(monitor, _)| monitor.is_unreachable())?;
        Some((status.address(), status.health()))
    }

    fn find_next_check(&mut self) {
        self.next_check = (Instant::NEVER, 0);
        for (index, monitor) in self.all.iter().enumerate() {
            if monitor.check_at() < self.next_check.0 {
                self.next_check = (monitor.check_at(), index);
            }
        }
    }
}
