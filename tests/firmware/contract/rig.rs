//! A controller on its emulator, with two running PCA9635 and a sensor on its bus.

use anyhow::{Result, ensure};
use embedded_hal::digital::InputPin;
use pca_led_sim::{Bus, Chip, Model};
use pca_led_tests::firmware::{Emulator, Mcu};

use super::script::{Call, Interruption, Outcome, Reply, Script, frame, write, write_read};
use crate::mailbox::Mailbox;
use crate::oracle::ms;
use crate::sensor::Sensor;

pub(super) const FIRST: u8 = 0x15;
pub(super) const ABSENT: u8 = 0x16;
pub(super) const SECOND: u8 = 0x17;
pub(super) const SENSOR: u8 = 0x48;

/// The control byte for PWM0, with auto-increment over all registers.
pub(super) const FROM_PWM0: u8 = 0x82;
/// The same for SUBADR1, and the four call addresses that begin there, as they power up.
pub(super) const FROM_SUBADR1: u8 = 0x98;
pub(super) const CALL_ADDRESSES: [u8; 4] = [0xE2, 0xE4, 0xE8, 0xE0];

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Controller {
    /// `BitBang`, on the RP2040's pins.
    BitBanged,
    Rp,
    Stm32,
}

pub(super) struct Rig {
    pub(super) bus: Bus,
    pub(super) chips: [Chip; 2],
    pub(super) emulator: Emulator,
    mailbox: Mailbox,
    bursts: u8,
}

impl Rig {
    pub(super) fn new(controller: Controller) -> Result<Self> {
        Self::at_rate(controller, 400_000)
    }

    pub(super) fn at_rate(controller: Controller, hz: u32) -> Result<Self> {
        let bus = Bus::new(hz);
        let chips = [FIRST, SECOND].map(|address| bus.add(Model::Pca9635, address));
        bus.attach(Sensor::default());
        let mcu = if controller == Controller::Stm32 { Mcu::Stm32 } else { Mcu::Rp2040 };
        let (mut emulator, mailbox) = Mailbox::start(mcu, "calls", &bus, hz)?;
        mailbox.ask(&mut emulator, &[(controller == Controller::BitBanged).into()], || {})?;

        // Every channel is to follow its PWM register, and the chip is woken.
        let start =
            |address| [write(address, &[0x94, 0xAA, 0xAA, 0xAA, 0xAA]), write(address, &[0x00, 0x00])];
        let mut rig = Self { bus, chips, emulator, mailbox, bursts: 0 };
        rig.complete([FIRST, SECOND].map(start).as_flattened())?;
        rig.emulator.run_until(rig.emulator.uptime() + ms(1))?;
        rig.bus.clear_log();
        Ok(rig)
    }

    /// Makes the calls one straight after another, however each ends.
    pub(super) fn run(&mut self, calls: &[Call]) -> Result<Reply> {
        self.run_disturbed(Interruption::default(), calls, || {})
    }

    /// The same, and calls `watch` whenever something has happened on the bus.
    pub(super) fn run_disturbed(
        &mut self,
        interruption: Interruption,
        calls: &[Call],
        watch: impl FnMut(),
    ) -> Result<Reply> {
        let script = Script::new(interruption, calls);
        Ok(script.understand(&self.mailbox.ask(&mut self.emulator, &script.bytes, watch)?))
    }

    /// Makes calls that all have to succeed, and gives the bytes that they have read.
    pub(super) fn complete(&mut self, calls: &[Call]) -> Result<Vec<u8>> {
        let reply = self.run(calls)?;
        ensure!(reply.is_all_done(), "{calls:x?} gave {:?}", reply.outcomes);
        Ok(reply.read)
    }

    /// The outcome of a single call.
    pub(super) fn outcome(&mut self, call: Call) -> Result<Outcome> {
        Ok(self.run(&[call])?.outcomes[0])
    }

    /// A write of three duties, each of which differs from its neighbours and from those of the last few bursts.
    pub(super) fn next_burst(&mut self) -> [u8; 4] {
        self.bursts = self.bursts.wrapping_add(1);
        let duty = |channel: u8| self.bursts.wrapping_mul(29).wrapping_add(85 * channel);
        [FROM_PWM0, duty(0), duty(1), duty(2)]
    }

    /// The light of the first three channels of both chips, in 256ths, which is the PWM value in force.
    pub(super) fn duties(&self) -> [[u8; 3]; 2] {
        self.chips.each_ref().map(|chip| [0, 1, 2].map(|channel| (chip.light(channel) * 256.0) as u8))
    }

    /// Each transfer's address byte, its data, and whether a STOP ended it.
    pub(super) fn wire(&self) -> Vec<(u8, Vec<u8>, bool)> {
        let header = |address: u8, reads: bool| (address << 1) | u8::from(reads);
        self.bus
            .transfers()
            .iter()
            .map(|t| (header(t.address(), t.is_read()), t.data().into(), t.stopped()))
            .collect()
    }

    /// A frame and a read work at the first try, nothing but the bursts has changed a chip, and no rule was broken.
    pub(super) fn check_sound(&mut self) -> Result<()> {
        let burst @ [_, duties @ ..] = self.next_burst();
        let calls = [frame(&[FIRST, SECOND], &burst), vec![write_read(FIRST, &[FROM_PWM0], 3)]].concat();
        let read = self.complete(&calls)?;
        ensure!(
            read == duties && self.duties() == [duties; 2],
            "{read:?}, {:?} for {duties:?}",
            self.duties()
        );

        // From PWM3 to ALLCALLADR
        let others = [&[0; 13][..], &[0xFF, 0x00], &[0xAA; 4], &CALL_ADDRESSES].concat();
        for chip in &self.chips {
            let registers: Vec<_> = (0x05..=0x1B).map(|index| chip.register(index)).collect();
            ensure!(registers == others && chip.register(0x01) == 0x05, "{chip:?} has {registers:x?}");
            ensure!(!chip.is_asleep(), "{chip:?} is asleep");
        }
        let (mut scl, mut sda) = self.bus.pins();
        ensure!(scl.is_high()? && sda.is_high()?, "a line is left low");
        ensure!(self.bus.misuse().is_empty(), "{:?}", self.bus.misuse());
        Ok(())
    }
}
