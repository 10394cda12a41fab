//! What the user wants a chip's registers to hold, and what they are known to hold.

use embedded_hal::i2c::ErrorKind;

use crate::burst::{Burst, span};

/// The registers of the largest chip.
pub(crate) const CAPACITY: usize = 28;

/// Room for a control byte and every register, in whole words so that it is cleared quickly.
#[derive(Debug)]
#[repr(align(4))]
pub(crate) struct Buffer([u8; 32]);

impl Buffer {
    pub(crate) const EMPTY: Self = Self([0; 32]);
}

/// How long an oscillator takes to start. PWM and group registers must be left alone meanwhile.
pub(crate) const WAKE_MICROS: u32 = 500;

/// The next thing that a flush does for a chip. A frame goes in rounds, and each does the greatest job that
/// any chip has, for all the chips that have it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Job {
    /// The chip has been left out of the frame.
    Skipped,
    /// A transfer failed, so the flush has given up on the chip.
    Failed,
    /// The write has begun, and is not yet known to have taken effect.
    Sent,
    /// The chip is as wanted.
    Idle,
    /// Outputs, which may share a STOP with those of other chips.
    Outputs,
    /// The oscillator is starting.
    Wait,
    /// A write that needs a START and a STOP of its own.
    Setup,
}

/// A register is unknown from before its write starts until that write has succeeded. So an error or a
/// dropped future needs no handling: the next flush sends the register again.
#[derive(Clone, Debug)]
// In this order, a Cortex-M0+ reaches the small fields in one instruction.
#[repr(C)]
pub struct Cache {
    /// Where `wanted` and `known` differ.
    differs: u32,
    /// Where `known` means nothing.
    unknown: u32,
    pub(crate) job: Job,
    /// The write of that job.
    pub(crate) burst: Burst,
    /// Why the job has failed, if it has.
    pub(crate) error: ErrorKind,
    pub(crate) address: u8,
    pub(crate) channels: u8,
    /// The oscillator may have been started less than [`WAKE_MICROS`] ago.
    pub(crate) waking: bool,
    /// One register cannot vouch for the rest: some came by broadcast, whose acknowledgement may have been
    /// another chip's, or the witness of a reset was written anew.
    pub(crate) unconfirmed: bool,
    values: [Value; CAPACITY],
}

#[derive(Clone, Copy, Debug)]
struct Value {
    wanted: u8,
    known: u8,
}

impl Cache {
    /// Wants zero in each of `registers`, and knows nothing.
    pub(crate) const fn new(address: u8, channels: u8, registers: u32) -> Self {
        Self {
            values: [Value { wanted: 0, known: 0 }; CAPACITY],
            differs: 0,
            unknown: registers,
            job: Job::Idle,
            burst: Burst::NONE,
            error: ErrorKind::Other,
            address,
            channels,
            waking: false,
            unconfirmed: false,
        }
    }

    pub(crate) fn wanted(&self, register: u8) -> u8 {
        self.values.get(usize::from(register)).map_or(0, |value| value.wanted)
    }

    pub(crate) fn known(&self, register: u8) -> Option<u8> {
        self.values
            .get(usize::from(register))
            .map(|value| value.known)
            .filter(|_| self.knows(span(register, 1)))
    }

    pub(crate) fn knows(&self, registers: u32) -> bool {
        self.unknown & registers == 0
    }

    /// The registers that a flush has to write.
    #[inline]
    pub(crate) const fn pending(&self) -> u32 {
        self.differs | self.unknown
    }

    /// Whether a flush has nothing to write and nothing to wait for.
    #[inline]
    pub(crate) fn is_settled(&self) -> bool {
        self.pending() == 0 && !self.waking
    }

    /// Whether both have planned the same outputs, byte for byte.
    pub(crate) fn has_same_write(&self, other: &Self) -> bool {
        let registers = self.burst.registers();
        let agree =
            |register: u8| registers >> register & 1 == 0 || self.wanted(register) == other.wanted(register);
        (self.job, other.job) == (Job::Outputs, Job::Outputs)
            && self.burst == other.burst
            && (0..CAPACITY as u8).all(agree)
    }

