//! The second device on the bus, and the judge of what the firmware has read from it.

use pca_led_sim::Device;

/// Each register has a value of its own, so that a byte which is stale or out of place shows.
#[derive(Default)]
pub(crate) struct Sensor {
    pointer: u8,
}

pub(crate) fn value(register: u8) -> u8 {
    register.wrapping_mul(37) ^ 0x5A
}

impl Device for Sensor {
    fn address(&mut self, address: u8, _read: bool) -> bool {
        address == 0x48
    }

    fn write(&mut self, byte: u8) -> bool {
        self.pointer = byte;
        true
    }

    fn read(&mut self) -> u8 {
        let byte = value(self.pointer);
        self.pointer = self.pointer.wrapping_add(1);
        byte
    }
}

/// Checks every reading that the firmware got with `Ok`, and counts them.
pub(crate) fn count_right_readings(log: &[String]) -> usize {
    let readings = log.iter().filter_map(|line| line.strip_prefix("INFO sensor "));
    let check = |reading: &&str| {
        let numbers: Vec<u8> = reading.split(' ').map(|number| number.parse().unwrap()).collect();
        let right = [0, 1, 2].map(|offset| value(numbers[0].wrapping_add(offset)));
        assert_eq!(numbers[1..], right, "from register {}", numbers[0]);
    };
    readings.inspect(check).count()
}
