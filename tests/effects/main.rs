//! The effects, judged by the light of simulated chips.

// A simulated chip's light is an exact binary fraction.
#![allow(clippy::float_cmp)]

mod adopt;
mod adopted_blinks;
mod alerts;
mod bad_input;
mod blink_handover;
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
mod on_off;
mod oracle;
mod patterns;
mod pictures;
mod pilot_lights;
mod random_scenes;
mod repeats;
mod resends;
mod resting;
mod rig;
mod shapes;
mod signals;
mod sleep;
mod strips;
mod ticks;
mod undimmed;
mod wakes;
