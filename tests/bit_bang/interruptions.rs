//! A busy executor, and a future dropped at each of its awaits.

use embedded_hal_async::i2c::I2c;
use pca_led::OneStop;
use pca_led_sim::{Model, block_on};

use crate::common::{ms, wait};
use crate::rig::{ADDRESS, FROM_PWM0, Rig, add_running, duties, frame, lines_are_high, registers, run};

/// A zero, and a first 1 bit in each position.
const DUTIES: [u8; 9] = [0x01, 0x00, 0x03, 0x04, 0x0F, 0x10, 0x2A, 0x55, 0xFF];

fn burst() -> Vec<u8> {
    [&[FROM_PWM0], &DUTIES[..]].concat()
}

/// Runs a future with a stall past the chips' 25 ms at every yield, and counts the yields.
fn stalled<F: Future>(future: F) -> (F::Output, usize) {
    let mut yields = 0;
    let output = run(future, |_| {
        wait(ms(30));
        yields += 1;
        true
    });
    (output.unwrap(), yields)
}

#[test]
fn a_write_and_a_read_yield_in_each_byte_but_zero_and_survive_stalls() {
    let mut rig = Rig::new();
    assert_eq!(stalled(rig.i2c.write(ADDRESS, &burst())), (Ok(()), 2 + 8));
    let mut read = [0; 9];
    assert_eq!(stalled(rig.i2c.write_read(ADDRESS, &[FROM_PWM0], &mut read)), (Ok(()), 3 + 8));
    assert_eq!([duties(&rig.chip), read], [DUTIES; 2]);
    assert_eq!(rig.bus.misuse(), []);
}

#[test]
fn a_frame_survives_stalls_in_and_between_its_writes() {
    let mut rig = Rig::new();
    let other = add_running(&rig.bus, 0x17);
    // It has no time-out, so its acknowledgements would hide one of the chips before it.
    let blinker = rig.bus.add(Model::Pca9551, 0x60);
    for (address, bytes) in [(ADDRESS, burst()), (0x16, burst()), (0x17, burst()), (0x60, vec![0x12, 0, 9])] {
        let (result, _) = stalled(rig.i2c.write_without_stop(address, &bytes));
        assert_eq!(result.is_ok(), address != 0x16);
        wait(ms(30));
    }
    assert_eq!(stalled(rig.i2c.stop()).0, Ok(()));
    assert_eq!([duties(&rig.chip), duties(&other)], [DUTIES; 2]);
    assert_eq!(rig.chip.history(0), other.history(0));
    assert_eq!([blinker.register(2), blinker.register(3)], [0, 9]);
}

#[test]
fn a_dropped_frame_leaves_only_the_bytes_that_were_sent_whole() {
    for point in 0..20 {
        let mut rig = Rig::new();
        let other = add_running(&rig.bus, 0x17);
        let before = registers(&other);
        assert_eq!(run(frame(&mut rig.i2c, &[ADDRESS, 0x17], &burst()), |count| count < point), None);
        assert!(lines_are_high(&rig.bus));
        block_on(rig.i2c.stop()).unwrap();

        // How many duties are complete at each of a write's ten yields, and after them.
        let complete = [0, 0, 0, 2, 3, 4, 5, 6, 7, 8, 9];
        for (chip, yields) in [(&rig.chip, point.min(10)), (&other, point.saturating_sub(10))] {
            let mut wanted = before.clone();
            wanted[1..=complete[yields]].copy_from_slice(&DUTIES[..complete[yields]]);
            assert_eq!(registers(chip), wanted, "dropped at yield {point}");
            assert_eq!(duties::<9>(chip), wanted[1..10]);
        }
        block_on(frame(&mut rig.i2c, &[ADDRESS, 0x17], &burst())).unwrap();
        assert_eq!([duties(&rig.chip), duties(&other)], [DUTIES; 2]);
        assert_eq!(rig.bus.misuse(), []);
    }
}

#[test]
fn a_dropped_read_changes_nothing_and_the_next_one_is_right() {
    for point in 0..11 {
        let mut rig = Rig::new();
        block_on(rig.i2c.write(ADDRESS, &burst())).unwrap();
        let before = registers(&rig.chip);
        assert_eq!(run(rig.i2c.write_read(ADDRESS, &[FROM_PWM0], &mut [0; 9]), |count| count < point), None);

        let mut read = [0; 9];
        block_on(rig.i2c.write_read(ADDRESS, &[FROM_PWM0], &mut read)).unwrap();
        assert_eq!((read, registers(&rig.chip)), (DUTIES, before));
        assert_eq!(rig.bus.misuse(), []);
    }
}
