//! The show on an emulated board, and the faults that strike it.

use std::cell::Cell;
use std::time::Duration;

use anyhow::{Result, bail};
use pca_led_sim::{Fault, clock};
use pca_led_tests::firmware::{Board, DEMO_BOARD, Emulator, Mcu};

use super::ideal::wrong_light;
use super::spy::Spy;
use crate::mailbox::Mailbox;
use crate::oracle::ms;
use crate::sensor::{Sensor, count_right_readings};

/// Every light has to be right this long after a fault's end.
const HEALING_TIME: Duration = ms(2000);
/// Lights that have been right for this long are ready for the next fault.
const CALM: Duration = ms(60);
/// The show's cues. One that a busy task delays starts its effects late, and they rightly stay so.
const CUES: [u64; 11] = [5500, 9500, 10_000, 13_000, 14_000, 17_000, 20_000, 24_000, 24_400, 26_400, 29_500];

#[derive(Clone, Copy, Debug)]
pub(super) enum Mishap {
    /// The next byte, be it an address or data, is not acknowledged.
    Nack,
    /// The chip with this index answers nothing for 100 ms.
    Unplugged(usize),
    /// A target holds SCL low for this long.
    SclHeld(Duration),
    /// The chip with this index holds SDA low until it is clocked free.
    SdaStuck(usize),
    /// A task keeps the executor for this long.
    BusyTask(Duration),
}

impl Mishap {
    fn length(self) -> Duration {
        match self {
            Self::Nack | Self::SdaStuck(_) => Duration::ZERO,
            Self::Unplugged(_) => ms(100),
            Self::SclHeld(length) | Self::BusyTask(length) => length,
        }
    }

    /// In a read, these would change the bits that the target sends, which no controller can tell from data.
    fn spares_reads(self) -> bool {
        matches!(self, Self::Nack | Self::SdaStuck(_))
    }
}

pub(super) struct Stage {
    board: Board,
    emulator: Emulator,
    spy: Spy,
    has_sensor: bool,
    last_end: Duration,
}

impl Stage {
    /// The example as it is.
    pub(super) fn showcase(mcu: Mcu) -> Result<Self> {
        let board = Board::new(DEMO_BOARD);
        let emulator = Emulator::start(&mcu.example("showcase")?, &board.bus)?;
        Self::raise_curtain(board, emulator, false)
    }

    /// The show with a sensor on its mutex.
    pub(super) fn shared(mcu: Mcu, hz: u32) -> Result<Self> {
        let board = Board::at_rate(hz, DEMO_BOARD);
        board.bus.attach(Sensor::default());
        let (emulator, _) = Mailbox::start(mcu, "shared_show", &board.bus, hz)?;
        Self::raise_curtain(board, emulator, true)
    }

    fn raise_curtain(board: Board, mut emulator: Emulator, has_sensor: bool) -> Result<Self> {
        emulator.run_until(ms(200))?;
        assert_eq!(wrong_light(&board.chips, ms(50)..ms(200)), None);
        assert_eq!(board.bus.misuse(), []);
        Ok(Self { spy: Spy::on(&board.bus), board, emulator, has_sensor, last_end: Duration::ZERO })
    }

    /// Lets `mishap` strike after so many more bytes, and runs on until the lights are right again.
    pub(super) fn survive(&mut self, mishap: Mishap, after_bytes: u64) -> Result<()> {
        if let Mishap::BusyTask(length) = mishap {
            self.pass_cues_within(length + ms(150))?;
        }
        let struck = self.strike(mishap, after_bytes)?;
        self.last_end = struck + mishap.length();
        self.emulator.run_until(self.last_end.max(self.emulator.uptime()))?;
        if let Mishap::Unplugged(chip) = mishap {
            self.board.chips[chip].plug();
        }

        loop {
            let from = self.emulator.uptime();
            self.emulator.run_until(from + CALM)?;
            match wrong_light(&self.board.chips, from..from + CALM) {
                None => return Ok(()),
                Some(wrong) if from + CALM > self.last_end + HEALING_TIME => {
                    bail!("after {mishap:?} at {struck:?}, byte {after_bytes}: {wrong}")
                }
                Some(_) => {}
            }
        }
    }

    /// Checks that no harm was only hidden, and that the sensor was never misread and is still being read.
    pub(super) fn finish(mut self) -> Result<()> {
        let window = self.last_end + HEALING_TIME..self.last_end + HEALING_TIME + ms(300);
        self.emulator.run_until(window.start.max(self.emulator.uptime()))?;
        let readings = count_right_readings(&self.emulator.log()?);
        self.emulator.run_until(window.end)?;

        assert_eq!(wrong_light(&self.board.chips, window), None);
        let readings = count_right_readings(&self.emulator.log()?) - readings;
        assert_eq!(readings >= 15, self.has_sensor, "{readings} readings in the last 300 ms");
        Ok(())
    }

    fn pass_cues_within(&mut self, time: Duration) -> Result<()> {
        for cue in CUES.map(ms) {
            if (self.emulator.uptime()..self.emulator.uptime() + time).contains(&(cue + ms(5))) {
                self.emulator.run_until(cue + ms(5))?;
            }
        }
        Ok(())
    }

    /// Gives the millisecond in which it struck.
    fn strike(&mut self, mishap: Mishap, after_bytes: u64) -> Result<Duration> {
        // Counting from the start of a frame brings each count to another place in it.
        self.emulator.run_until(ms((self.emulator.uptime().as_millis() as u64).next_multiple_of(10)))?;
        let Board { bus, chips, .. } = &self.board;
        let (due, struck) = (bus.bytes() + after_bytes, Cell::new(None));
        let watch = || {
            if struck.get().is_some()
                || bus.bytes() < due
                || (mishap.spares_reads() && self.spy.sees_a_read())
            {
                return None;
            }
            struck.set(Some(ms(clock::now().as_millis() as u64)));
            match mishap {
                Mishap::Nack => bus.inject(0, Fault::Nack),
                Mishap::Unplugged(chip) => chips[chip].unplug(),
                Mishap::SclHeld(length) => bus.inject(0, Fault::Stretch(length)),
                Mishap::SdaStuck(chip) => chips[chip].stick_sda(),
                Mishap::BusyTask(length) => return Some(length),
            }
            None
        };
        for _ in 0..HEALING_TIME.as_millis() {
            self.emulator.run_watching(self.emulator.uptime() + ms(1), watch)?;
            if let Some(time) = struck.get() {
                return Ok(time);
            }
        }
        bail!("the bus is silent, so {mishap:?} cannot strike")
    }
}
