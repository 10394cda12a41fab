//! Sets the board up, and gives each cue at its time.

use embassy_sync::blocking_mutex::raw::RawMutex;
use embassy_sync::mutex::Mutex;
use embassy_time::{Duration, Instant, Timer};
use pca_led_effects::{Color, Error, Priority, Runner};

use crate::board::{self, CHIP_COUNT, FINELY_DIMMED, LAYOUTS, LIGHT_COUNT, Lights};
use crate::{SCENES, Scene};

/// The memory for the board's chips and lights.
pub type State = pca_led_effects::State<CHIP_COUNT, LIGHT_COUNT>;

/// The show, from [`new`]. It commands the lights, and never touches the bus.
#[derive(Debug)]
#[must_use = "the lights stay dark until the show plays"]
pub struct Show<'a> {
    lights: Lights<'a>,
}

/// Makes the show, and the runner that carries it to the board on `bus`. Both have to run.
///
/// # Errors
///
/// If the engine refuses the [board]'s addresses or layouts. It does not ask whether the chips are there.
pub fn new<'a, M: RawMutex, BUS>(
    state: &'a mut State,
    bus: &'a Mutex<M, BUS>,
) -> Result<(Show<'a>, Runner<'a, M, BUS>), Error> {
    let (handles, mut runner) = pca_led_effects::new(state, bus, board::chips()?, &LAYOUTS)?;
    for address in FINELY_DIMMED {
        runner.enable_fine_dimming(address)?;
    }
    Ok((Show { lights: Lights::new(&handles) }, runner))
}

impl Show<'_> {
    /// Plays the [`SCENES`] round and round. Every cue is timed from this call, so a late one delays no other.
    ///
    /// # Cancel safety
    ///
    /// If it is dropped, the lights carry on with the last cue's effects. Another call starts from the top.
    pub async fn play(&self) -> ! {
        let mut start = Instant::now();
        loop {
            for scene in SCENES {
                self.play_scene(scene, start).await;
                start += scene.length;
            }
        }
    }

    /// Plays one scene as if it had begun at `start`, and returns at its end. Its last effects play on.
    ///
    /// A scene leaves some lights as it finds them, so [`darken`](Self::darken) them before one that is out of turn.
    pub async fn play_scene(&self, scene: &Scene, start: Instant) {
        for &(millis, commands) in scene.cues {
            Timer::at(start + Duration::from_millis(millis.into())).await;
            commands(&self.lights);
        }
        Timer::at(start + scene.length).await;
    }

    /// Undoes all that the scenes have done, at once.
    pub fn darken(&self) {
        for light in self.lights.all() {
            light.set(Color::BLACK);
            light.clear(Priority::High);
            light.set_brightness(u8::MAX);
        }
    }
}
