//! embedded-hal's contract for `I2c`.

use embedded_hal::i2c::{Error as _, ErrorKind, NoAcknowledgeSource};
use embedded_hal_async::i2c::I2c;
use embedded_hal_async::i2c::Operation::{Read, Write};
use pca_led::bit_bang::{BitBang, Speed};
use pca_led_sim::block_on;

use crate::rig::{ADDRESS, Error, FROM_PWM0, Rig, duties, lines_are_high};

const WRITE: u8 = 0x2A;
const READ: u8 = 0x2B;

#[test]
fn every_byte_value_is_written_and_read_back() {
    let mut rig = Rig::new();
    for value in 0..=255 {
        let mut read = [0; 2];
        block_on(rig.i2c.write(ADDRESS, &[FROM_PWM0, value, !value])).unwrap();
        block_on(rig.i2c.write_read(ADDRESS, &[FROM_PWM0], &mut read)).unwrap();
        assert_eq!([duties(&rig.chip), read], [[value, !value]; 2]);
    }
    assert_eq!(rig.bus.misuse(), []);
}

#[test]
fn neighbours_merge_and_a_change_of_direction_repeats_the_start() {
    let mut rig = Rig::new();
    let (mut first, mut rest) = ([0], [0; 3]);
    let mut operations = [
        Write(&[0x97]),
        Write(&[]),
        Write(&[0x55]),
        Read(&mut first),
        Read(&mut []),
        Read(&mut rest),
        Read(&mut []),
        Write(&[0x02, 7]),
    ];
    block_on(rig.i2c.transaction(ADDRESS, &mut operations)).unwrap();
    // SUBADR1 to ALLCALLADR at power-up. Had the last been acknowledged, the chip would have sent a fifth.
    assert_eq!((first, rest), ([0xE2], [0xE4, 0xE8, 0xE0]));
    let calls = vec![0xE2, 0xE4, 0xE8, 0xE0];
    assert_eq!(
        rig.log(),
        [(WRITE, vec![0x97, 0x55], false), (READ, calls, false), (WRITE, vec![2, 7], true)]
    );
}

#[test]
fn empty_operations_leave_the_bus_idle() {
    let mut rig = Rig::new();
    block_on(rig.i2c.transaction(ADDRESS, &mut [])).unwrap();
    block_on(rig.i2c.write(ADDRESS, &[])).unwrap();
    // PWM0 is zero, so a chip that was left sending it would block the STOP.
    block_on(rig.i2c.write_read(ADDRESS, &[FROM_PWM0], &mut [])).unwrap();
    assert_eq!(rig.log(), [(WRITE, vec![], true), (WRITE, vec![FROM_PWM0], false), (READ, vec![0], true)]);
    assert!(lines_are_high(&rig.bus));
}

#[test]
fn a_refusal_names_its_source_and_ends_with_a_stop() {
    let mut rig = Rig::new();
    let absent = block_on(rig.i2c.read(0x16, &mut [0])).unwrap_err();
    // A PCA9635 has no register past 0x1B.
    let refused = block_on(rig.i2c.write(ADDRESS, &[0x1C, 1])).unwrap_err();
    assert_eq!(absent.kind(), ErrorKind::NoAcknowledge(NoAcknowledgeSource::Address));
    assert_eq!(refused.kind(), ErrorKind::NoAcknowledge(NoAcknowledgeSource::Data));
    assert_eq!(rig.log(), [(0x2D, vec![], true), (WRITE, vec![0x1C], true)]);
}

#[test]
fn an_address_of_eight_bits_is_refused_by_name() {
    let mut rig = Rig::new();
    for address in 0x80..=0xFF {
        assert_eq!(block_on(rig.i2c.write(address, &[0])), Err(Error::InvalidAddress(address)));
    }
    assert_eq!(rig.log(), []);
    assert_eq!(Error::InvalidAddress(0xC4).to_string(), "address 0xc4 does not fit in 7 bits");
}

#[test]
fn released_pins_serve_again_even_if_they_start_low() {
    use embedded_hal::digital::OutputPin;

    let rig = Rig::new();
    let (mut scl, mut sda, delay) = rig.i2c.release();
    scl.set_low().unwrap();
    sda.set_low().unwrap();
    block_on(BitBang::new(scl, sda, delay, Speed::Fast).write(ADDRESS, &[FROM_PWM0, 64])).unwrap();
    assert_eq!(duties(&rig.chip), [64]);
}
