//! The light that the show gives when nothing goes wrong.

use std::ops::Range;
use std::sync::LazyLock;
use std::thread;
use std::time::Duration;

use embassy_futures::select::select3;
use embassy_sync::{blocking_mutex::raw::NoopRawMutex, mutex::Mutex};
use pca_led_sim::{Chip, block_on, clock};
use pca_led_tests::firmware::{Board, DEMO_BOARD};

use crate::oracle::{STEP, ms};

/// Up to here, no chip blinks by itself, at a phase of its own.
const LENGTH: Duration = ms(35_000);
/// The frames of two runs fall up to 10 ms apart, and take up to 8 ms more to arrive at 100 kHz.
const SKEW: Duration = ms(20);

/// The times at which a channel's light changes, with the light from then on.
type History = Vec<(Duration, f64)>;

/// Each channel of each chip, as the host plays the show on a new thread, whose clock starts at zero.
static IDEAL: LazyLock<Vec<Vec<History>>> = LazyLock::new(|| thread::spawn(play).join().unwrap());

fn play() -> Vec<Vec<History>> {
    let board = Board::new(DEMO_BOARD);
    let (bus, mut state) = (Mutex::<NoopRawMutex, _>::new(board.bus.i2c()), pca_led_demo::State::new());
    let (show, mut runner) = pca_led_demo::new(&mut state, &bus).unwrap();
    block_on(select3(clock::sleep(LENGTH), show.play(), runner.run()));
    let histories = |chip: &Chip| (0..chip.channels()).map(|channel| chip.history(channel)).collect();
    board.chips.iter().map(histories).collect()
}

/// The first light in a window that the ideal show does not give at about that time.
pub(super) fn wrong_light(chips: &[Chip], window: Range<Duration>) -> Option<String> {
    assert!(window.end + SKEW <= LENGTH, "the faults have outlasted the ideal show");
    for time in (window.start.as_millis() as u64..window.end.as_millis() as u64).step_by(5).map(ms) {
        for (chip, histories) in chips.iter().zip(&*IDEAL) {
            for (channel, history) in histories.iter().enumerate() {
                let (light, ideal) = (chip.light_at(channel, time), lights_near(history, time));
                if !ideal.contains(&light) {
                    return Some(format!("{chip:?}, channel {channel}, at {time:?}: {light}, not {ideal:?}"));
                }
            }
        }
    }
    None
}

fn lights_near(history: &History, time: Duration) -> Range<f64> {
    let [from, to] =
        [time.saturating_sub(SKEW), time + SKEW].map(|end| history.partition_point(|&(at, _)| at <= end));
    let before = history[..from].last().map_or(0.0, |&(_, light)| light);
    let lights = history[from..to].iter().map(|&(_, light)| light);
    let (least, most) = lights.fold((before, before), |(least, most), x| (x.min(least), x.max(most)));
    // A peak can fall between two frames of the ideal run.
    let slack = 2.0 * STEP + (most - least) / 4.0;
    least - slack..most + slack
}
