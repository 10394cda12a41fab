//! The ways in which real controllers are less kind than the simulator's.

use core::time::Duration;

/// A habit of a real HAL, for [`Bus::i2c_with`](crate::Bus::i2c_with).
///
/// Each was read from the HAL's source, and is simplified towards its worst case. What a fault leaves in a
/// controller lasts until that controller, with all its clones, is dropped.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Quirk {
    /// A transfer that is dropped or times out while it writes keeps SCL low, so every later one finds the bus
    /// held. One that is dropped while it reads leaves a byte behind, and every later read comes a byte late.
    UnsoundAfterDrop,
    /// After a data NACK, the byte behind the refused one stays queued. Every later write begins with the byte
    /// that the last one left, and leaves its own last byte.
    UnsoundAfterDataNack,
    /// A NACK is reported a bit time before its STOP is over. A write that begins within that time takes this STOP
    /// for its own: it is `Ok`, and nothing is sent.
    LateStop,
    /// The bytes go out by themselves, but the STOP or repeated START after a write waits for the task's next
    /// poll, with SCL low. After 25 ms of that a PCA963x discards the write, which is `Ok` all the same.
    StopWaitsForPoll,
    /// Every NACK is [`Error::Nack`](crate::Error::Nack), whose kind is `NoAcknowledge(Unknown)`.
    NackIsUnknown,
    /// Every NACK is [`Error::Io`](crate::Error::Io), whose kind is `Other`.
    NackIsOther,
    /// A transfer that still waits for a held line this long after its start ends in
    /// [`Error::Timeout`](crate::Error::Timeout), whose kind is `Other`.
    Timeout(Duration),
    /// A transfer that finds the bus held before its START waits without yielding, so no other task runs.
    SpinsOnBusyBus,
}

impl Quirk {
    /// Those of embassy-stm32 0.6's async controller, with its default time-out.
    pub const STM32: &[Self] = &[
        Self::UnsoundAfterDrop,
        Self::UnsoundAfterDataNack,
        Self::StopWaitsForPoll,
        Self::NackIsUnknown,
        Self::Timeout(Duration::from_secs(1)),
        Self::SpinsOnBusyBus,
    ];
}
