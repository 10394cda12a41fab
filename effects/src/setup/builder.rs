use core::fmt::{self, Debug, Formatter};
use core::ops::Deref;
use core::slice::Iter;

use embassy_sync::blocking_mutex::raw::{CriticalSectionRawMutex, RawMutex};
use embassy_sync::mutex::Mutex;
use heapless::Vec;
use pca_led::AnyChip;

use super::State;
use crate::runner::Board;
use crate::time::Instant;
use crate::{Error, Layout, Light, NoBus, Output, Runner, Superloop, clock};

/// Puts a board together where [`new`](crate::new) will not do: its numbers of chips and lights are known only at run
/// time, it has other [outputs](Output), or a superloop drives it.
///
/// ```
/// use embassy_sync::{blocking_mutex::raw::NoopRawMutex, mutex::Mutex};
/// use embedded_hal::pwm::SetDutyCycle;
/// use embedded_hal_async::i2c::I2c;
/// use pca_led::Pca963x;
/// use pca_led_effects::{Color, Error, Layout, PwmPin, Setup, State};
///
/// async fn leds(i2c: impl I2c, found: &[Pca963x], layouts: &[Layout], pin: impl SetDutyCycle) -> Result<(), Error> {
///     let bus = Mutex::<NoopRawMutex, _>::new(i2c);
///     let mut state = State::<4, 20>::new(); // up to 4 chips and 20 lights
///     let setup = Setup::new(&mut state).chips(found.iter().cloned())?.output(PwmPin::active_high(pin));
///     let (lights, mut runner) = setup.runner(&bus, layouts)?;
///     for light in &lights {
///         light.set(Color::WHITE);
///     }
///     runner.run().await
/// }
/// ```
#[must_use]
pub struct Setup<'a, const CHIPS: usize, const LIGHTS: usize, O = ()> {
    state: &'a mut State<CHIPS, LIGHTS>,
    output: O,
}

impl<'a, const CHIPS: usize, const LIGHTS: usize> Setup<'a, CHIPS, LIGHTS> {
    /// A board with nothing on it.
    pub fn new(state: &'a mut State<CHIPS, LIGHTS>) -> Self {
        // No chips always fit.
        let _ = state.set_chips([]);
        Self { state, output: () }
    }

    /// Gives the board its output at [`Layout::OUTPUT`]. For several, give an array or a pair.
    pub fn output<O: Output>(self, output: O) -> Setup<'a, CHIPS, LIGHTS, O> {
        crate::optional::USER_OUTPUT.link();
        Setup { state: self.state, output }
    }
}

impl<'a, const CHIPS: usize, const LIGHTS: usize, O: Output> Setup<'a, CHIPS, LIGHTS, O> {
    /// Gives the board all its chips, as for [`new`](crate::new). They replace any that it was given before.
    ///
    /// # Errors
    ///
    /// [`Error::Capacity`] if there are more than `CHIPS`.
    pub fn chips(self, chips: impl IntoIterator<Item: Into<AnyChip>>) -> Result<Self, Error> {
        self.state.set_chips(chips.into_iter().map(Into::into)).map(|()| self)
    }

    /// Makes a handle for each layout, in their order, and the runner that plays them on `bus`.
    ///
    /// # Errors
    ///
    /// As for [`new`](crate::new), and [`Error::Capacity`] if there are more layouts than `LIGHTS`.
    pub fn runner<M: RawMutex, BUS>(
        self,
        bus: &'a Mutex<M, BUS>,
        layouts: &'a [Layout],
    ) -> Result<(Lights<'a, LIGHTS>, Runner<'a, M, BUS, O>), Error> {
        self.finish(layouts, Some(clock::now)).map(|(lights, board)| (lights, Runner::new(bus, board)))
    }

    /// Makes the handles, and what a program with no executor polls in place of a runner.
    ///
    /// # Errors
    ///
    /// As for [`runner`](Self::runner).
    pub fn superloop(self, layouts: &'a [Layout]) -> Result<(Lights<'a, LIGHTS>, Superloop<'a, O>), Error> {
        self.finish(layouts, None).map(|(lights, board)| (lights, Superloop::new(board)))
    }

    fn finish(
        self,
        layouts: &'a [Layout],
        clock: Option<fn() -> Instant>,
    ) -> Result<(Lights<'a, LIGHTS>, Board<'a, O>), Error> {
        let (board, hub, slots) = self.state.assemble(self.output, layouts, clock)?;
        let lights = slots.iter().take(layouts.len()).map(|slot| Light::new(hub, slot));
        Ok((Lights(Error::collect("lights", lights)?), board))
    }
}

impl<'a, const LIGHTS: usize, O: Output> Setup<'a, 0, LIGHTS, O> {
    /// [`runner`](Self::runner) for a board that has only its [output](Self::output), and so no chips and no bus.
    ///
    /// # Errors
    ///
    /// As for [`runner`](Self::runner).
    pub fn runner_without_bus(
        self,
        layouts: &'a [Layout],
    ) -> Result<(Lights<'a, LIGHTS>, Runner<'a, CriticalSectionRawMutex, NoBus, O>), Error> {
        static NO_BUS: Mutex<CriticalSectionRawMutex, NoBus> = Mutex::new(NoBus);
        self.runner(&NO_BUS, layouts)
    }
}

impl<const CHIPS: usize, const LIGHTS: usize, O> Debug for Setup<'_, CHIPS, LIGHTS, O> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        f.debug_struct("Setup").finish_non_exhaustive()
    }
}

/// The handles of up to `N` lights, from a [`Setup`]. It dereferences to a slice of them.
#[derive(Clone, Debug)]
pub struct Lights<'a, const N: usize>(Vec<Light<'a>, N>);

impl<'a, const N: usize> Deref for Lights<'a, N> {
    type Target = [Light<'a>];

    fn deref(&self) -> &[Light<'a>] {
        &self.0
    }
}

impl<'a, 'b, const N: usize> IntoIterator for &'b Lights<'a, N> {
    type Item = &'b Light<'a>;
    type IntoIter = Iter<'b, Light<'a>>;

    fn into_iter(self) -> Self::IntoIter {
        self.iter()
    }
}
