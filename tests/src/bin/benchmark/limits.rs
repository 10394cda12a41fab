//! The limit of every figure.

use crate::table::Limit::{self, AtLeast, AtMost, Under};

/// The cycles of `five_fades`, as a multiple of rgb-sequencer's.
pub(crate) const CYCLES: Limit = AtMost(0.80);
/// The cycles of `blink` in a second.
pub(crate) const BLINK_CYCLES: Limit = Under(10_000.0);
/// The bytes of flash that `five_fades` takes more than `bare`. The goal of 10 KiB is not met, for the
/// reasons in docs/performance.md, so this only keeps the figure from growing.
pub(crate) const ENGINE_FLASH: Limit = AtMost(18_432.0);
/// The bytes of flash that `registers` takes more than `bare_healing`.
pub(crate) const DRIVER_FLASH: Limit = AtMost(2560.0);
/// The bytes of float routines, of our formatting code, and of each part that `five_fades` does not use.
pub(crate) const UNWANTED_CODE: Limit = AtMost(0.0);
/// The bytes of RAM for a PCA9635.
pub(crate) const CHIP_RAM: Limit = AtMost(128.0);
/// The bytes of RAM for an RGB light.
pub(crate) const LIGHT_RAM: Limit = AtMost(224.0);
/// The cycles for ten times the moving lights, as a multiple.
pub(crate) const GROWTH: Limit = AtMost(11.0);
/// The cycles of a resting light, in per cent of a moving one's.
pub(crate) const RESTING_LIGHT: Limit = Under(5.0);
/// The bytes of `showcase` on the wire, as a multiple of the fewest.
pub(crate) const WIRE_BYTES: Limit = AtMost(1.02);
/// The writes of `showcase` that change no register.
pub(crate) const IDLE_WRITES: Limit = AtMost(0.0);
/// The frame rate with no cap, in per cent of the wire's limit.
pub(crate) const FRAME_RATE: Limit = AtLeast(95.0);
