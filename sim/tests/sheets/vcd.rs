//! The value change dump, read back by a decoder of its own.

use std::io;

use ::vcd::{Command, Parser, Value};
use embedded_hal::i2c::I2c;
use pca_led_sim::{Bus, Fault, Model};

use crate::bit_bang::BitBang;
use crate::rig::{ADDRESS, PWM0, Rig, ms, send, wait};

/// Each START (`S`), STOP (`P`) and byte (in hex, then `+` if acknowledged or `-`), with its time in seconds.
fn decode(bus: &Bus) -> Vec<(f64, String)> {
    let mut file = Vec::new();
    bus.write_vcd(&mut file).unwrap();
    let mut parser = Parser::new(&file[..]);
    let header = parser.parse_header().unwrap();
    let [scl_id, sda_id] = ["scl", "sda"].map(|name| header.find_var(&["i2c", name]).unwrap().code);
    let tick = header.timescale.map(|(count, unit)| f64::from(count) * unit.fraction()).unwrap();

    let (mut events, mut time, mut scl, mut sda) = (Vec::new(), -1.0, true, true);
    // The bits of a byte, behind a leading 1.
    let mut bits = 1_u16;
    for command in parser {
        match command.unwrap() {
            Command::Timestamp(ticks) => {
                assert!(ticks as f64 * tick > time, "time must move forward");
                time = ticks as f64 * tick;
            }
            Command::ChangeScalar(id, value) if id == sda_id && sda != (value == Value::V1) => {
                sda = !sda;
                if scl {
                    events.push((time, if sda { "P" } else { "S" }.to_owned()));
                    bits = 1;
                }
            }
            Command::ChangeScalar(id, value) if id == scl_id && scl != (value == Value::V1) => {
                scl = !scl;
                if scl && bits >= 0x100 {
                    events.push((time, format!("{:02x}{}", bits & 0xFF, if sda { '-' } else { '+' })));
                    bits = 1;
                } else if scl {
                    bits = (bits << 1) | u16::from(sda);
                }
            }
            _ => {}
        }
    }
    events
}

fn transcript(bus: &Bus) -> String {
    decode(bus).into_iter().map(|(_, event)| event).collect::<Vec<_>>().join(" ")
}

#[test]
fn writes_reads_and_refusals_decode_at_every_speed() {
    for hz in [10_000, 100_000, 333_333, 400_000, 1_000_000] {
        let bus = Bus::new(hz);
        bus.add(Model::Pca9633, ADDRESS);
        bus.i2c().write(ADDRESS, &[PWM0, 0x5A]).unwrap();
        bus.i2c().write_read(ADDRESS, &[0x81], &mut [0; 2]).unwrap();
        bus.i2c().write(0x10, &[1]).unwrap_err();
        bus.i2c().write(ADDRESS, &[0x0F]).unwrap_err();
        assert_eq!(
            transcript(&bus),
            "S c4+ 02+ 5a+ P S c4+ 81+ S c5+ 05+ 5a- P S 20- P S c4+ 0f- P",
            "{hz} Hz"
        );
    }
}

#[test]
fn a_transfer_is_drawn_at_the_time_it_took_place() {
    let rig = Rig::new(Model::Pca9633);
    wait(ms(2000));
    rig.write(&[PWM0, 1]);
    let events = decode(&rig.bus);
    assert!((2.0..2.000_002_5).contains(&events[0].0));
    assert!((events[4].0 - 2.000_072_5).abs() < 1e-9, "29 bits of 2.5 µs end at {}", events[4].0);
}

#[test]
fn the_three_ways_to_drive_a_bus_decode_in_order() {
    let rig = Rig::new(Model::Pca9633);
    rig.write(&[PWM0, 1]);
    let mut pins = BitBang::new(&rig.bus);
    assert!(pins.send(ADDRESS, &[PWM0]));
    pins.receive(ADDRESS, 1);
    pins.stop();
    send(&rig.bus.wire(), ADDRESS, &[PWM0, 3]);
    rig.bus.wire().stop();
    assert_eq!(transcript(&rig.bus), "S c4+ 02+ 01+ P S c4+ 02+ S c5+ 01- P S c4+ 02+ 03+ P");
}

#[test]
fn a_transfer_that_broke_off_has_no_stop() {
    let rig = Rig::new(Model::Pca9633);
    rig.bus.inject(1, Fault::BusError);
    rig.try_write(&[PWM0, 1]).unwrap_err();
    rig.write(&[PWM0]);
    assert_eq!(transcript(&rig.bus), "S c4+ 02- S c4+ 02+ P");
}

#[test]
fn the_dump_begins_where_the_log_was_cleared() {
    let rig = Rig::new(Model::Pca9633);
    rig.write(&[PWM0, 1]);
    rig.bus.clear_log();
    rig.write(&[PWM0, 2]);
    assert_eq!(transcript(&rig.bus), "S c4+ 02+ 02+ P");
}

#[test]
fn a_writer_that_runs_out_of_room_gives_its_error() {
    let error = Bus::new(400_000).write_vcd(&mut [0; 16][..]).unwrap_err();
    assert_eq!(error.kind(), io::ErrorKind::WriteZero);
}
