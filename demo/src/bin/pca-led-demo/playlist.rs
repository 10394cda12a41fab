//! Which scene is on, and which comes next.

use std::cell::Cell;

use embassy_futures::select::{Either, select};
use embassy_sync::blocking_mutex::raw::NoopRawMutex;
use embassy_sync::signal::Signal;
use embassy_time::Instant;
use pca_led_demo::{SCENES, Scene, Show};

/// One playing of a scene.
#[derive(Clone, Copy)]
pub(crate) struct Turn {
    /// The scene's place in [`SCENES`].
    pub(crate) index: usize,
    pub(crate) start: Instant,
}

impl Turn {
    pub(crate) fn scene(self) -> &'static Scene {
        &SCENES[self.index]
    }
}

/// Shared by the task that plays the show and the view that steps through it.
pub(crate) struct Playlist {
    turn: Cell<Turn>,
    /// Whether a scene is followed by itself.
    repeats: bool,
    stepped: Signal<NoopRawMutex, ()>,
}

impl Playlist {
    /// Every scene in its order, or `only` one again and again.
    pub(crate) fn new(only: Option<usize>) -> Self {
        let turn = Cell::new(Turn { index: only.unwrap_or(0), start: Instant::now() });
        Self { turn, repeats: only.is_some(), stepped: Signal::new() }
    }

    pub(crate) fn turn(&self) -> Turn {
        self.turn.get()
    }

    /// Starts the scene that is so many places on, or back.
    pub(crate) fn step(&self, places: isize) {
        let index = (self.turn().index as isize + places).rem_euclid(SCENES.len() as isize) as usize;
        self.turn.set(Turn { index, start: Instant::now() });
        self.stepped.signal(());
    }

    pub(crate) async fn play(&self, show: &Show<'_>) -> ! {
        loop {
            let turn = self.turn();
            let end = turn.start + turn.scene().length;
            match select(self.stepped.wait(), show.play_scene(turn.scene(), turn.start)).await {
                Either::First(()) => show.darken(),
                Either::Second(()) if self.repeats => {
                    show.darken();
                    self.turn.set(Turn { start: end, ..turn });
                }
                Either::Second(()) => {
                    self.turn.set(Turn { index: (turn.index + 1) % SCENES.len(), start: end });
                }
            }
        }
    }
}
