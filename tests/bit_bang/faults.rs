//! Lost arbitration, stuck lines and failing pins.

use core::cell::Cell;
use core::time::Duration;

use embedded_hal::digital::{ErrorKind, ErrorType, InputPin, OutputPin};
use embedded_hal_async::i2c::I2c;
use pca_led::OneStop;
use pca_led::bit_bang::{self, BitBang, Speed, free_bus};
use pca_led_sim::{Delay, Fault, Pin, block_on};

use crate::rig::{ADDRESS, Error, FROM_PWM0, Rig, duties, frame, lines_are_high, registers, run};

const BURST: [u8; 4] = [FROM_PWM0, 10, 20, 30];

/// A pin that counts how often it pulls low, and that can be shorted to ground or fail once.
struct Probe<'a> {
    pin: Pin,
    pulls: usize,
    shorted: bool,
    uses_until_failure: &'a Cell<i32>,
}

impl<'a> Probe<'a> {
    fn pair(rig: &Rig, uses_until_failure: &'a Cell<i32>) -> [Self; 2] {
        <[Pin; 2]>::from(rig.bus.pins()).map(|pin| Self { pin, pulls: 0, shorted: false, uses_until_failure })
    }

    fn pin(&mut self) -> Result<&mut Pin, ErrorKind> {
        let left = self.uses_until_failure.replace(self.uses_until_failure.get() - 1);
        if left == 0 { Err(ErrorKind::Other) } else { Ok(&mut self.pin) }
    }
}

impl ErrorType for Probe<'_> {
    type Error = ErrorKind;
}

impl OutputPin for Probe<'_> {
    fn set_low(&mut self) -> Result<(), ErrorKind> {
        self.pulls += 1;
        self.pin().map(|pin| pin.set_low().unwrap())
    }

    fn set_high(&mut self) -> Result<(), ErrorKind> {
        self.pin().map(|pin| pin.set_high().unwrap())
    }
}

impl InputPin for Probe<'_> {
    fn is_high(&mut self) -> Result<bool, ErrorKind> {
        Ok(self.pin()?.is_high().unwrap() && !self.shorted)
    }

    fn is_low(&mut self) -> Result<bool, ErrorKind> {
        self.is_high().map(|high| !high)
    }
}

#[test]
fn arbitration_lost_at_any_byte_is_reported_and_a_retry_lands() {
    for byte in 0..10 {
        let mut rig = Rig::at(Speed::Standard, 100_000);
        rig.bus.inject(byte, Fault::ArbitrationLoss);
        assert_eq!(block_on(frame(&mut rig.i2c, &[ADDRESS; 2], &BURST)), Err(Error::ArbitrationLoss));
        block_on(rig.i2c.write(ADDRESS, &BURST)).unwrap();
        assert_eq!(duties(&rig.chip), [10, 20, 30, 0]);
        assert_eq!(rig.bus.misuse(), []);
    }
}

#[test]
fn a_stuck_pca9635_is_freed_before_the_start() {
    let mut rig = Rig::new();
    rig.chip.stick_sda();
    block_on(rig.i2c.write(ADDRESS, &BURST)).unwrap();
    assert_eq!(rig.log(), [(0x2A, BURST.to_vec(), true)]);
}

#[test]
fn sda_sticking_at_any_yield_fails_that_call_only() {
    for point in 0..7 {
        let mut rig = Rig::new();
        let mut read = [0; 4];
        let result = run(rig.i2c.write_read(ADDRESS, &[0x98], &mut read), |count| {
            if count == point {
                rig.chip.stick_sda();
            }
            true
        });
        assert_eq!(result, Some(Err(Error::ArbitrationLoss)));
        block_on(rig.i2c.write_read(ADDRESS, &[0x98], &mut read)).unwrap();
        assert_eq!(read, [0xE2, 0xE4, 0xE8, 0xE0]);
    }
}

