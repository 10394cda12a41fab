//! A full bus, and hours of time.

use embedded_hal_async::i2c::I2c;
use pca_led_sim::{Bus, block_on, clock};

use crate::rig::{MODE2, PCA9633, PCA9635, PWM0, Rig, add_running, ms, wait};

#[test]
fn each_of_126_chips_shows_its_own_frames_for_two_hours() {
    let bus = Bus::new(1_000_000);
    let addresses = (0..=0x7F).filter(|address| ![0x03, 0x70].contains(address));
    let chips: Vec<_> = addresses.map(|address| add_running(&bus, PCA9635, address)).collect();
    assert_eq!(chips.len(), 126);
    block_on(async {
        for frame in 0..720_u32 {
            let duties =
                |address: u8| (0..16).map(move |channel| (frame as u8).wrapping_add(address + channel));
            bus.clear_log();
            for chip in &chips {
                let bytes: Vec<_> = [0xA0 | PWM0].into_iter().chain(duties(chip.address())).collect();
                bus.i2c().write(chip.address(), &bytes).await.unwrap();
            }
            for chip in &chips {
                assert!(duties(chip.address()).map(|duty| f64::from(duty) / 256.0).eq(chip.lights()));
            }
            clock::sleep(ms(10_000)).await;
        }
    });
    assert_eq!(bus.transfers().len(), 126);
    assert_eq!(chips[0].history(0).len(), 1);
    assert_eq!(bus.misuse(), []);
}

#[test]
fn a_blink_keeps_its_rate_for_a_day() {
    let rig = Rig::running(PCA9633);
    rig.write(&[0x80 | MODE2, 0x25, 128, 0, 0, 0, 128, 6, 0b11]);
    wait(ms(1000));
    rig.bus.clear_log();
    wait(ms(7 * 12_000_000));
    // Each 7 s hold 24 periods of 7/24 s.
    assert_eq!(rig.chip.history(0).len(), 2 * 24 * 12_000);
}
