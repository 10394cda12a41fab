//! The demo board and its light show, the same on a host and in firmware.
//!
//! ```
//! use embassy_futures::select::select;
//! use embassy_sync::{blocking_mutex::raw::NoopRawMutex, mutex::Mutex};
//! # let wires = pca_led_sim::Bus::new(pca_led_demo::board::BUS_HZ);
//! # let status = wires.add(pca_led_sim::Model::Pca9633, 0x62);
//! # let i2c = wires.i2c();
//!
//! let bus = Mutex::<NoopRawMutex, _>::new(i2c);
//! let mut state = pca_led_demo::State::new();
//! let (show, mut runner) = pca_led_demo::new(&mut state, &bus)?;
//! # pca_led_sim::block_on(select(embassy_time::Timer::after_secs(1), async {
//! select(runner.run(), show.play()).await;
//! # }));
//! # assert!(status.light(1) > 0.0);
//! # Ok::<(), pca_led_demo::Error>(())
//! ```
//!
//! In firmware, turn the default features off, keep the bus and the state in a `StaticCell` each, and move
//! the runner into a task of its own. The show carries on without any chips that are missing.

#![no_std]
#![forbid(unsafe_code)]

pub mod board;
mod scene;
mod score;
mod show;

pub use pca_led_effects::{Error, Runner};
pub use scene::Scene;
pub use score::{LENGTH, SCENES, scene_at};
pub use show::{Show, State, new};
