//! Devices of the user's own beside the chips.

use core::cell::RefCell;
use core::mem;
use core::time::Duration;
use std::rc::Rc;

use embedded_hal::i2c::I2c;
use pca_led_sim::{Bus, Device, Error, Model, Wire, block_on, clock};

use crate::bit_bang::BitBang;
use crate::rig::{ADDRESS, PCA9633, PWM0, Rig, add_running, ms, send, us};

/// Answers at `address`, refuses 0xFF, and notes all that it sees.
struct Spy {
    address: u8,
    seen: Rc<RefCell<Vec<String>>>,
}

impl Spy {
    fn attach(bus: &Bus, address: u8) -> Rc<RefCell<Vec<String>>> {
        let seen = Rc::default();
        bus.attach(Self { address, seen: Rc::clone(&seen) });
        seen
    }

    fn note(&self, event: impl Into<String>) {
        self.seen.borrow_mut().push(event.into());
    }
}

impl Device for Spy {
    fn start(&mut self) {
        self.note("S");
    }

    fn address(&mut self, address: u8, read: bool) -> bool {
        self.note(format!("{address:02x}{}", if read { 'r' } else { 'w' }));
        address == self.address
    }

    fn write(&mut self, byte: u8) -> bool {
        self.note(format!("{byte:02x}"));
        byte != 0xFF
    }

    fn read(&mut self) -> u8 {
        self.note("?");
        0x3C
    }

    fn stop(&mut self) {
        self.note("P");
    }
}

#[test]
fn a_device_sees_every_address_and_only_its_own_data() {
    let rig = Rig::new(Model::Pca9633);
    let seen = Spy::attach(&rig.bus, 0x48);
    let mut bytes = [0; 2];
    rig.write(&[PWM0, 1]);
    rig.bus.i2c().write_read(0x48, &[0x07], &mut bytes).unwrap();
    assert_eq!(rig.bus.i2c().write(0x48, &[0xFF, 0x01]), Err(Error::DataNack));
    assert_eq!(bytes, [0x3C; 2]);
    assert_eq!(seen.borrow().join(" "), "S 62w P S 48w 07 S 48r ? ? P S 48w ff P");
}

#[test]
fn a_device_sees_the_same_through_the_pins() {
    let bus = Bus::new(400_000);
    let seen = Spy::attach(&bus, 0x48);
    let mut pins = BitBang::new(&bus);
    assert!(pins.send(0x48, &[0x07]));
    assert_eq!(pins.receive(0x48, 2), [0x3C; 2]);
    pins.stop();
    assert_eq!(seen.borrow().join(" "), "S 48w 07 S 48r ? ? P");
}

#[test]
fn all_call_garbles_a_sensor_at_0x70_until_it_is_switched_off() {
    let rig = Rig::new(Model::Pca9633);
    Spy::attach(&rig.bus, 0x70);
    let mut byte = [0];
    rig.bus.i2c().read(0x70, &mut byte).unwrap();
    assert_eq!(byte, [0x3C & 0x91]);
    rig.write(&[0x00, 0x10]);
    rig.bus.i2c().read(0x70, &mut byte).unwrap();
    assert_eq!(byte, [0x3C]);
}

/// Holds the clock while it measures, before the first byte of a read. Then it sends the milliseconds that passed.
struct SlowSensor {
    conversion: Duration,
    asked: Duration,
    measuring: bool,
}

fn with_slow_sensor(conversion: Duration) -> Rig {
    let rig = Rig::running(PCA9633);
    rig.bus.attach(SlowSensor { conversion, asked: Duration::ZERO, measuring: false });
    rig
}

impl Device for SlowSensor {
    fn address(&mut self, address: u8, read: bool) -> bool {
        (self.asked, self.measuring) = (clock::now(), read);
        address == 0x40
    }

    fn stretch(&mut self) -> Duration {
        if mem::take(&mut self.measuring) { self.conversion } else { Duration::ZERO }
    }

    fn write(&mut self, _: u8) -> bool {
        true
    }

    fn read(&mut self) -> u8 {
        clock::now().saturating_sub(self.asked).as_millis() as u8
    }
}

#[test]
fn a_controller_waits_for_a_device_that_stretches_the_clock() {
    let rig = with_slow_sensor(ms(12));
    let (start, mut bytes) = (clock::now(), [0; 2]);
    block_on(embedded_hal_async::i2c::I2c::read(&mut rig.bus.i2c(), 0x40, &mut bytes)).unwrap();
    assert_eq!(bytes, [12, 12]);
    // A START, three bytes and a STOP are 29 bits of 2.5 µs.
    assert_eq!(clock::now(), start + ms(12) + us(145) / 2);
}

#[test]
fn on_the_pins_a_stretching_device_is_read_after_its_stretch() {
    let rig = with_slow_sensor(ms(12));
    assert_eq!(BitBang::new(&rig.bus).receive(0x40, 2), [12, 12]);
    assert_eq!(rig.bus.misuse(), []);
}

#[test]
fn a_device_that_stretches_for_25_ms_times_the_chips_out_and_not_itself() {
    for (conversion, light) in [(24, 0.5), (25, 0.0)] {
        let rig = with_slow_sensor(ms(conversion.into()));
        let mut byte = [0];
        send(&rig.bus.wire(), ADDRESS, &[PWM0, 128]);
        rig.bus.i2c().read(0x40, &mut byte).unwrap();
        assert_eq!((byte, rig.chip.light(0)), ([conversion], light));
    }
}

/// A switch at 0x77. The byte written to it picks a downstream bus, from the next STOP on.
struct Multiplexer {
    ports: [Wire; 2],
    connected: usize,
    chosen: usize,
    addressed: bool,
}

impl Device for Multiplexer {
    fn start(&mut self) {
        self.ports[self.connected].start();
    }

    fn address(&mut self, address: u8, read: bool) -> bool {
        self.addressed = address == 0x77;
        self.ports[self.connected].write((address << 1) | u8::from(read)) || self.addressed
    }

    fn write(&mut self, byte: u8) -> bool {
        if self.addressed {
            self.chosen = byte.into();
        }
        self.ports[self.connected].write(byte) || self.addressed
    }

    fn read(&mut self) -> u8 {
        self.ports[self.connected].read(true)
    }

    fn stop(&mut self) {
        self.ports[self.connected].stop();
        self.connected = self.chosen;
    }
}

#[test]
fn a_multiplexer_tells_chips_with_one_address_apart() {
    let ports = [Bus::new(400_000), Bus::new(400_000)];
    let chips = ports.each_ref().map(|port| add_running(port, PCA9633, ADDRESS));
    let bus = Bus::new(400_000);
    bus.attach(Multiplexer {
        ports: ports.each_ref().map(Bus::wire),
        connected: 0,
        chosen: 0,
        addressed: false,
    });
    let (mut i2c, mut byte) = (bus.i2c(), [0]);
    for (port, pwm) in [(1, 128), (0, 64)] {
        i2c.write(0x77, &[port]).unwrap();
        i2c.write(ADDRESS, &[PWM0, pwm]).unwrap();
        assert_eq!(chips[usize::from(port)].history(0), [(clock::now(), f64::from(pwm) / 256.0)]);
    }
    i2c.write(0x77, &[1]).unwrap();
    i2c.write_read(ADDRESS, &[PWM0], &mut byte).unwrap();
    assert_eq!(byte, [128]);
    assert_eq!(i2c.write(0x10, &[]), Err(Error::AddressNack));
}
