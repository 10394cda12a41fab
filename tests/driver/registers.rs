//! Typed registers, and finding out what a chip holds.

use pca_led::pca963x::{Broadcast, Model, Output, Register, software_reset};
use pca_led::{Chip, Driver, Pca963x, pca9551};
use pca_led_sim::{Delay, block_on};

use crate::board::{Board, Way};
use crate::common::dip_power;
use crate::oracle::Staged;
use crate::rig::{MODELS, Rig, WIRINGS, answers};
use crate::scenes::{SCENES, Scene, Stage};

/// In the order of the data sheets' register summaries.
pub(crate) fn summary(model: Model) -> Vec<Register> {
    let mut registers = vec![Register::Mode1, Register::Mode2];
    registers.extend((0..model.channels()).map(Register::Pwm));
    registers.extend([Register::GrpPwm, Register::GrpFreq]);
    registers.extend((0..model.channels() / 4).map(Register::LedOut));
    registers.extend([Register::SubAdr1, Register::SubAdr2, Register::SubAdr3, Register::AllCallAdr]);
    registers
}

#[test]
fn each_name_reaches_its_register_and_the_getters_follow() {
    for model in MODELS {
        let mut rig = Rig::new(model).started();
        for (at, register) in (0..).zip(summary(model)) {
            let value = [0x0A, 0x25].get(usize::from(at)).copied().unwrap_or(0x80 + 4 * at);
            block_on(rig.leds.write_register(register, value)).unwrap();
            assert_eq!(block_on(rig.leds.read_register(register)), Ok(value));
            assert_eq!(rig.chip.register(at), value);
            assert!(rig.flush().is_empty());
            rig.leds.assert_shown_by(&rig.chip);
        }
    }
}

#[test]
fn each_pca9551_name_reaches_its_register() {
    use pca9551::Register::{Input, Ls0, Ls1, Psc0, Psc1, Pwm0, Pwm1};
    let mut rig = Rig::pca9551().started();
    assert_eq!(block_on(rig.leds.read_register(Input)), Ok(0xFF));
    for (at, register) in (1..).zip([Psc0, Pwm0, Psc1, Pwm1, Ls0, Ls1]) {
        block_on(rig.leds.write_register(register, 37 * at)).unwrap();
        assert_eq!(
            (block_on(rig.leds.read_register(register)), rig.chip.register(at)),
            (Ok(37 * at), 37 * at)
        );
        assert!(rig.flush().is_empty());
        rig.leds.assert_shown_by(&rig.chip);
    }
}

#[test]
fn verify_finds_a_change_to_any_register_and_restore_mends_it() {
    for model in MODELS {
        let mut rig = Rig::new(model).started();
        rig.leds.stage(Scene::Dimmed);
        for at in 0..summary(model).len() as u8 {
            assert_eq!(block_on(rig.leds.restore()), Ok(false));
            let held = rig.chip.register(at);
            rig.poke(&[at, held ^ 0x04]);
            assert_eq!(block_on(rig.leds.verify()), Ok(false));
            assert_eq!(block_on(rig.leds.restore()), Ok(true));
            assert_eq!(rig.chip.register(at) & 0x1F, held & 0x1F);
            rig.leds.assert_shown_by(&rig.chip);
        }
    }
}

#[test]
fn read_back_tells_what_the_chip_holds_and_keeps_what_is_staged() {
    let mut rig = Rig::new(Model::Pca9634).started();
    rig.poke(&[0x03, 77]);
    rig.leds.set_duty(0, 5).unwrap();
    let held = block_on(rig.leds.read_back()).unwrap();
    assert_eq!([0, 1].map(|channel| held.output(channel).unwrap()), [Output::Pwm(0), Output::Pwm(77)]);
    held.assert_shown_by(&rig.chip);
    assert_eq!(rig.flush(), [[0x82, 5, 0]]);
}

#[test]
fn check_reads_one_byte_and_finds_a_reset_in_any_scene_even_after_more_flushes() {
    for (model, from) in MODELS.into_iter().flat_map(|model| SCENES.map(|from| (model, from))) {
        for to in SCENES {
            let mut rig = Rig::new(model);
            rig.leds.stage(from);
            rig.flush();
            let before = rig.bus.bytes();
            assert_eq!((block_on(rig.leds.check()), rig.bus.bytes() - before), (Ok(true), 4));

            dip_power(&rig.chip);
            rig.leds.stage(to);
            rig.flush();
            assert_eq!(block_on(rig.leds.check()), Ok(false));
            rig.flush();
            rig.leds.assert_shown_by(&rig.chip);
        }
    }
}

#[test]
fn new_shared_addresses_do_not_hide_a_reset() {
    let mut rig = Rig::new(Model::Pca9633).started();
    dip_power(&rig.chip);
    rig.leds.set_broadcast(Broadcast::SubCall1, Some(0x50)).unwrap();
    rig.leds.set_duty(0, 64).unwrap();
    rig.flush();
    assert_eq!(block_on(rig.leds.check()), Ok(false));
    rig.flush();
    assert_eq!(rig.chip.light(0), 0.25);
}

#[test]
fn check_finds_a_reset_at_a_sub_calls_default_address() {
    let mut board = Board::new([0x71, 0x72, 0x74].map(|address| (Model::Pca9634, address))).started();
    board.simulated.iter().for_each(dip_power);
    assert_eq!(board.check(), [false; 3]);
}

#[test]
fn one_register_that_betrays_a_reset_brings_the_whole_chip_back() {
    for register in [Register::Mode1, Register::Pwm(0), Register::SubAdr1] {
        let mut rig = Rig::wired(Model::Pca9633, WIRINGS[1]);
        rig.leds.set_duty(0, 64).unwrap();
        rig.flush();
        dip_power(&rig.chip);
        block_on(rig.leds.read_register(register)).unwrap();
        rig.flush();
        rig.leds.assert_shown_by(&rig.chip);
    }
}

#[test]
fn a_software_reset_hits_every_pca963x_and_one_frame_restores_them() {
    let mut board = Board::row(2).with_pca9551(0x60);
    board.chips.iter_mut().for_each(|chip| chip.stage(Scene::Dimmed));
    board.flush(Way::Plain);
    block_on(software_reset(&mut board.bus.i2c(), &mut board.chips)).unwrap();
    assert!(board.simulated[..2].iter().all(pca_led_sim::Chip::is_asleep) && answers(&board.bus, 0x70));
    assert!(!board.flush(Way::Plain).contains(&0x60));
    assert!(!answers(&board.bus, 0x70));
}

#[test]
fn a_released_chip_goes_on_from_where_it_was() {
    let rig = Rig::new(Model::Pca9633).started();
    let (mut i2c, _, mut chip): (_, _, Pca963x) = rig.leds.release();
    chip.set_duty(0, 64).unwrap();
    block_on(Driver::new(&mut i2c, Delay, &mut chip).flush()).unwrap();
    assert_eq!((rig.chip.light(0), rig.bus.transfers().len(), chip.is_pending()), (0.25, 1, false));
}
