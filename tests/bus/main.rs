//! The runner with many chips, other devices and faults.
