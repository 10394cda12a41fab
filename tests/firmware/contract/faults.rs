//! A fault at each byte of a frame, of a write and of a read. `Ok` means that the light or the bytes are right, and the
//! next call finds the controller sound.

use std::time::Duration;

use anyhow::{Context, Result, ensure};
use pca_led_sim::{Chip, Fault};

use super::rig::{CALL_ADDRESSES, Controller, FIRST, FROM_SUBADR1, Rig, SECOND};
use super::script::{Interruption, Outcome, Reply, frame, write, write_read};
use crate::oracle::ms;

/// The bytes on the wire, addresses included, of a burst's write and of a read of the call addresses.
const WRITE_BYTES: usize = 5;
const READ_BYTES: usize = 7;

fn a_refusal_at_any_byte_names_its_source(controller: Controller) -> Result<()> {
    let mut rig = Rig::new(controller)?;
    let source = |is_address| if is_address { Outcome::AddressNack } else { Outcome::DataNack };
    for byte in 0..3 * WRITE_BYTES {
        let burst = rig.next_burst();
        let mut outcomes = [Outcome::Done; 4];
        outcomes[byte / WRITE_BYTES] = source(byte % WRITE_BYTES == 0);
        rig.bus.inject(byte, Fault::Nack);
        let calls = [vec![write(FIRST, &burst)], frame(&[FIRST, SECOND], &burst)].concat();
        assert_eq!(rig.run(&calls)?.outcomes, outcomes, "byte {byte}");
        rig.check_sound().with_context(|| format!("byte {byte}"))?;
    }
    // The second address of a read follows a data byte.
    for byte in 0..3 {
        rig.bus.inject(byte, Fault::Nack);
        assert_eq!(rig.outcome(write_read(FIRST, &[FROM_SUBADR1], 4))?, source(byte != 1), "byte {byte}");
        rig.check_sound()?;
    }
    Ok(())
}

fn sda_that_sticks_on_an_idle_bus_is_freed(controller: Controller) -> Result<()> {
    let mut rig = Rig::new(controller)?;
    for as_frame in [false, true] {
        let burst @ [_, duties @ ..] = rig.next_burst();
        rig.chips[1].stick_sda();
        rig.complete(&if as_frame { frame(&[FIRST], &burst) } else { vec![write(FIRST, &burst)] })?;
        assert_eq!(rig.duties()[0], duties);
    }
    rig.check_sound()
}

fn sda_that_sticks_at_any_byte_fails_that_call_alone(controller: Controller) -> Result<()> {
    let mut rig = Rig::new(controller)?;
    let burst = rig.next_burst();
    for (calls, bytes) in [
        (vec![write(FIRST, &burst)], WRITE_BYTES),
        (frame(&[FIRST, SECOND], &burst), 2 * WRITE_BYTES),
        // The clocks of a longer read would free the chip, whose zeroes no controller can tell from data.
        (vec![write_read(FIRST, &[FROM_SUBADR1], 1)], READ_BYTES - 3),
    ] {
        for byte in 1..=bytes {
            let (bus, mut chip) = (rig.bus.clone(), Some(rig.chips[0].clone()));
            let due = bus.bytes() + byte as u64;
            let reply = rig.run_disturbed(Interruption::default(), &calls, || {
                chip.take_if(|_| bus.bytes() >= due).inspect(Chip::stick_sda);
            })?;
            let failures: Vec<_> =
                reply.outcomes.iter().filter(|&&outcome| outcome != Outcome::Done).collect();
            assert_eq!(failures, [&Outcome::Failed], "byte {byte} of {calls:x?}");
            rig.check_sound().with_context(|| format!("byte {byte} of {calls:x?}"))?;
        }
    }
    Ok(())
}

/// 30 ms is past the chips' time-out, so the earlier chips of the frame have dropped their writes.
fn a_frame_fails_if_a_stretch_times_its_chips_out(controller: Controller) -> Result<()> {
    let mut rig = Rig::new(controller)?;
    for byte in 1..2 * WRITE_BYTES {
        let burst = rig.next_burst();
        rig.bus.inject(byte, Fault::Stretch(ms(30)));
        let calls = frame(&[FIRST, SECOND], &burst);
        let reply = rig.run(&calls[..=byte / WRITE_BYTES])?;
        assert!(is_given_up(&reply), "byte {byte}: {reply:?}");
        rig.emulator.run_until(rig.emulator.uptime() + ms(21))?;
        rig.check_sound().with_context(|| format!("byte {byte}"))?;
    }
    Ok(())
}

fn the_bus_works_again_once_a_held_clock_is_let_go(controller: Controller) -> Result<()> {
    let mut rig = Rig::new(controller)?;
    let read = write_read(FIRST, &[FROM_SUBADR1], 4);
    for byte in 0..READ_BYTES {
        rig.bus.inject(byte, Fault::Stretch(Duration::MAX));
        for _ in 0..2 {
            let outcome = rig.outcome(read.clone())?;
            ensure!(matches!(outcome, Outcome::Failed | Outcome::TimedOut), "byte {byte}: {outcome:?}");
        }
        rig.bus.clear_faults();
        assert_eq!(rig.complete(std::slice::from_ref(&read))?, CALL_ADDRESSES, "byte {byte}");
        rig.check_sound().with_context(|| format!("byte {byte}"))?;
    }
    Ok(())
}

/// Whether the last call has told its caller to count the whole frame as failed.
fn is_given_up(reply: &Reply) -> bool {
    matches!(reply.outcomes.last(), Some(Outcome::Failed | Outcome::DataNack))
}

on_every_controller!(
    a_refusal_at_any_byte_names_its_source,
    sda_that_sticks_on_an_idle_bus_is_freed,
    sda_that_sticks_at_any_byte_fails_that_call_alone,
    a_frame_fails_if_a_stretch_times_its_chips_out,
    the_bus_works_again_once_a_held_clock_is_let_go,
);
