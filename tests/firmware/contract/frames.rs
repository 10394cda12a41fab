//! Writes to several chips under one STOP.

use anyhow::Result;

use super::rig::{ABSENT, Controller, FIRST, Rig, SECOND};
use super::script::Outcome::{AddressNack, Done, Failed};
use super::script::{Call, frame, write};

fn both_chips_change_on_the_stop_and_not_before(controller: Controller) -> Result<()> {
    let mut rig = Rig::new(controller)?;
    let calls = frame(&[FIRST, SECOND], &[0x02, 64]);
    rig.complete(&calls[..2])?;
    assert_eq!(rig.duties(), [[0; 3]; 2]);
    rig.complete(&calls[2..])?;

    assert_eq!(rig.wire(), [(0x2A, vec![2, 64], false), (0x2E, vec![2, 64], true)]);
    let stop = rig.bus.transfers()[1].end();
    assert_eq!(rig.chips.each_ref().map(|chip| chip.history(0)), [[(stop, 0.25)]; 2]);
    rig.check_sound()
}

fn a_frame_goes_on_after_a_missing_chip(controller: Controller) -> Result<()> {
    let mut rig = Rig::new(controller)?;
    for place in 0..3 {
        let (mut addresses, mut outcomes) = (vec![FIRST, SECOND], vec![Done; 3]);
        addresses.insert(place, ABSENT);
        outcomes.insert(place, AddressNack);
        let burst @ [_, duties @ ..] = rig.next_burst();
        assert_eq!(rig.run(&frame(&addresses, &burst))?.outcomes, outcomes);
        assert_eq!(rig.duties(), [duties; 2]);

        // The STM32's block follows every NACK with a STOP.
        let [first, second] = rig.chips.each_ref().map(|chip| chip.history(0).pop());
        assert_eq!(first == second, controller != Controller::Stm32 || place != 1, "{addresses:x?}");
    }
    rig.check_sound()
}

fn a_transaction_or_a_bad_address_ends_an_open_frame(controller: Controller) -> Result<()> {
    let mut rig = Rig::new(controller)?;
    let open = |duty| Call::WithoutStop(FIRST, vec![0x02, duty]);
    let calls = [open(1), write(SECOND, &[]), open(2), Call::WithoutStop(0x80, vec![])];
    assert_eq!(rig.run(&calls)?.outcomes, [Done, Done, Done, Failed]);
    assert_eq!(rig.wire(), [(0x2A, vec![2, 1], true), (0x2E, vec![], true), (0x2A, vec![2, 2], true)]);
    rig.check_sound()
}

on_every_controller!(
    both_chips_change_on_the_stop_and_not_before,
    a_frame_goes_on_after_a_missing_chip,
    a_transaction_or_a_bad_address_ends_an_open_frame,
);
