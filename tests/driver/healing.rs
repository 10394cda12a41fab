//! The controller that heals, around controllers with the quirks of real ones.

use core::cell::Cell;
use core::convert::Infallible;
use core::time::Duration;

use embassy_futures::select::select;
use embedded_hal::digital::InputPin;
use embedded_hal::i2c::{Error as _, ErrorKind, Operation};
use embedded_hal_async::i2c::I2c;
use embedded_hal_mock::eh1::i2c::{Mock, Transaction};
use pca_led::bit_bang::{self, BitBang, Speed, free_bus};
use pca_led::healing::{Build, Error};
use pca_led::pca963x::{Model, Wiring};
use pca_led::{Driver, Frame, Healing, Pca963x};
use pca_led_sim::{self as sim, Bus, Delay, Fault, Quirk, block_on, clock};

use crate::common::{ms, wait};
use crate::rig::ADDRESS;

const RP2040: &[Quirk] = &[Quirk::UnsoundAfterDrop, Quirk::LateStop];
const HALS: [&[Quirk]; 3] = [Quirk::STM32, RP2040, &[Quirk::NackIsOther, Quirk::UnsoundAfterDataNack]];
const MISSING: u8 = 0x15;

struct Board {
    bus: Bus,
    chip: sim::Chip,
    quirks: &'static [Quirk],
    builds: Cell<u32>,
    /// Whether it can tell that a vague NACK was of the address.
    knows_nacks: bool,
}

impl Board {
    fn new(quirks: &'static [Quirk]) -> Self {
        let bus = Bus::new(100_000);
        Self {
            chip: bus.add(sim::Model::Pca9633, ADDRESS),
            bus,
            quirks,
            builds: Cell::new(0),
            knows_nacks: false,
        }
    }

    /// A healing bus on which the chip has been started, with every channel under PWM.
    fn start(&self) -> Healing<&Self, Delay> {
        let mut i2c = Healing::new(self, Delay);
        let mut leds = Driver::new(&mut i2c, Delay, chip(ADDRESS));
        leds.set_duties(0, &[1; 4]).unwrap();
        block_on(leds.init()).unwrap();
        i2c
    }

    #[track_caller]
    fn assert_works(&self, i2c: &mut impl I2c) {
        let mut duties = [0; 4];
        block_on(i2c.write(ADDRESS, &[0x82, 128, 64, 32, 16])).unwrap();
        block_on(i2c.write_read(ADDRESS, &[0x82], &mut duties)).unwrap();
        assert_eq!((self.chip.lights(), duties), (vec![0.5, 0.25, 0.125, 0.0625], [128, 64, 32, 16]));
        assert_eq!(self.bus.misuse(), []);
    }
}

impl Build for &Board {
    type Controller = sim::I2c;
    type Error = bit_bang::Error<Infallible>;

    fn build(&mut self) -> Result<sim::I2c, Self::Error> {
        self.builds.set(self.builds.get() + 1);
        let (scl, sda) = self.bus.pins();
        free_bus(scl, sda, Delay).map(|()| self.bus.i2c_with(self.quirks))
    }

    fn is_idle(&mut self) -> bool {
        self.bus.pins().1.is_high().unwrap()
    }

    fn is_address_nack(&mut self, error: &sim::Error) -> bool {
        *error == sim::Error::AddressNack
            || self.knows_nacks && self.bus.transfers().last().unwrap().data().is_empty()
    }
}

fn chip(address: u8) -> Pca963x {
    Pca963x::new(Model::Pca9633, address, Wiring::Direct).unwrap()
}

/// A write of six bytes on the wire, and a read of seven.
async fn traffic<I: I2c>(i2c: &mut I) -> Result<(), I::Error> {
    i2c.write(ADDRESS, &[0x82, 2, 3, 4, 5]).await?;
    i2c.write_read(ADDRESS, &[0x82], &mut [0; 4]).await
}

#[test]
fn the_transfer_after_a_fault_at_any_byte_is_right() {
    for quirks in HALS {
        for fault in [Fault::Nack, Fault::ArbitrationLoss, Fault::BusError] {
            for byte in 0..13 {
                let board = Board::new(quirks);
                let mut i2c = board.start();
                board.bus.inject(byte, fault);
                block_on(traffic(&mut i2c)).unwrap_err();
                board.assert_works(&mut i2c);
            }
        }
    }
}

#[test]
fn the_transfer_after_a_drop_at_any_time_is_right() {
    for quirks in HALS {
        for micros in (5..1200).step_by(30) {
            let board = Board::new(quirks);
            let mut i2c = board.start();
            let time = Duration::from_micros(micros);
            assert!(block_on(select(traffic(&mut i2c), clock::sleep(time))).is_second());
            board.assert_works(&mut i2c);
            assert_eq!(board.builds.get(), 2);
        }
    }
}

#[test]
fn a_dropped_transfer_lets_go_of_the_clock_at_once() {
    let board = Board::new(Quirk::STM32);
    let mut i2c = board.start();
    block_on(select(i2c.write(ADDRESS, &[0x82, 64, 64]), clock::sleep(Duration::from_micros(300))));
    wait(ms(100));
    // Had SCL stayed low, the chip would have timed out and discarded the duty that it had received.
    board.bus.wire().stop();
    assert_eq!(board.chip.light(0), 0.25);
}

