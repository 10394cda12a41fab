//! Many chips in one flush.

use embedded_hal::i2c::{ErrorKind, I2c as _, NoAcknowledgeSource};
use pca_led::frame::Step;
use pca_led::pca963x::Model;
use pca_led::{AnyChip, Chip, Frame};
use pca_led_sim::{Delay, Transfer, block_on, clock};

use crate::board::{Board, WAYS, Way};
use crate::common::{dip_power, ms};
use crate::oracle::Staged;
use crate::rig::writes;

#[test]
fn each_changed_chip_gets_one_write_back_to_back() {
    let mut board = Board::row(3).started();
    board.chip(0).set_duties(0, &[64; 16]).unwrap();
    board.chip(2).set_duties(0, &[128; 16]).unwrap();
    assert_eq!(board.flush(Way::Plain), [0x20, 0x22]);

    let transfers = board.bus.transfers();
    assert_eq!(transfers[0].end(), transfers[1].start());
    for channel in 0..16 {
        assert_eq!(board.simulated[0].history(channel), [(transfers[0].end(), 0.25)]);
        assert_eq!(board.simulated[2].history(channel), [(transfers[1].end(), 0.5)]);
    }
    assert_eq!(board.flush(Way::Plain), []);
}

#[test]
fn sixteen_chips_under_one_stop_have_no_skew_even_if_one_has_to_wake() {
    let mut board = Board::row(16);
    board.chip(7).set_asleep(true);
    let mut board = board.started();
    board.chip(7).set_asleep(false);
    board.set_all(&[64; 16]);
    assert_eq!(board.flush(Way::OneStop).len(), 1 + 16);

    let stop = board.bus.transfers()[16].end();
    for chip in &board.simulated {
        assert!((0..16).all(|channel| chip.history(channel) == [(stop, 0.25)]));
    }
}

#[test]
fn a_missing_chip_costs_one_address_byte_and_catches_up_later() {
    for way in WAYS {
        let mut board = Board::row(3).started();
        board.simulated[1].unplug();
        board.set_all(&[64]);
        assert_eq!(block_on(board.send(way)), Err(0x21));
        assert_eq!(writes(&board.bus), [(0x20, vec![0x82, 64]), (0x21, vec![]), (0x22, vec![0x82, 64])]);
        let nack = Some(ErrorKind::NoAcknowledge(NoAcknowledgeSource::Address));
        assert_eq!(board.chips.iter().map(Chip::last_error).collect::<Vec<_>>(), [None, nack, None]);
        assert_eq!([0, 1, 2].map(|index| board.simulated[index].light(0)), [0.25, 0.0, 0.25]);
        assert_eq!(board.simulated[0].history(0) == board.simulated[2].history(0), way == Way::OneStop);

        board.simulated[1].plug();
        assert_eq!(board.flush(way), [0x21]);
    }
}

#[test]
fn a_chip_that_is_missing_at_boot_starts_when_it_comes() {
    for way in WAYS {
        let mut board = Board::row(2);
        board.simulated[0].power_off();
        board.set_all(&[64]);
        assert_eq!(block_on(board.send(way)), Err(0x20));
        board.chips[1].assert_shown_by(&board.simulated[1]);

        board.simulated[0].power_on();
        assert!(board.flush(way).iter().all(|&address| address == 0x20));
        assert!(board.bus.transfers().iter().all(Transfer::stopped));
    }
}

#[test]
fn a_chip_that_lost_power_is_found_and_restored_and_the_others_never_notice() {
    for way in WAYS {
        let mut board = Board::row(2).with_pca9551(0x60).started();
        board.set_all(&[64]);
        let AnyChip::Pca9551(panel) = &mut board.chips[2] else { unreachable!() };
        panel.set_output(3, pca_led::pca9551::Output::On).unwrap();
        board.flush(way);
        board.simulated[1..].iter().for_each(dip_power);
        assert_eq!(board.check(), [true, false, false]);
        assert!(!board.flush(way).contains(&0x20));
    }
}

#[test]
fn a_skipped_chip_is_not_addressed_and_keeps_its_change() {
    let mut board = Board::row(2).started();
    board.set_all(&[64]);
    let mut frame = Frame::new(&mut board.chips);
    frame.skip(0);
    frame.skip(usize::MAX);
    block_on(frame.flush(&mut board.bus.i2c(), &mut Delay)).unwrap();
    assert_eq!(board.addressed(), [0x21]);
    assert_eq!(board.flush(Way::Plain), [0x20]);
}

#[test]
fn batches_are_as_full_as_their_limit_allows() {
    // Each write is 5 bytes on the wire.
    let cases: [(usize, &[usize]); 5] =
        [(0, &[5; 5]), (9, &[5; 5]), (10, &[10, 10, 5]), (24, &[20, 5]), (usize::MAX, &[25])];
    for (limit, expected) in cases {
        let mut board = Board::row(5).started();
        board.set_all(&[1, 2, 3]);
        let mut frame = Frame::new(&mut board.chips);
        frame.limit_batches(limit);
        let (mut batches, mut held) = (Vec::new(), 0);
        while let Some(step) = frame.step() {
            if let Step::Write { address, bytes, .. } = step {
                board.bus.i2c().write(address, bytes).unwrap();
                held += 1 + bytes.len();
            } else {
                assert!(matches!(step, Step::Release { stop: false, .. }), "{step:?}");
                batches.push(core::mem::take(&mut held));
            }
        }
        assert_eq!(batches, expected);
        board.assert_shown();
    }
}

#[test]
fn each_batch_under_one_stop_gets_its_own_stop() {
    let mut board = Board::row(5).started();
    board.set_all(&[1, 2, 3]);
    let mut frame = Frame::new(&mut board.chips);
    frame.limit_batches(10);
    block_on(frame.flush_one_stop(&mut board.pins, &mut Delay)).unwrap();
    let stops: Vec<_> = board.bus.transfers().iter().map(Transfer::stopped).collect();
    assert_eq!(stops, [false, true, false, true, true]);
    board.assert_shown();
}

#[test]
fn all_126_addresses_work_on_one_bus_and_share_their_waits() {
    let addresses: Vec<u8> = (0..0x80).filter(|address| ![0x03, 0x70].contains(address)).collect();
    let mut board = Board::new(addresses.iter().map(|&address| (Model::Pca9635, address)));
    let start = clock::now();
    board.flush(Way::Plain);
    assert_eq!(clock::now(), start + board.bus.busy() + ms(1));

    for (way, base) in WAYS.into_iter().zip([1, 129]) {
        for (index, &address) in addresses.iter().enumerate() {
            board.chip(index).set_duty(address % 16, base + index as u8).unwrap();
        }
        assert_eq!(board.flush(way), addresses);
    }
}

#[test]
fn a_chip_takes_little_memory() {
    assert!(size_of::<AnyChip>() <= 84, "{} bytes", size_of::<AnyChip>());
}
