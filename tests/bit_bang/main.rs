//! The bit-banged controller, on the simulator's pins.

#[path = "../common/mod.rs"]
mod common;
mod faults;
mod frames;
mod interruptions;
mod rig;
mod ticks;
mod timing;
mod transactions;
