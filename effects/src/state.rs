use core::fmt::{self, Debug, Formatter};

use embassy_sync::blocking_mutex::raw::RawMutex;
use embassy_sync::mutex::Mutex;
use heapless::Vec;
use pca_led::{AnyChip, Chip};

use crate::control::{Hub, Slot, Status};
use crate::layout::{self, find_chip};
use crate::output::Home;
use crate::runner::{Care, Lights, Voice, Ward};
use crate::{Color, Error, Layout, Light, Runner};

/// The memory for a runner of `CHIPS` chips and `LIGHTS` lights, and for its handles. In firmware it
/// usually lives in a `StaticCell`.
pub struct State<const CHIPS: usize, const LIGHTS: usize> {
    hub: Hub,
    chips: Vec<AnyChip, CHIPS>,
    wards: [Ward; CHIPS],
    statuses: [Status; CHIPS],
    slots: [Slot; LIGHTS],
    voices: [Voice; LIGHTS],
}

impl<const CHIPS: usize, const LIGHTS: usize> State<CHIPS, LIGHTS> {
    /// Memory that is not in use yet.
    pub const fn new() -> Self {
        Self {
            hub: Hub::new(),
            chips: Vec::new(),
            wards: [Ward::NEW; CHIPS],
            statuses: [const { Status::new(0) }; CHIPS],
            slots: [const { Slot::new() }; LIGHTS],
            voices: [Voice::untouched(Home::new(0), Color::BLACK); LIGHTS],
        }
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

/// Makes a handle for each layout, in their order, and the runner that plays them on `chips`.
///
/// Nothing is sent until the runner runs, but the handles take commands at once. The chips keep what has
/// been staged in them, such as wiring, calibration, broadcast addresses and channels that belong to no
/// light. To mix models, make each an [`AnyChip`] with `.into()`.
///
/// # Errors
///
/// If two chips have one address, or a layout names a missing chip, a missing channel, or a channel that is
/// taken, or was given a list of the wrong length.
pub fn new<'a, M: RawMutex, BUS, const CHIPS: usize, const LIGHTS: usize>(
    state: &'a mut State<CHIPS, LIGHTS>,
    bus: &'a Mutex<M, BUS>,
    chips: [impl Into<AnyChip>; CHIPS],
    layouts: &'a [Layout; LIGHTS],
) -> Result<([Light<'a>; LIGHTS], Runner<'a, M, BUS>), Error> {
    if !state.chips.is_empty() {
        *state = State::new();
    }
    for (chip, status) in chips.into_iter().zip(&mut state.statuses) {
        let chip = chip.into();
        *status = Status::new(chip.address());
        // There is room for every one.
        let _ = state.chips.push(chip);
    }
    layout::check(&state.chips, layouts)?;
    for (voice, layout) in state.voices.iter_mut().zip(layouts) {
        let first = layout.channels().first().and_then(|channel| find_chip(&state.chips, channel.address));
        voice.home = Home::new(first.unwrap_or(0));
    }

    let State { hub, chips, wards, statuses, slots, voices } = state;
    let lights = Lights::new(voices, slots, layouts, hub);
    let runner = Runner::new(bus, chips, lights, Care::new(wards, statuses, hub));
    Ok((slots.each_ref().map(|slot| Light::new(hub, slot)), runner))
}
