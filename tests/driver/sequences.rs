//! The data sheets' own sequences, byte for byte, with no simulator in between.

use embedded_hal_mock::eh1::delay::NoopDelay;
use embedded_hal_mock::eh1::i2c::{Mock, Transaction};
use pca_led::pca963x::{Broadcast, Model, Output, Wiring, software_reset};
use pca_led::{Blink, Driver, Frame, Pca963x, Pca9551, address, pca9551};
use pca_led_sim::block_on;

fn expect(writes: &[(u8, &[u8])], run: impl AsyncFnOnce(&mut Mock)) {
    let writes: Vec<_> = writes.iter().map(|&(to, bytes)| Transaction::write(to, bytes.to_vec())).collect();
    let mut i2c = Mock::new(&writes);
    block_on(run(&mut i2c));
    i2c.done();
}

fn expect_flush(chips: &mut [Pca963x], writes: &[(u8, &[u8])]) {
    expect(writes, async |i2c| Frame::new(chips).flush(i2c, &mut NoopDelay).await.unwrap());
}

/// A chip whose start-up has been sent nowhere.
fn running(model: Model, address: u8) -> Pca963x {
    let mut chips = [Pca963x::new(model, address, Wiring::Direct).unwrap()];
    let mut frame = Frame::new(&mut chips);
    while frame.step().is_some() {}
    chips[0].clone()
}

const START_PCA9633: [(u8, &[u8]); 4] = [
    (0x62, &[0x89, 0xC4, 0xC4, 0xC4, 0xC4]),
    (0x62, &[0x82, 0, 0, 0, 0, 0xFF, 0, 0xAA]),
    (0x62, &[0x81, 0x01]),
    (0x62, &[0x80, 0x00]),
];

#[test]
fn start_up_writes_every_register_and_wakes_the_chip_last() {
    let chip = Pca963x::new(Model::Pca9633, address::EIGHT_PIN, Wiring::Direct).unwrap();
    expect(&START_PCA9633, async |i2c| Driver::new(i2c, NoopDelay, chip).init().await.unwrap());
}

#[test]
fn the_pointer_rolls_over_as_each_auto_increment_table_says() {
    // The last PWM register and GRPFREQ, from the register summaries.
    for (model, last, grpfreq) in
        [(Model::Pca9633, 0x05, 0x07), (Model::Pca9634, 0x09, 0x0B), (Model::Pca9635, 0x11, 0x13)]
    {
        let mut chips = [running(model, 0x15)];
        chips[0].set_duty(0, 1).unwrap();
        chips[0].set_duty(model.channels() - 1, 2).unwrap();
        expect_flush(&mut chips, &[(0x15, &[0b101 << 5 | last, 2, 1])]);

        chips[0].set_duty(0, 3).unwrap();
        chips[0].set_group_dimming(4);
        expect_flush(&mut chips, &[(0x15, &[0b111 << 5 | (grpfreq - 1), 4, 0, 3])]);

        chips[0].set_output(0, Output::On).unwrap();
        chips[0].set_group_dimming(5);
        expect_flush(&mut chips, &[(0x15, &[0b100 << 5 | (grpfreq - 1), 5, 0, 0xA9])]);
    }
}

#[test]
fn a_software_reset_is_06_a5_5a_and_the_next_flush_starts_the_chip_again() {
    let mut chips = [running(Model::Pca9633, 0x62)];
    expect(&[(0x06 >> 1, &[0xA5, 0x5A])], async |i2c| software_reset(i2c, &mut chips).await.unwrap());
    expect_flush(&mut chips, &START_PCA9633);
}

#[test]
fn a_new_all_call_address_is_programmed_then_switched_on_then_used() {
    let mut chips = [0x15, 0x16].map(|address| running(Model::Pca9634, address));
    for chip in &mut chips {
        chip.set_broadcast(Broadcast::AllCall, Some(0x55)).unwrap();
        (0..8).for_each(|channel| chip.set_output(channel, Output::On).unwrap());
    }
    let (allcalladr, mode1): (&[u8], &[u8]) = (&[0x91, 0xAA], &[0x80, 0x01]);
    let ledout: &[u8] = &[0x8C, 0x55, 0x55];
    expect_flush(
        &mut chips,
        &[(0x15, allcalladr), (0x16, allcalladr), (0x15, mode1), (0x16, mode1), (0x55, ledout)],
    );
}

#[test]
fn the_pca9551_programming_example_comes_out_byte_for_byte() {
    let mut chip = Pca9551::new(address::pca9551([false; 3])).unwrap();
    for channel in 0..4 {
        chip.set_output(channel, pca9551::Output::On).unwrap();
    }
    let quarter = Blink::new(crate::common::ms(250), crate::common::ms(250) / 4);
    for (channel, blink) in
        (4..).zip([Blink::from_millis(1000, 500), Blink::from_millis(1000, 500), quarter, quarter])
    {
        chip.set_blink(channel, blink).unwrap();
    }
    let example: &[u8] = &[0x11, 0x25, 0x80, 0x09, 0xC0, 0x00, 0xFA];
    // The example takes the chip to be fresh. One that may not be first has its blinking channels turned off.
    let still: &[u8] = &[0x15, 0x00, 0x55];
    expect(&[(0xC0 >> 1, still), (0xC0 >> 1, example)], async |i2c| {
        Driver::new(i2c, NoopDelay, chip).init().await.unwrap();
    });
}
