use core::fmt::{self, Debug, Formatter};

use heapless::Vec;
use pca_led::{AnyChip, Chip};

use super::check;
use crate::engine::{Agenda, Engine, Track};
use crate::light::{Hub, Slot, Status};
use crate::output::{AllOutputs, ChipRecord, Chips};
use crate::runner::{Board, Monitor, Monitors};
use crate::time::Instant;
use crate::{Error, Layout, Output};

/// The memory for a runner of up to `CHIPS` chips and `LIGHTS` lights, and for its handles. In firmware it
/// usually lives in a `StaticCell`.
pub struct State<const CHIPS: usize, const LIGHTS: usize> {
    hub: Hub,
    agenda: Agenda,
    chips: Vec<AnyChip, CHIPS>,
    // Empty until set-up, so that a new `State` has nothing for each chip or light to copy through the stack.
    chip_indices: Vec<u8, 128>,
    records: Vec<ChipRecord, CHIPS>,
    monitors: Vec<Monitor, CHIPS>,
    statuses: Vec<Status, CHIPS>,
    slots: Vec<Slot, LIGHTS>,
    tracks: Vec<Track, LIGHTS>,
}

impl<const CHIPS: usize, const LIGHTS: usize> State<CHIPS, LIGHTS> {
    /// Memory that is not in use yet.
    pub const fn new() -> Self {
        Self {
            hub: Hub::new(None),
            agenda: Agenda::EMPTY,
            chips: Vec::new(),
            chip_indices: Vec::new(),
            records: Vec::new(),
            monitors: Vec::new(),
            statuses: Vec::new(),
            slots: Vec::new(),
            tracks: Vec::new(),
        }
    }

    pub(super) fn set_chips(&mut self, chips: impl IntoIterator<Item = AnyChip>) -> Result<(), Error> {
        Error::fill(&mut self.chips, "chips", chips)
    }

    /// [`set_chips`](Self::set_chips) would copy them all through the stack.
    pub(super) fn set_chip_array(&mut self, chips: [impl Into<AnyChip>; CHIPS]) {
        self.chips.clear();
        for chip in chips {
            let _ = self.chips.push(chip.into());
        }
    }

    /// Checks the layouts against the chips and the output, and starts everything else afresh, piece by piece so that
    /// no copy of the state passes through the stack. Gives the board, and what the handles are made of.
    // Out of line, it gives its stack back before the caller goes on.
    #[inline(never)]
    pub(super) fn assemble<'a, O: Output>(
        &'a mut self,
        output: O,
        layouts: &'a [Layout],
        clock: Option<fn() -> Instant>,
    ) -> Result<(Board<'a, O>, &'a Hub, &'a [Slot; LIGHTS]), Error> {
        let too_many = Error::Capacity { what: "lights", given: layouts.len(), capacity: LIGHTS };
        self.tracks.clear();
        self.tracks.resize(layouts.len(), Track::UNTOUCHED).map_err(|_| too_many)?;
        self.slots.clear();
        while self.slots.push(Slot::new()).is_ok() {}
        self.hub = Hub::new(clock);
        self.agenda = Agenda::EMPTY;
        self.records.clear();
        self.monitors.clear();
        self.statuses.clear();
        for chip in &self.chips {
            // All four have one capacity.
            let _ = (self.records.push(ChipRecord::NEW), self.monitors.push(Monitor::NEW));
            let _ = self.statuses.push(Status::new(chip.address()));
        }

        let (hub, tracks) = (&self.hub, &mut self.tracks);
        let slots = self.slots.as_array().ok_or(too_many)?;
        let monitors = Monitors::new(&mut self.monitors, &self.statuses, hub);
        let _ = self.chip_indices.resize(128, 0);
        let indices = self.chip_indices.as_mut_array().ok_or(too_many)?;
        let chips = Chips::new(&mut self.chips, &mut self.records, indices)?;
        let outputs = AllOutputs::new(chips, output);
        check::layouts(layouts, |address| outputs.channels_at(address))?;

        let board =
            Board::new(hub, Engine::new(hub, slots, layouts, tracks, &mut self.agenda), outputs, monitors);
        Ok((board, hub, slots))
    }
}

impl<const CHIPS: usize, const LIGHTS: usize> Default for State<CHIPS, LIGHTS> {
    fn default() -> Self {
        Self::new()
    }
}

impl<const CHIPS: usize, const LIGHTS: usize> Debug for State<CHIPS, LIGHTS> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        f.debug_struct("State").finish_non_exhaustive()
    }
}
