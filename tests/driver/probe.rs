//! Finding out which addresses answer.

use pca_led::{Driver, Error, Invalid, blocking, probe};
use pca_led_sim::{self as sim, Bus, Delay, Fault, Model, Quirk, block_on};

use crate::common::{driver, ms, wait};
use crate::scenes::{Scene, Stage};

const FITTED: [(Model, u8); 5] = [
    (Model::Pca9635, 0x15),
    (Model::Pca9634, 0x17),
    (Model::Pca9633, 0x60),
    (Model::Pca9632, 0x62),
    (Model::Pca9551, 0x67),
];

#[test]
fn it_finds_every_model_on_every_kind_of_controller_and_changes_no_light() {
    for quirks in [&[], Quirk::STM32, &[Quirk::LateStop], &[Quirk::NackIsOther]] {
        for started in [false, true] {
            let bus = Bus::new(400_000);
            let chips = FITTED.map(|(model, address)| bus.add(model, address));
            let mut drivers =
                FITTED.map(|(model, address)| Driver::new(bus.i2c(), Delay, driver(model, address)));
            for leds in drivers.iter_mut().filter(|_| started) {
                leds.stage(Scene::Dimmed);
                block_on(leds.init()).unwrap();
            }
            wait(ms(1));
            bus.clear_log();

            let found = block_on(probe(&mut bus.i2c_with(quirks), 0x08..0x70)).unwrap();
            assert!(found.iter().eq(FITTED.map(|(_, address)| address)), "{quirks:?} found {found:x?}");
            assert!(chips.iter().all(|chip| (0..chip.channels()).all(|at| chip.history(at).is_empty())));
            assert!(drivers.iter_mut().all(|leds| block_on(leds.verify()) == Ok(started)));
            assert_eq!(bus.misuse(), []);
        }
    }
}

#[test]
fn each_address_gets_one_control_byte_and_a_read_of_one() {
    let bus = Bus::new(400_000);
    bus.add(Model::Pca9633, 0x62);
    let found = blocking::probe(&mut bus.i2c(), [0x62, 0x61, 0x62]).unwrap();
    assert_eq!((found.len(), found.is_empty()), (1, false));
    assert_eq!([0x61, 0x62, 0xE2].map(|address| found.contains(address)), [false, true, false]);

    let transfers = bus.transfers();
    let wire: Vec<_> = transfers.iter().map(|part| (part.address(), part.is_read(), part.data())).collect();
    assert_eq!(wire, [(0x61, false, &[][..]), (0x62, false, &[0x00]), (0x62, true, &[0x11])]);
}

#[test]
fn an_address_that_no_chip_can_have_is_refused_before_anything_is_sent() {
    let bus = Bus::new(400_000);
    let refusal = |address| blocking::probe(&mut bus.i2c(), [0x62, address]).unwrap_err();
    assert!(matches!(refusal(0xC4), Error::Invalid(Invalid::EightBitAddress { address: 0xC4, .. })));
    assert!(matches!(refusal(0x70), Error::Invalid(Invalid::ReservedAddress { address: 0x70, .. })));
    assert!(matches!(refusal(0x03), Error::Invalid(Invalid::ReservedAddress { address: 0x03, .. })));
    assert_eq!(bus.bytes(), 0);
}

#[test]
fn a_fault_of_the_bus_is_not_taken_for_a_missing_chip() {
    let bus = Bus::new(400_000);
    bus.add(Model::Pca9633, 0x62);
    bus.inject(1, Fault::BusError);
    let failed = blocking::probe(&mut bus.i2c(), [0x62]);
    assert!(matches!(failed, Err(Error::Bus { address: 0x62, source: sim::Error::Bus, .. })));
}
