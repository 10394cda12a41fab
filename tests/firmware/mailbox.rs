//! The tests' end of the fixtures' mailbox, which `tests/fixtures/src/lib.rs` describes.

use anyhow::{Context, Result, bail};
use pca_led_sim::Bus;
use pca_led_tests::firmware::{Emulator, Mcu, Package};

use crate::oracle::ms;

pub(crate) struct Mailbox {
    address: u64,
}

impl Mailbox {
    /// Starts a fixture, and tells it the bus's rate.
    pub(crate) fn start(mcu: Mcu, fixture: &str, bus: &Bus, hz: u32) -> Result<(Emulator, Self)> {
        let elf = Package::Fixtures(mcu).build(fixture)?;
        let mailbox = Self { address: elf.symbol("MAILBOX").context("there is no mailbox")?.address };
        let mut emulator = Emulator::start(&elf, bus)?;
        // Start-up clears RAM.
        emulator.run_until(ms(1))?;
        mailbox.post(&mut emulator, &[(hz / 100_000) as u8])?;
        emulator.run_until(ms(2))?;
        Ok((emulator, mailbox))
    }

    pub(crate) fn post(&self, emulator: &mut Emulator, request: &[u8]) -> Result<()> {
        emulator.poke(self.address, &[&(request.len() as u16).to_le_bytes(), request].concat())
    }

    /// Posts a request, runs on until it is answered, and gives a reply of the same length.
    pub(crate) fn ask(
        &self,
        emulator: &mut Emulator,
        request: &[u8],
        mut watch: impl FnMut(),
    ) -> Result<Vec<u8>> {
        self.post(emulator, request)?;
        for _ in 0..1000 {
            emulator.run_watching(emulator.uptime() + ms(1), || {
                watch();
                None
            })?;
            if emulator.peek(self.address, 2)? == [0, 0] {
                return Ok(emulator.peek(self.address + 2, request.len())?.to_vec());
            }
        }
        bail!("no reply within a second")
    }
}