    #[inline(never)]
    pub(crate) fn want(&mut self, register: u8, value: u8) {
        self.want_inline(register, value);
    }

    /// [`want`](Self::want), for the one place that runs for every channel of every frame.
    #[inline(always)]
    #[allow(clippy::inline_always, reason = "a call would cost as much as the work")]
    pub(crate) fn want_inline(&mut self, register: u8, value: u8) {
        if let Some(Value { wanted, known }) = self.values.get_mut(usize::from(register)) {
            *wanted = value;
            if value == *known {
                self.differs &= !(1 << register);
            } else {
                self.differs |= 1 << register;
            }
        }
    }

    /// Replaces the bits of `mask` in the wanted value.
    pub(crate) fn want_bits(&mut self, register: u8, mask: u8, bits: u8) {
        self.want(register, self.wanted(register) & !mask | bits & mask);
    }

    /// Wants what the chip holds, in `first..end`.
    pub(crate) fn want_known(&mut self, first: u8, end: u8) {
        for register in first..end {
            self.want(register, self.known(register).unwrap_or(0));
        }
    }

    /// Records a value that was read from the chip.
    pub(crate) fn learn(&mut self, register: u8, value: u8) {
        if let Some(Value { known, .. }) = self.values.get_mut(usize::from(register)) {
            *known = value;
            self.unknown &= !(1 << register);
            self.want(register, self.wanted(register));
        }
    }

    pub(crate) fn forget(&mut self, registers: u32) {
        self.unknown |= registers;
    }

    /// Starts the planned write, and gives its bytes.
    pub(crate) fn begin<'b>(&mut self, Buffer(buffer): &'b mut Buffer) -> &'b [u8] {
        let [control, bytes @ ..] = &mut *buffer;
        *control = self.burst.control;
        let [(first, head), (second, tail)] = self.burst.runs;
        let (head_bytes, rest) = bytes.split_at_mut_checked(head.into()).unwrap_or_default();
        self.send_run(first, head_bytes);
        if tail != 0 {
            self.send_run(second, rest.get_mut(..tail.into()).unwrap_or_default());
        }

        let registers = self.burst.registers();
        self.differs &= !registers;
        if self.burst.zeroed != 0 {
            self.withhold(head_bytes);
        }
        self.unknown |= registers;
        self.job = Job::Sent;
        buffer.get(..=usize::from(self.burst.len())).unwrap_or_default()
    }

    // On its own, this loop keeps to the few registers of a Cortex-M0+.
    #[inline(never)]
    fn send_run(&mut self, first: u8, bytes: &mut [u8]) {
        for (value, byte) in self.values.get_mut(first.into()..).unwrap_or_default().iter_mut().zip(bytes) {
            (value.known, *byte) = (value.wanted, value.wanted);
        }
    }

    /// Puts the burst's stand-ins into its bytes. Their wanted values stay pending.
    #[cold]
    fn withhold(&mut self, bytes: &mut [u8]) {
        for (offset, byte) in bytes.iter_mut().enumerate() {
            let register = self.burst.runs[0].0 + offset as u8;
            if let Some(stand_in) = self.burst.stand_in(register, *byte) {
                *byte = stand_in;
                self.learn(register, stand_in);
            }
        }
    }

    pub(crate) fn fail(&mut self, error: ErrorKind) {
        (self.job, self.error) = (Job::Failed, error);
    }

    /// Whether the planned write leaves nothing to do.
    #[inline]
    pub(crate) const fn is_last_write(&self) -> bool {
        // A PCA963x has only modes in its first two registers. For a PCA9551 this errs towards false.
        self.pending() & span(0, 2) == 0
    }

    /// Records that the write which has begun, if any, has taken effect.
    #[inline]
    pub(crate) fn confirm(&mut self) {
        if matches!(self.job, Job::Sent) {
            self.unknown &= !self.burst.registers();
            self.job = Job::Idle;
        }
    }
}
