//! Writes to several chips under one STOP.

use embedded_hal_async::i2c::I2c;
use pca_led::OneStop;
use pca_led_sim::{Fault, block_on};

use crate::rig::{ADDRESS, Error, FROM_PWM0, Rig, add_running, duties, frame, timed};

#[test]
fn sixteen_chips_change_at_one_instant() {
    let mut rig = Rig::new();
    let addresses: Vec<u8> = (0x20..0x30).collect();
    let chips: Vec<_> = addresses.iter().map(|&address| add_running(&rig.bus, address)).collect();
    let mut bytes = [64; 17];
    bytes[0] = FROM_PWM0;
    block_on(frame(&mut rig.i2c, &addresses, &bytes)).unwrap();

    let stop = rig.bus.transfers()[15].end();
    for chip in &chips {
        for channel in 0..16 {
            assert_eq!(chip.history(channel), [(stop, 0.25)]);
        }
    }
    assert_eq!((rig.log().len(), rig.bus.misuse()), (16, vec![]));
}

#[test]
fn a_missing_chip_costs_the_rest_of_the_frame_nothing() {
    let mut rig = Rig::new();
    let last = add_running(&rig.bus, 0x17);
    let results = [ADDRESS, 0x16, 0x17].map(|to| block_on(rig.i2c.write_without_stop(to, &[0x02, 64])));
    assert_eq!(results, [Ok(()), Err(Error::AddressNack), Ok(())]);
    assert_eq!([duties(&rig.chip), duties(&last)], [[0]; 2]);

    block_on(rig.i2c.stop()).unwrap();
    assert_eq!([duties(&rig.chip), duties(&last)], [[64]; 2]);
    assert_eq!(rig.log(), [(0x2A, vec![2, 64], false), (0x2C, vec![], false), (0x2E, vec![2, 64], true)]);
}

#[test]
fn any_other_refusal_gives_up_the_bus() {
    for (address, error) in [(ADDRESS, Error::DataNack), (0x80, Error::InvalidAddress(0x80))] {
        let mut rig = Rig::new();
        rig.bus.inject(4, Fault::Nack);
        assert_eq!(block_on(frame(&mut rig.i2c, &[ADDRESS, address], &[0x02, 64])), Err(error));
        assert_eq!(duties(&rig.chip), [64]);
        let (result, took) = timed(|| block_on(rig.i2c.stop()));
        assert!(result.is_ok() && took.is_zero());
    }
}

#[test]
fn a_transaction_ends_an_open_frame_and_starts_afresh() {
    let mut rig = Rig::new();
    block_on(rig.i2c.write_without_stop(ADDRESS, &[0x02, 64])).unwrap();
    // Fresh from power-up, a PCA9635 ignores a repeated START.
    rig.bus.add(pca_led_sim::Model::Pca9635, 0x17);
    block_on(rig.i2c.write(0x17, &[])).unwrap();
    assert_eq!(rig.log(), [(0x2A, vec![2, 64], true), (0x2E, vec![], true)]);
}
