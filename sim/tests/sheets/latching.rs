//! When a write to a PCA963x becomes light: on STOP, on ACK, or on waking.

use pca_led_sim::{Bus, clock};

use crate::rig::{
    ADDRESS, MODE1, MODE2, PCA9633, PCA9635, PWM0, Rig, SHEETS, add_running, ms, send, us, wait,
};

#[test]
fn by_default_a_colour_shows_whole_at_the_stop() {
    for sheet in SHEETS {
        let rig = Rig::running(sheet);
        let start = clock::now();
        rig.write(&[0x80 | PWM0, 64, 128, 192]);
        // A START, five bytes and a STOP are 47 bits of 2.5 µs.
        let stop = start + us(235) / 2;
        for (channel, light) in [0.25, 0.5, 0.75].into_iter().enumerate() {
            assert_eq!(rig.chip.history(channel), [(stop, light)]);
        }
    }
}

#[test]
fn with_och_each_byte_shows_at_its_acknowledgement() {
    for sheet in SHEETS {
        let rig = Rig::running(sheet);
        rig.write(&[MODE2, 0x0D]);
        let start = clock::now();
        rig.write(&[0x80 | PWM0, 64, 128, 192]);
        for (channel, (bits, light)) in [(28, 0.25), (37, 0.5), (46, 0.75)].into_iter().enumerate() {
            assert_eq!(rig.chip.history(channel), [(start + us(5 * bits) / 2, light)]);
        }
    }
}

#[test]
fn the_group_registers_and_the_last_ledout_wait_for_the_stop() {
    for sheet in SHEETS {
        let rig = Rig::running(sheet);
        let (wire, last) = (rig.bus.wire(), rig.chip.channels() - 1);
        rig.write(&[PWM0, 128]);
        rig.write(&[sheet.ledout, 0x03]);
        let before = rig.chip.lights();
        send(&wire, ADDRESS, &[sheet.grppwm, 64]);
        send(&wire, ADDRESS, &[sheet.subadr1 - 1, 0x43]);
        assert_eq!(rig.chip.lights(), before);
        assert_eq!(rig.chip.register(sheet.grppwm), 64);
        wire.stop();
        assert_eq!([rig.chip.light(0), rig.chip.light(last)], [0.125, 1.0]);
    }
}

#[test]
fn mode2_acts_before_the_stop() {
    let rig = Rig::running(PCA9633);
    send(&rig.bus.wire(), ADDRESS, &[0x80 | MODE2, 0x15, 64]);
    assert_eq!(rig.chip.light(0), 1.0);
    rig.bus.wire().stop();
    assert_eq!(rig.chip.light(0), 0.75);
}

#[test]
fn one_stop_latches_every_chip_written_since_the_last() {
    let bus = Bus::new(1_000_000);
    let chips: Vec<_> = (0x10..0x20).map(|address| add_running(&bus, PCA9635, address)).collect();
    for chip in &chips {
        send(&bus.wire(), chip.address(), &[PWM0, 128]);
        wait(ms(1));
    }
    bus.wire().stop();
    for chip in &chips {
        assert_eq!(chip.history(0), [(clock::now(), 0.5)]);
    }
}

#[test]
fn a_sleeping_chip_takes_writes_and_shows_them_on_waking() {
    for sheet in SHEETS {
        let rig = Rig::new(sheet.model);
        rig.write(&[PWM0, 64]);
        rig.write(&[sheet.ledout, 0b01_10]);
        assert_eq!(rig.chip.lights()[..2], [0.0, 0.0]);
        rig.write(&[MODE1, 0x00]);
        assert_eq!(rig.chip.lights()[..2], [0.25, 1.0]);
        assert_eq!(rig.bus.misuse(), []);
    }
}

#[test]
fn past_light_can_be_looked_up() {
    let rig = Rig::running(PCA9633);
    rig.write(&[PWM0, 64]);
    let change = clock::now();
    rig.write(&[PWM0, 128]);
    let lights =
        [change.saturating_sub(us(1)), change, change + ms(1)].map(|instant| rig.chip.light_at(0, instant));
    assert_eq!(lights, [0.0, 0.25, 0.5]);
}
