use core::fmt::{self, Debug, Formatter};
use core::future::poll_fn;
use core::sync::atomic::AtomicU8;
use core::sync::atomic::Ordering::Relaxed;
use core::task::Poll;

use super::Hub;

/// How the runner's last dealings with a chip went. It keeps trying a chip that is not online.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[non_exhaustive]
pub enum Health {
    /// The runner has not reached the chip yet.
    Starting,
    /// The chip answers, and shows what it should.
    Online,
    /// The chip had lost its registers, as in a power dip, and is being written anew.
    Restoring,
    /// The chip does not acknowledge.
    Missing,
    /// Transfers to the chip end in a bus error or lost arbitration.
    BusError,
    /// A transfer to the chip met the time-out, so a line is probably held low.
    /// [`free_bus`](pca_led::bit_bang::free_bus) may cure it.
    BusStuck,
}

impl Health {
    const fn from_byte(byte: u8) -> Self {
        match byte {
            0 => Self::Starting,
            1 => Self::Online,
            2 => Self::Restoring,
            3 => Self::Missing,
            4 => Self::BusError,
            _ => Self::BusStuck,
        }
    }
}

/// The part of a chip's state that handles can see.
#[derive(Debug)]
pub(crate) struct Status {
    pub(super) address: u8,
    health: AtomicU8,
}

impl Status {
    pub(crate) const fn new(address: u8) -> Self {
        Self { address, health: AtomicU8::new(Health::Starting as u8) }
    }

    #[inline]
    pub(crate) fn health(&self) -> Health {
        Health::from_byte(self.health.load(Relaxed))
    }

    /// Logs and announces a change, and does nothing otherwise.
    #[inline(never)]
    pub(crate) fn report(&self, health: Health, hub: &Hub) {
        if self.health.load(Relaxed) == health as u8 {
            return;
        }
        self.health.store(health as u8, Relaxed);
        #[cfg(feature = "defmt")]
        if health == Health::Online {
            defmt::info!("LED chip {=u8:#04x}: Online", self.address);
        } else {
            defmt::warn!("LED chip {=u8:#04x}: {}", self.address, health);
        }
        hub.wake_waiters();
    }
}

/// Follows the health of all of a runner's chips. [`Control::watch_health`](super::Control::watch_health)
/// makes one.
///
/// ```
/// use pca_led_effects::{Control, Health};
///
/// async fn first_to_go_missing(control: Control<'_>) -> u8 {
///     let mut watch = control.watch_health();
///     loop {
///         if let (address, Health::Missing) = watch.changed().await {
///             return address;
///         }
///     }
/// }
/// ```
#[derive(Clone)]
pub struct HealthWatch<'a> {
    hub: &'a Hub,
    chips: &'a [Status],
    seen: [Health; 128],
}

impl<'a> HealthWatch<'a> {
    pub(super) const fn new(hub: &'a Hub, chips: &'a [Status]) -> Self {
        Self { hub, chips, seen: [Health::Starting; 128] }
    }

    /// Waits until some chip's health differs from what this watch last gave for it, and gives the chip's
    /// address and health. A new watch takes every chip for [`Health::Starting`], so it first catches up.
    /// A state that passes before the task gets to run is skipped.
    ///
    /// # Cancel safety
    ///
    /// No change is lost by dropping the future.
    pub async fn changed(&mut self) -> (u8, Health) {
        poll_fn(|context| {
            critical_section::with(|cs| self.hub.register_waiter(cs, context, None));
            for (chip, seen) in self.chips.iter().zip(&mut self.seen) {
                let health = chip.health();
                if health != core::mem::replace(seen, health) {
                    return Poll::Ready((chip.address, health));
                }
            }
            Poll::Pending
        })
        .await
    }
}

impl Debug for HealthWatch<'_> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        f.debug_struct("HealthWatch").finish_non_exhaustive()
    }
}
