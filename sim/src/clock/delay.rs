//! embedded-hal's delays on the virtual clock.

use core::time::Duration;

use super::{advance_to, now, sleep};

/// An async and a blocking `DelayNs` on the virtual clock. The blocking one moves the clock itself.
#[derive(Clone, Copy, Debug, Default)]
pub struct Delay;

impl embedded_hal::delay::DelayNs for Delay {
    fn delay_ns(&mut self, ns: u32) {
        advance_to(now() + Duration::from_nanos(ns.into()));
    }
}

impl embedded_hal_async::delay::DelayNs for Delay {
    async fn delay_ns(&mut self, ns: u32) {
        sleep(Duration::from_nanos(ns.into())).await;
    }
}
