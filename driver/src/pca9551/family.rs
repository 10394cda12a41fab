//! What the driver and frames need of a PCA9551.

use super::{END, INPUT, LS0, PSC0, Pca9551};
use crate::Chip;
use crate::burst::{Burst, Ring};
use crate::cache::{Cache, Job};
use crate::chip::{Family, Map};

const AUTO_INCREMENT: u8 = 0x10;

/// After LS1 the pointer rolls over to INPUT, which acknowledges a write and ignores it.
const RING: Ring = Ring { flags: AUTO_INCREMENT, start: INPUT, len: END };

/// Every register, with the selectors before the generators.
const SELECTORS_FIRST: Burst =
    Burst { control: AUTO_INCREMENT | LS0, runs: [(LS0, END - LS0), (INPUT, LS0)], zeroed: 0 };

/// The bits of a selector register that tie a channel to a generator.
const BLINKING: u8 = 0xaa;

impl Chip for Pca9551 {}

impl Family for Pca9551 {
    #[inline]
    fn cache(&self) -> &Cache {
        &self.cache
    }

    #[inline]
    fn cache_mut(&mut self) -> &mut Cache {
        &mut self.cache
    }

    fn map(&self) -> Map {
        // An auto-increment read must not start at INPUT.
        Map { first: PSC0, count: END - PSC0, increment: AUTO_INCREMENT }
    }

    fn plan(&mut self) -> Job {
        match self.cache.pending() & !(1 << INPUT) {
            0 => {
                self.cache.learn(INPUT, 0);
                return Job::Idle;
            }
            // A new timing could light an LED that was left blinking, just before it is switched off.
            _ if self.cache.known(PSC0).is_none()
                && (self.cache.wanted(LS0) | self.cache.wanted(LS0 + 1)) & BLINKING == 0 =>
            {
                self.cache.burst = SELECTORS_FIRST;
            }
            set => self.cache.burst.cover(set, AUTO_INCREMENT, RING),
        }
        Job::Outputs
    }

    fn mirror(&mut self) {
        self.cache.want_known(PSC0, END);
    }
}
