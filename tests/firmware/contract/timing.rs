//! The three speeds, clock stretching, the CPU's rest, and what an independent decoder makes of the lines.

use std::env;
use std::fs::File;
use std::io::{self, Write};
use std::path::Path;
use std::process::Command;

use anyhow::{Result, ensure};
use pca_led_sim::Fault;

use super::rig::{ABSENT, CALL_ADDRESSES, Controller, FIRST, FROM_SUBADR1, Rig, SECOND, SENSOR};
use super::script::{frame, write, write_read};
use crate::oracle::ms;

const RATES: [u32; 3] = [100_000, 400_000, 1_000_000];

fn every_kind_of_traffic_keeps_the_timing_of_its_speed(controller: Controller) -> Result<()> {
    for hz in RATES {
        let mut rig = Rig::at_rate(controller, hz)?;
        rig.complete(&[write(SENSOR, &[0x55; 17])])?;
        let transfer = &rig.bus.transfers()[0];
        let rate = 9.0 * 18.0 / transfer.end().abs_diff(transfer.start()).as_secs_f64();
        // The bit-banged controller's rate is its delay's, and each speed is only an upper limit to it.
        let least = if controller == Controller::BitBanged { 50_000.0 } else { 0.85 * f64::from(hz) };
        assert!((least..f64::from(hz)).contains(&rate), "{rate} Hz for {hz} Hz");

        let burst = rig.next_burst();
        rig.run(&[vec![write(ABSENT, &[])], frame(&[FIRST, ABSENT, SECOND], &burst)].concat())?;
        rig.chips[0].stick_sda();
        rig.run(&[write(FIRST, &[])])?;
        rig.check_sound()?;
    }
    Ok(())
}

fn a_stretch_is_waited_out_at_any_byte(controller: Controller) -> Result<()> {
    let mut rig = Rig::new(controller)?;
    for byte in 0..17 {
        let burst @ [_, duties @ ..] = rig.next_burst();
        let calls = [frame(&[FIRST, SECOND], &burst), vec![write_read(FIRST, &[FROM_SUBADR1], 4)]].concat();
        let before = rig.emulator.uptime();
        rig.bus.inject(byte, Fault::Stretch(ms(5)));
        assert_eq!(rig.complete(&calls)?, CALL_ADDRESSES, "byte {byte}");
        assert_eq!(rig.duties(), [duties; 2], "byte {byte}");
        assert!(rig.emulator.uptime() > before + ms(5), "byte {byte} was not stretched");
    }
    rig.check_sound()
}

#[test]
fn the_hardware_controllers_sleep_through_bytes_and_stretches() -> Result<()> {
    for (controller, cycles_a_milli) in [(Controller::Rp, 125_000), (Controller::Stm32, 170_000)] {
        let mut rig = Rig::at_rate(controller, 100_000)?;
        let before = rig.emulator.cycles();
        // About 5 ms of bytes, and 10 ms of a held clock
        rig.bus.inject(9, Fault::Stretch(ms(10)));
        rig.complete(&[frame(&[SENSOR; 2], &[0x55; 17]), vec![write_read(SENSOR, &[0], 17)]].concat())?;
        let cycles = rig.emulator.cycles() - before;
        assert!(cycles < cycles_a_milli / 2, "{controller:?} was awake for {cycles} cycles");
    }
    Ok(())
}

fn sigrok_decodes_a_capture(controller: Controller) -> Result<()> {
    if Command::new("sigrok-cli").arg("--version").output().is_err() {
        ensure!(env::var_os("PCA_LED_REQUIRE_SIGROK").is_none(), "sigrok-cli is required, and missing");
        // The test harness would swallow `eprintln!`.
        return Ok(io::stderr().write_all(b"sigrok-cli is missing, so no capture was decoded\n")?);
    }
    let decoded = [
        "Start; Address write: 15; ACK; Data write: 02; ACK; Data write: 40; ACK",
        "Start repeat; Address write: 17; ACK; Data write: 02; ACK; Data write: 40; ACK; Stop",
        "Start; Address write: 15; ACK; Data write: 98; ACK",
        "Start repeat; Address read: 15; ACK; Data read: E2; ACK; Data read: E4; NACK; Stop",
        "Start; Address write: 16; NACK; Stop",
    ];
    for hz in RATES {
        let mut rig = Rig::at_rate(controller, hz)?;
        let transactions = vec![write_read(FIRST, &[FROM_SUBADR1], 2), write(ABSENT, &[1])];
        rig.run(&[frame(&[FIRST, SECOND], &[0x02, 0x40]), transactions].concat())?;
        let capture = Path::new(env!("CARGO_TARGET_TMPDIR")).join(format!("{controller:?}-{hz}.vcd"));
        rig.bus.write_vcd(File::create(&capture)?)?;

        let mut sigrok = Command::new("sigrok-cli");
        sigrok.args(["-P", "i2c:scl=scl:sda=sda", "-A", "i2c=addr-data", "-i"]).arg(capture);
        let text = String::from_utf8(sigrok.output()?.stdout)?.replace("i2c-1: ", "");
        let events: Vec<_> = text.lines().filter(|&line| line != "Write" && line != "Read").collect();
        assert_eq!(events.join("; "), decoded.join("; "), "at {hz} Hz");
    }
    Ok(())
}

on_every_controller!(
    every_kind_of_traffic_keeps_the_timing_of_its_speed,
    a_stretch_is_waited_out_at_any_byte,
    sigrok_decodes_a_capture,
);
