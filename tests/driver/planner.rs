//! The length of each write, against a search of every control byte.

use core::ops::Range;

use pca_led::pca963x::{Model, Output};
use pca_led::pca9551::{self, Generator};
use pca_led::{Blink, Chip, Pca963x};
use proptest::collection::vec;

use crate::common::for_all;
use crate::oracle::Staged;
use crate::rig::Rig;

/// The fewest data bytes that write all of `set` and nothing outside `allowed`, from any register in any of
/// `modes`. A mode is the register after which the pointer rolls over, and the one that it rolls over to.
fn fewest(set: u32, allowed: Range<u32>, modes: &[(u32, u32)]) -> usize {
    let length = |mut pointer: u32, (last, first): (u32, u32)| {
        let mut left = set;
        for length in 0..32 {
            if left == 0 {
                return Some(length);
            }
            if !allowed.contains(&pointer) {
                break;
            }
            left &= !(1 << pointer);
            pointer = if pointer == last { first } else { pointer + 1 };
        }
        None
    };
    let lengths = modes.iter().flat_map(|&mode| allowed.clone().filter_map(move |at| length(at, mode)));
    lengths.min().unwrap()
}

fn assert_one_write(writes: &[Vec<u8>], fewest: usize, set: u32) {
    let lengths: Vec<_> = writes.iter().map(|write| write.len() - 1).collect();
    assert_eq!(lengths, Vec::from_iter((set != 0).then_some(fewest)), "registers {set:#b}");
}

/// Gives each output register one of two values, by its bit in `bits`.
fn stage(chip: &mut Pca963x, bits: u32) {
    let channels = chip.channels();
    let bit = |register: u8| bits >> register & 1;
    for channel in 0..channels {
        let duty = 8 * channel + 4 + bit(2 + channel) as u8;
        let grouped = channel % 4 == 0 && bit(4 + channels + channel / 4) == 1;
        chip.set_output(channel, if grouped { Output::Group(duty) } else { Output::Pwm(duty) }).unwrap();
    }
    let period = 1000 << bit(3 + channels);
    chip.set_group_blink(Blink::from_millis(period, period / 4 * (1 + bit(2 + channels)))).unwrap();
}

/// Changes each set of registers in turn, with PWM0 in bit 0.
fn assert_shortest(model: Model, sets: impl IntoIterator<Item = u32>) {
    let channels = u32::from(model.channels());
    let (grppwm, subadr1) = (2 + channels, 4 + channels + channels / 4);
    let rollovers = [(subadr1 + 3, 0), (grppwm - 1, 2), (grppwm + 1, grppwm), (grppwm + 1, 2)];
    let mut rig = Rig::new(model);
    let mut bits = 0;
    stage(&mut rig.leds, bits);
    rig.flush();
    for set in sets.into_iter().map(|set| set << 2) {
        bits ^= set;
        stage(&mut rig.leds, bits);
        assert_one_write(&rig.flush(), fewest(set, 2..subadr1, &rollovers), set);
        rig.leds.assert_shown_by(&rig.chip);
    }
}

#[test]
fn every_change_to_four_or_eight_channels_is_the_shortest_write() {
    assert_shortest(Model::Pca9632, 0..1 << 7);
    assert_shortest(Model::Pca9633, 0..1 << 7);
    assert_shortest(Model::Pca9634, 0..1 << 12);
}

#[test]
fn random_changes_to_sixteen_channels_are_the_shortest_write() {
    // Sets within the two rings, and sparse ones, are those that roll over.
    let sets = vec((0_u32..1 << 22, 0_u32..1 << 22, 0_u32..1 << 22), 50);
    for_all(20, &sets, |sets| {
        let sets = sets.into_iter().flat_map(|(a, b, c)| [a, a & b & c, a & b & 0xFFFF, b & c & 0x3_FFFF]);
        assert_shortest(Model::Pca9635, sets);
    });
}

#[test]
fn every_change_to_a_pca9551_is_the_shortest_write() {
    let mut rig = Rig::pca9551();
    let mut bits = 0_u32;
    for set in (0..64).map(|set| set << 1) {
        bits ^= set;
        let bit = |register: u8| bits >> register & 1;
        for (generator, psc) in [(Generator::Blink0, 1), (Generator::Blink1, 3)] {
            let period = 1000 << bit(psc);
            let blink = Blink::from_millis(period, period / 4 * (1 + bit(psc + 1)));
            rig.leds.set_generator(generator, blink).unwrap();
            let output = [pca9551::Output::Off, pca9551::Output::Blink(generator)];
            rig.leds.set_output(psc / 2 * 4, output[bit(5 + psc / 2) as usize]).unwrap();
        }
        let writes = rig.flush();
        if set != 0 {
            assert_one_write(&writes, fewest(set, 0..7, &[(6, 0)]), set);
        }
        rig.leds.assert_shown_by(&rig.chip);
    }
}

#[test]
fn a_color_takes_5_bytes_sixteen_channels_18_both_ends_4_and_no_change_none() {
    let mut rig = Rig::new(Model::Pca9635).started();
    let mut bytes_for = |change: &dyn Fn(&mut Pca963x)| {
        let before = rig.bus.bytes();
        change(&mut rig.leds);
        rig.flush();
        rig.bus.bytes() - before
    };
    assert_eq!(bytes_for(&|chip| chip.set_duties(3, &[255, 96, 1]).unwrap()), 5);
    assert_eq!(bytes_for(&|chip| chip.set_duties(0, &[7; 16]).unwrap()), 18);
    assert_eq!(bytes_for(&|chip| [15, 0].into_iter().for_each(|end| chip.set_duty(end, 9).unwrap())), 4);
    assert_eq!(bytes_for(&|chip| chip.set_duty(4, 7).unwrap()), 0);
    assert_eq!(bytes_for(&|chip| [200, 7].into_iter().for_each(|duty| chip.set_duty(4, duty).unwrap())), 0);
}
