//! What products ask of a light, judged by the light of simulated chips and pins.

// A simulated chip's light is an exact binary fraction.
#![allow(clippy::float_cmp)]

mod activity;
mod boards;
mod buffers;
#[path = "../common/mod.rs"]
mod common;
mod dimming;
mod leds;
mod live_settings;
#[allow(dead_code, reason = "the effects' tests use the rest")]
#[path = "../effects/oracle.rs"]
mod oracle;
mod outputs;
mod palettes;
mod pins;
#[allow(dead_code, reason = "the effects' tests use the rest")]
#[path = "../effects/rig.rs"]
mod rig;
mod sequences;
mod serde_forms;
mod shown;
mod shutdown;
mod snapshots;
mod speed;
mod states;
mod superloop;
