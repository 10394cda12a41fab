//! Waits that are long enough on any delay.
//!
//! A delay that counts the ticks of a running clock, as `embassy_time::Delay` does, takes the tick in progress
//! for a whole one. So it can end up to a tick early, which is 1 ms at 1 kHz. Asking for the shortest time first
//! uses that tick up, and costs an exact delay next to nothing.

use embedded_hal_async::delay::DelayNs;

/// Waits until `micros` have passed since the call.
pub(crate) async fn at_least_us(delay: &mut impl DelayNs, micros: u32) {
    for step in [1, micros] {
        delay.delay_us(step).await;
    }
}
