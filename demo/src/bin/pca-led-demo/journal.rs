//! The latest things that were done to the board, and how the chips' health changed.

use std::cell::RefCell;
use std::collections::VecDeque;
use std::time::Duration;

use pca_led_effects::Health;
use pca_led_sim::clock;

const ENTRIES_KEPT: usize = 4;

#[derive(Clone, Copy)]
pub(crate) enum Event {
    /// What the user did, in a word or two.
    Done(&'static str),
    Became(Health),
}

#[derive(Clone, Copy)]
pub(crate) struct Entry {
    pub(crate) time: Duration,
    /// Of the chip, unless it concerns the whole bus.
    pub(crate) address: Option<u8>,
    pub(crate) event: Event,
}

#[derive(Default)]
pub(crate) struct Journal(RefCell<VecDeque<Entry>>);

impl Journal {
    pub(crate) fn note(&self, address: Option<u8>, event: Event) {
        let mut entries = self.0.borrow_mut();
        if entries.len() == ENTRIES_KEPT {
            entries.pop_front();
        }
        entries.push_back(Entry { time: clock::now(), address, event });
    }

    /// The oldest first.
    pub(crate) fn entries(&self) -> VecDeque<Entry> {
        self.0.borrow().clone()
    }
}