#[test]
fn a_stuck_sda_is_freed_before_the_hal_can_spin_on_it() {
    let board = Board::new(Quirk::STM32);
    let mut i2c = board.start();
    board.chip.stick_sda();
    let stuck = clock::now();
    board.assert_works(&mut i2c);
    assert!(clock::now() < stuck + ms(2));
}

#[test]
fn while_scl_is_held_each_transfer_fails_soon_and_lets_other_tasks_run() {
    let board = Board::new(Quirk::STM32);
    let mut i2c = board.start();
    board.bus.inject(2, Fault::Stretch(Duration::MAX));
    assert!(block_on(select(traffic(&mut i2c), clock::sleep(ms(50)))).is_second());

    let start = clock::now();
    let error = block_on(traffic(&mut i2c)).unwrap_err();
    assert_eq!((error, error.kind()), (Error::Build(bit_bang::Error::SclStuck), ErrorKind::Bus));
    assert!((start + ms(15)..start + ms(16)).contains(&clock::now()));
    assert!(block_on(select(traffic(&mut i2c), async {})).is_second());

    board.bus.clear_faults();
    board.assert_works(&mut i2c);
}

#[test]
fn retrying_a_missing_chip_costs_no_rebuild() {
    for (quirks, knows_nacks) in [(RP2040, false), (Quirk::STM32, true), (HALS[2], true)] {
        let board = Board { knows_nacks, ..Board::new(quirks) };
        let mut i2c = board.start();
        for _ in 0..3 {
            block_on(Driver::new(&mut i2c, Delay, chip(MISSING)).init()).unwrap_err();
            board.assert_works(&mut i2c);
        }
        assert_eq!(board.builds.get(), 1, "{quirks:?}");
    }
}

#[test]
fn a_nack_of_unknown_source_costs_a_rebuild_only_if_a_byte_may_be_queued() {
    let board = Board::new(Quirk::STM32);
    let mut i2c = board.start();
    block_on(Driver::new(&mut i2c, Delay, chip(MISSING)).check()).unwrap_err();
    board.assert_works(&mut i2c);
    assert_eq!(board.builds.get(), 1);

    block_on(i2c.transaction(MISSING, &mut [Operation::Write(&[0]), Operation::Write(&[0])])).unwrap_err();
    board.assert_works(&mut i2c);
    assert_eq!(board.builds.get(), 2);
}

#[test]
fn each_method_reaches_its_namesake() {
    let mut mock = Mock::new(&[
        Transaction::write(ADDRESS, vec![1]),
        Transaction::read(ADDRESS, vec![2]),
        Transaction::write_read(ADDRESS, vec![3], vec![4]),
        Transaction::transaction_start(ADDRESS),
        Transaction::write(ADDRESS, vec![5]),
        Transaction::transaction_end(ADDRESS),
    ]);
    let mut i2c = Healing::new(|| Ok::<_, Infallible>(mock.clone()), Delay);
    let (mut first, mut second) = ([0], [0]);
    block_on(i2c.write(ADDRESS, &[1])).unwrap();
    block_on(i2c.read(ADDRESS, &mut first)).unwrap();
    block_on(i2c.write_read(ADDRESS, &[3], &mut second)).unwrap();
    block_on(i2c.transaction(ADDRESS, &mut [Operation::Write(&[5])])).unwrap();
    assert_eq!((first, second, clock::now()), ([2], [4], Duration::ZERO));
    mock.done();
}

/// A bit-banged controller on a board that calls the bus busy from a frame's START to its STOP.
struct Pins<'a>(&'a Board);

impl Build for Pins<'_> {
    type Controller = BitBang<sim::Pin, sim::Pin, Delay>;
    type Error = Infallible;

    fn build(&mut self) -> Result<Self::Controller, Infallible> {
        self.0.builds.set(self.0.builds.get() + 1);
        let (scl, sda) = self.0.bus.pins();
        Ok(BitBang::new(scl, sda, Delay, Speed::Standard))
    }

    fn is_idle(&mut self) -> bool {
        self.0.bus.transfers().last().is_none_or(sim::Transfer::stopped)
    }
}

#[test]
fn a_frame_keeps_its_one_stop_and_its_controller_past_a_missing_chip() {
    let board = Board::new(&[]);
    let [missing, last] = [0x60, 0x61].map(|address| board.bus.add(sim::Model::Pca9633, address));
    let mut i2c = Healing::new(Pins(&board), Delay);
    let mut chips = [ADDRESS, 0x60, 0x61].map(chip);
    block_on(Frame::new(&mut chips).flush_one_stop(&mut i2c, &mut Delay)).unwrap();

    missing.unplug();
    for chip in &mut chips {
        chip.set_duty(0, 128).unwrap();
    }
    block_on(Frame::new(&mut chips).flush_one_stop(&mut i2c, &mut Delay)).unwrap_err();
    assert_eq!((last.light(0), last.history(0)), (0.5, board.chip.history(0)));
    assert_eq!(board.builds.get(), 1);
}
