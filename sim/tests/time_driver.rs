//! embassy-time on the virtual clock.

use embassy_futures::select::{Either, select};
use embassy_sync::blocking_mutex::raw::CriticalSectionRawMutex;
use embassy_sync::signal::Signal;
use embassy_time::{Instant, Timer};
use pca_led_sim::{block_on, clock};

#[test]
fn timers_run_in_virtual_time() {
    block_on(Timer::after_secs(3600));
    assert_eq!(Instant::now().as_secs(), 3600);
    assert_eq!(clock::now().as_nanos(), 3_600_000_000_000);
}

#[test]
fn the_end_of_time_sets_no_alarm() {
    let first = block_on(select(Timer::at(Instant::MAX), Timer::after_millis(1)));
    assert!(matches!(first, Either::Second(())));
    assert_eq!(clock::next_wake(), None);
}

#[test]
fn critical_sections_work() {
    let signal = Signal::<CriticalSectionRawMutex, u8>::new();
    signal.signal(7);
    assert_eq!(block_on(signal.wait()), 7);
}
