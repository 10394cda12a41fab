//! What the tests across crates and the benchmark share.

#[cfg(feature = "firmware")]
pub mod firmware;
mod manual;