#[test]
fn sda_sticking_between_the_calls_of_a_frame_fails_the_frame() {
    for (rest, error) in [(&[ADDRESS][..], Error::ArbitrationLoss), (&[], Error::SdaStuck)] {
        let mut rig = Rig::new();
        block_on(rig.i2c.write_without_stop(ADDRESS, &BURST)).unwrap();
        rig.chip.stick_sda();
        assert_eq!(block_on(frame(&mut rig.i2c, rest, &BURST)), Err(error));
        block_on(frame(&mut rig.i2c, &[ADDRESS], &BURST)).unwrap();
        assert_eq!(duties(&rig.chip), [10, 20, 30]);
    }
}

#[test]
fn free_bus_gives_18_clocks_and_a_stop_and_a_hardware_controller_carries_on() {
    let rig = Rig::at(Speed::Standard, 100_000);
    let never = Cell::new(-1);
    let [mut scl, mut sda] = Probe::pair(&rig, &never);
    rig.chip.stick_sda();
    free_bus(&mut scl, &mut sda, Delay).unwrap();
    assert_eq!((scl.pulls, sda.pulls), (18 + 1, 1));
    block_on(rig.bus.i2c().write(ADDRESS, &BURST)).unwrap();
    assert_eq!((duties(&rig.chip), rig.bus.misuse()), ([10, 20, 30], vec![]));
}

#[test]
fn free_bus_writes_nothing_to_a_chip_that_still_listens() {
    let mut rig = Rig::new();
    let before = registers(&rig.chip);
    assert_eq!(run(rig.i2c.write(ADDRESS, &BURST), |count| count < 2), None);
    let (scl, sda, delay) = rig.i2c.release();
    free_bus(scl, sda, delay).unwrap();
    assert_eq!(registers(&rig.chip), before);
}

#[test]
fn a_line_that_stays_low_is_named() {
    for (line, error) in [bit_bang::Error::SclStuck, bit_bang::Error::SdaStuck].into_iter().enumerate() {
        let rig = Rig::new();
        let never = Cell::new(-1);
        let mut pins = Probe::pair(&rig, &never);
        pins[line].shorted = true;
        let [mut scl, mut sda] = pins;
        assert_eq!(free_bus(&mut scl, &mut sda, Delay), Err(error));
        assert_eq!(block_on(BitBang::new(scl, sda, Delay, Speed::Fast).write(ADDRESS, &BURST)), Err(error));
        assert!(lines_are_high(&rig.bus));
    }
}

#[test]
fn free_bus_gives_up_on_a_clock_that_is_held_for_ever() {
    let mut rig = Rig::new();
    rig.bus.inject(0, Fault::Stretch(Duration::MAX));
    block_on(rig.i2c.write(ADDRESS, &[])).unwrap_err();
    let (scl, sda) = rig.bus.pins();
    assert_eq!(free_bus(scl, sda, Delay), Err(Error::SclStuck));
}

#[test]
fn a_pin_that_fails_at_any_use_is_reported_and_a_retry_lands() {
    for uses in 0.. {
        let rig = Rig::new();
        let mut wanted = registers(&rig.chip);
        wanted[1..4].copy_from_slice(&BURST[1..]);
        let left = Cell::new(uses);
        let [scl, sda] = Probe::pair(&rig, &left);
        let mut i2c = BitBang::new(scl, sda, Delay, Speed::Fast);
        let result = block_on(i2c.write(ADDRESS, &BURST));
        if left.get() >= 0 {
            assert!(result.is_ok() && uses > 5 * 9 * 3, "each clock sets SCL twice and SDA once");
            break;
        }
        assert_eq!(result, Err(bit_bang::Error::Pin(ErrorKind::Other)));
        block_on(i2c.write(ADDRESS, &BURST)).unwrap();
        assert_eq!(registers(&rig.chip), wanted, "failure at use {uses}");
    }
}
