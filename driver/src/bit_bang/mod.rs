//! An I2C controller on two GPIO pins, which can end the writes to several chips with one STOP.
//!
//! Use [`BitBang`] when chips must change at the same instant, or when no hardware controller is free. It keeps
//! the CPU busy for the whole transfer, so prefer a hardware controller otherwise. [`free_bus`] serves both.
//!
//! ```
//! use embedded_hal_async::i2c::I2c;
//! use pca_led::OneStop;
//! use pca_led::bit_bang::{BitBang, Speed};
//! use pca_led_sim::{Bus, Delay, Model, block_on};
//!
//! let bus = Bus::new(400_000);
//! let chips = [0x15, 0x17].map(|address| bus.add(Model::Pca9635, address));
//! let (scl, sda) = bus.pins();
//! let mut i2c = BitBang::new(scl, sda, Delay, Speed::Fast);
//!
//! block_on(async {
//!     i2c.write(0x70, &[0x00, 0x01]).await?; // All Call, MODE1: wake up
//!     i2c.write_without_stop(0x15, &[0x14, 0b01]).await?; // LEDOUT0: channel 0 on
//!     i2c.write_without_stop(0x17, &[0x14, 0b01]).await?;
//!     i2c.stop().await
//! })?;
//!
//! assert_eq!(chips[0].light(0), 1.0);
//! assert_eq!(chips[0].history(0), chips[1].history(0));
//! # Ok::<(), pca_led::bit_bang::Error<core::convert::Infallible>>(())
//! ```

mod bytes;
mod controller;
mod error;
mod lines;
mod recovery;
mod speed;

pub use self::controller::BitBang;
pub use self::error::Error;
pub use self::recovery::free_bus;
pub use self::speed::Speed;
