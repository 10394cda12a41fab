//! Changes that several chips take from one write.

use pca_led::pca963x::{Broadcast, Model, Output};
use pca_led::{Blink, Frame};
use pca_led_sim::{Delay, block_on};

use crate::board::{Board, WAYS, Way};
use crate::common::dip_power;
use crate::oracle::CALLS;
use crate::rig::{answers, writes};

fn trio() -> Board {
    Board::row(3).sharing(Broadcast::SubCall1, 0x71, &[0, 1, 2]).started()
}

#[test]
fn the_same_change_goes_out_once_on_any_call_and_every_cache_stays_true() {
    for (call, address) in CALLS.into_iter().zip([0x71, 0x72, 0x50, 0x70]) {
        for way in WAYS {
            let mut board = Board::row(4).sharing(call, address, &[0, 2, 3]).started();
            board.set_all(&[1, 2, 3]);
            board.flush(way);
            assert_eq!(writes(&board.bus), [(address, vec![0x82, 1, 2, 3]), (0x21, vec![0x82, 1, 2, 3])]);
            assert_eq!(board.flush(way), []);
            assert_eq!(board.check(), [true; 4]);

            board.chip(2).set_duty(1, 0).unwrap();
            assert_eq!(board.flush(way), [0x22]);
        }
    }
}

#[test]
fn a_member_that_wants_something_else_is_never_overwritten() {
    for odd in 0..3 {
        let mut board = trio();
        board.set_all(&[1, 2, 3]);
        board.chip(odd).set_duty(1, 9).unwrap();
        assert_eq!(board.flush(Way::Plain), [0x20, 0x21, 0x22]);

        // The same two changes, but the register between them differs.
        (0..3).for_each(|index| board.chip(index).set_duty(0, 7).unwrap());
        (0..3).for_each(|index| board.chip(index).set_duty(2, 7).unwrap());
        assert_eq!(board.flush(Way::Plain), [0x20, 0x21, 0x22]);
    }
}

#[test]
fn the_address_with_most_members_is_chosen() {
    let board = Board::row(3).sharing(Broadcast::SubCall1, 0x71, &[0, 1]);
    let mut board = board.sharing(Broadcast::SubCall3, 0x74, &[0, 1, 2]).started();
    board.set_all(&[64]);
    assert_eq!(board.flush(Way::Plain), [0x74]);
}

#[test]
fn chips_of_different_sizes_on_one_address_are_written_one_by_one() {
    let chips = [(Model::Pca9635, 0x10), (Model::Pca9635, 0x11), (Model::Pca9633, 0x12)];
    let mut board = Board::new(chips).sharing(Broadcast::SubCall1, 0x71, &[0, 1, 2]).started();
    (0..3).for_each(|index| board.chip(index).set_output(0, Output::On).unwrap());
    assert_eq!(board.flush(Way::Plain), [0x10, 0x11, 0x12]);
}

#[test]
fn a_smaller_chip_that_a_reset_has_put_on_all_call_is_not_harmed() {
    let chips = [(Model::Pca9635, 0x10), (Model::Pca9635, 0x11), (Model::Pca9633, 0x12)];
    let mut board = Board::new(chips).sharing(Broadcast::AllCall, 0x70, &[0, 1]).started();
    dip_power(&board.simulated[2]);
    (0..2).for_each(|index| board.chip(index).set_duties(0, &[1; 16]).unwrap());
    block_on(board.send(Way::Plain)).unwrap();
    assert_eq!(board.addressed(), [0x10, 0x11]);
    assert!(board.simulated[2].is_asleep());
}

#[test]
fn a_shared_address_that_is_another_chips_own_is_not_used() {
    let mut board = Board::row(2).with_pca9551(0x60).started();
    board = board.sharing(Broadcast::SubCall1, 0x60, &[0, 1]).started();
    board.set_all(&[64]);
    assert_eq!(board.flush(Way::Plain), [0x20, 0x21]);
}

#[test]
fn a_member_that_missed_a_broadcast_is_found_by_check() {
    let mut board = trio();
    board.simulated[1].unplug();
    board.set_all(&[64]);
    assert_eq!(block_on(board.send(Way::Plain)), Ok(()));
    board.simulated[1].plug();
    assert_eq!(board.check(), [true, false, true]);
    assert!(board.flush(Way::Plain).iter().all(|&address| address == 0x21));
}

#[test]
fn a_skipped_member_gets_no_broadcast() {
    let mut board = trio();
    board.set_all(&[64]);
    let mut frame = Frame::new(&mut board.chips);
    frame.skip(2);
    block_on(frame.flush(&mut board.bus.i2c(), &mut Delay)).unwrap();
    assert_eq!((board.addressed(), board.simulated[2].light(0)), (vec![0x20, 0x21], 0.0));
}

#[test]
fn a_member_that_leaves_stops_answering_before_the_broadcast() {
    let mut board = trio();
    board.set_all(&[64]);
    board.chip(2).set_duty(0, 0).unwrap();
    board.chip(2).set_broadcast(Broadcast::SubCall1, None).unwrap();
    assert_eq!(board.flush(Way::Plain).last(), Some(&0x71));
    assert_eq!(board.simulated[2].history(0), []);

    (0..2).for_each(|index| board.chip(index).set_broadcast(Broadcast::SubCall1, None).unwrap());
    board.flush(Way::Plain);
    assert!(!answers(&board.bus, 0x71));
}

#[test]
fn members_switch_to_blinking_with_their_outputs_broadcast_and_their_modes_not() {
    let mut board = trio();
    (0..3).for_each(|index| board.chip(index).set_output(0, Output::Group(200)).unwrap());
    board.flush(Way::Plain);
    for index in 0..3 {
        board.chip(index).set_group_blink(Blink::from_millis(1000, 500)).unwrap();
    }
    assert_eq!(board.flush(Way::OneStop), [0x71, 0x20, 0x21, 0x22, 0x71]);
}
