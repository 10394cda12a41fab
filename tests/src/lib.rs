//! What the tests across crates and the benchmark share.

pub mod firmware;
