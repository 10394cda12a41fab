//! Runs the emulator's process, and plays the simulator's side of its bus.

use std::io::{BufRead, BufReader, Write};
use std::process::{Child, ChildStdin, ChildStdout, Stdio};
use std::time::Duration;

use anyhow::{Context, Result, bail, ensure};
use embedded_hal::digital::{InputPin, OutputPin};
use pca_led_sim::{Bus, clock};

use super::protocol::{self, Message};
use super::run::whole_millis;
use super::{Elf, Run, tools};

/// Runs RP2040 firmware from reset, with `bus` on GP4 and GP5. An [`Emulator`] can do so in stages.
///
/// # Errors
///
/// As [`Emulator::start`] and [`Emulator::run_until`].
///
/// # Panics
///
/// If `duration` splits a millisecond.
pub fn run(elf: &Elf, bus: &Bus, duration: Duration) -> Result<Run> {
    Emulator::start(elf, bus)?.run_until(duration)
}

/// An emulated RP2040 with a simulated bus on GP4 and GP5, reached through I2C0 or as plain pins.
///
/// It stands still between calls of [`run_until`](Self::run_until), so a test can unplug a chip there,
/// or begin a profile. It advances this thread's simulator clock, on which reset is the time of the start.
pub struct Emulator<'a> {
    elf: &'a Elf,
    bus: &'a Bus,
    process: Child,
    answers: ChildStdin,
    messages: BufReader<ChildStdout>,
    reset: Duration,
    uptime: Duration,
    cycles: u64,
}

impl<'a> Emulator<'a> {
    /// Flashes the firmware and holds it in reset.
    ///
    /// # Errors
    ///
    /// If Node.js is missing, or the emulator's packages cannot be installed.
    pub fn start(elf: &'a Elf, bus: &'a Bus) -> Result<Self> {
        let mut process = tools::emulator()?
            .arg(elf.path())
            .args(elf.symbol("_SEGGER_RTT").map(|block| block.address.to_string()))
            .stdin(Stdio::piped())
            .stdout(Stdio::piped())
            .spawn()
            .context("cannot start node")?;
        let answers = process.stdin.take().context("no pipe to the emulator")?;
        let messages = BufReader::new(process.stdout.take().context("no pipe from the emulator")?);

        let (reset, uptime) = (clock::now(), Duration::ZERO);
        let mut emulator = Self { elf, bus, process, answers, messages, reset, uptime, cycles: 0 };
        emulator.serve()?;
        Ok(emulator)
    }

    /// Runs on until `uptime` after reset, and gives the record of that stretch alone.
    ///
    /// # Errors
    ///
    /// If the firmware panics, meets a breakpoint or an unknown instruction, touches unmapped memory or
    /// the boot ROM, takes an exception that has no handler, or drives a line of the bus high.
    ///
    /// # Panics
    ///
    /// If `uptime` has passed, or splits a millisecond.
    pub fn run_until(&mut self, uptime: Duration) -> Result<Run> {
        assert!(uptime >= self.uptime, "{uptime:?} has passed");
        self.answer(whole_millis(uptime))?;
        let run = self.serve()?;
        self.uptime = uptime;
        Ok(run)
    }

    /// Carries out the emulator's messages until it pauses.
    fn serve(&mut self) -> Result<Run> {
        let mut run = Run {
            elf: self.elf.clone(),
            start: self.uptime,
            marks: vec![self.cycles],
            instructions: Vec::new(),
            rtt: Vec::new(),
        };
        let wire = self.bus.wire();
        let (mut scl, mut sda) = self.bus.pins();
        loop {
            let (time, message) = self.receive()?;
            clock::advance_to(self.reset + time);
            match message {
                Message::Start => wire.start(),
                Message::Write(byte) => self.answer(wire.write(byte).into())?,
                Message::Read { ack } => self.answer(wire.read(ack).into())?,
                Message::Stop => wire.stop(),
                Message::Scl { released } => scl.set_state(released.into())?,
                Message::Sda { released } => sda.set_state(released.into())?,
                Message::Sense => {
                    self.answer(2 * usize::from(scl.is_high()?) + usize::from(sda.is_high()?))?;
                }
                Message::Mark { cycles } => {
                    self.cycles = cycles;
                    run.marks.push(cycles);
                }
                Message::Log(bytes) => run.rtt.extend(bytes),
                Message::Profile { address, cycles } => run.instructions.push((address, cycles)),
                Message::Paused => return Ok(run),
                Message::Fault { address, reason } => {
                    let log = run.log().unwrap_or_default().join("\n");
                    bail!("after {time:?}, in {}: {reason}\n{log}", self.elf.name_at(address));
                }
            }
        }
    }

    fn receive(&mut self) -> Result<(Duration, Message)> {
        let mut line = String::new();
        ensure!(self.messages.read_line(&mut line)? > 0, "the emulator has ended");
        protocol::parse(&line).with_context(|| format!("the emulator sent {line:?}"))
    }

    fn answer(&mut self, number: usize) -> Result<()> {
        self.answers.write_all(format!("{number}\n").as_bytes()).context("the emulator has ended")
    }
}

impl Drop for Emulator<'_> {
    fn drop(&mut self) {
        // Either fails only if the process is gone already.
        let _ = self.process.kill();
        let _ = self.process.wait();
    }
}
