//! The effects, judged by the light of simulated chips.

// A simulated chip's light is an exact binary fraction.
#![allow(clippy::float_cmp)]

mod adopt;
mod alerts;
mod bad_input;
mod budget;
#[path = "../common/mod.rs"]
mod common;
mod control;
mod ended;
mod fades;
mod fine_dimming;
mod hardware_blink;
mod interrupts;
mod layouts;
mod long_runs;
mod oracle;
mod patterns;
mod pictures;
mod random_scenes;
mod rig;
mod shapes;
mod signals;
mod sleep;
mod strips;
mod wakes;
