//! The driver, judged by the light of simulated chips and by the bytes on the wire.

// Light is an exact binary fraction.
#![allow(clippy::float_cmp)]

mod blink;
mod blocking;
mod board;
mod broadcast;
#[path = "../common/mod.rs"]
mod common;
mod dma;
mod errors;
mod faults;
mod frames;
mod group;
mod healing;
mod inversion;
mod oracle;
mod outputs;
mod pca9551;
mod planner;
mod probe;
mod random_calls;
mod registers;
mod rig;
mod scenes;
mod sequences;
mod start;
mod ticks;
