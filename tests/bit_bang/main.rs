//! The bit-banged controller, on the simulator's pins.

mod faults;
mod frames;
mod interruptions;
mod rig;
mod timing;
mod transactions;
