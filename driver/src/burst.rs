//! Finds the shortest single write that covers a set of registers.
//!
//! A set is a `u32` with one bit for each register address.

/// The set of the `len` registers from `first` on.
pub(crate) const fn span(first: u8, len: u8) -> u32 {
    (1_u32.wrapping_shl(len as u32) - 1).wrapping_shl(first as u32)
}

/// An auto-increment mode that returns to `start` after `end - 1`.
#[derive(Clone, Copy)]
pub(crate) struct Ring {
    /// The bits of the control byte that select the mode.
    pub(crate) flags: u8,
    pub(crate) start: u8,
    pub(crate) end: u8,
}

/// One write: a control byte, then a run of registers, then a second run if the pointer rolls over.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Burst {
    pub(crate) control: u8,
    /// The first register and the length of each run.
    pub(crate) runs: [(u8, u8); 2],
    /// A register that is sent as zero, in place of its wanted value: 0 for none, or [`Burst::EVERY`].
    pub(crate) zeroed: u8,
}

impl Burst {
    /// As `zeroed`, all the registers of the burst.
    pub(crate) const EVERY: u8 = u8::MAX;

    /// From the lowest register of `set`, which is not empty, to the highest.
    pub(crate) fn straight(set: u32, flags: u8) -> Self {
        let first = lowest(set);
        Self { control: flags | first, runs: [(first, end(set).saturating_sub(first)), (0, 0)], zeroed: 0 }
    }

    /// This burst, or one round `ring` if that covers `set` in fewer bytes.
    pub(crate) fn or_round(self, set: u32, ring: Ring) -> Self {
        let size = ring.end - ring.start;
        if set & !span(ring.start, size) != 0 {
            return self;
        }
        // A write that rolls over skips one gap between registers of the set. After n rounds, `gaps` has
        // the highest registers of the gaps that are longer than n.
        let mut gaps = !set & span(ring.start, size) & between(set);
        let (mut longest, mut skipped) = (0, 0);
        while gaps != 0 {
            longest = gaps;
            skipped += 1;
            gaps &= gaps << 1;
        }
        if size - skipped >= self.len() {
            return self;
        }
        let first = lowest(longest) + 1;
        let runs = [(first, ring.end - first), (ring.start, first - skipped - ring.start)];
        Self { control: ring.flags | first, runs, ..self }
    }

    /// The number of registers written.
    pub(crate) fn len(self) -> u8 {
        self.runs[0].1 + self.runs[1].1
    }

    pub(crate) fn registers(self) -> u32 {
        let [(first, head), (second, tail)] = self.runs;
        span(first, head) | span(second, tail)
    }
}

/// Every register from the lowest of `set` to the highest.
fn between(set: u32) -> u32 {
    let mut below = set;
    for shift in [1, 2, 4, 8, 16] {
        below |= below >> shift;
    }
    below & (set | set.wrapping_neg())
}

// A Cortex-M0+ cannot count zeros in one instruction, and these loops are smaller than the library's routines.
fn lowest(mut set: u32) -> u8 {
    let mut register = 0;
    while set & 1 == 0 && register < 32 {
        set >>= 1;
        register += 1;
    }
    register
}

/// One past the highest register of `set`.
fn end(mut set: u32) -> u8 {
    let mut end = 0;
    for shift in [16, 8, 4, 2, 1] {
        if set >> shift != 0 {
            set >>= shift;
            end += shift;
        }
    }
    end + set as u8
}
