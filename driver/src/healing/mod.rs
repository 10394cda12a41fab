//! A controller that heals: after a fault, the next transfer gets a new one.
//!
//! A HAL's controller is often unsound after a failed or dropped transfer. It may hold SCL low, send a stale byte
//! ahead of the next write, or leave its DMA pointing into a future that is gone. [`Healing`] drops such a
//! controller at once, and builds another for the next transfer. Put it in the bus's mutex, in the place of the
//! HAL's controller, and every device on the bus gains by it.
//!
//! ```
//! use embedded_hal_async::i2c::I2c;
//! use pca_led::Healing;
//! use pca_led::bit_bang::free_bus;
//! use pca_led_sim::{Bus, Delay, Model, block_on};
//!
//! let bus = Bus::new(400_000);
//! bus.add(Model::Pca9635, 0x15).stick_sda();
//!
//! let build = || {
//!     let (scl, sda) = bus.pins();
//!     free_bus(scl, sda, Delay).map(|()| bus.i2c())
//! };
//! let mut i2c = Healing::new(build, Delay);
//! assert_eq!(block_on(i2c.write(0x15, &[0x00, 0x01])), Ok(()));
//! ```

mod build;
mod controller;
mod error;

pub use self::build::Build;
pub use self::controller::Healing;
pub use self::error::Error;
