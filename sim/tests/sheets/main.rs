//! The simulator against the data sheets. Expected values are the sheets' own, or come from their formulas.

// Light is an exact binary fraction.
#![allow(clippy::float_cmp)]

mod bit_bang;
mod broadcast;
mod devices;
mod faults;
mod group;
mod latching;
mod misuse;
mod pca9551;
mod pins;
mod quirks;
mod registers;
mod rig;
mod scale;
mod timeline;
mod traffic;
mod vcd;
mod wiring;
