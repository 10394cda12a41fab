//! The time that transfers take, and the log of them.

use embassy_futures::join::join;
use embassy_sync::blocking_mutex::raw::NoopRawMutex;
use embassy_sync::mutex::Mutex;
use embedded_hal_async::i2c::{I2c, Operation};
use pca_led_sim::{Bus, Error, Model, Transfer, block_on, clock};

use crate::rig::{ADDRESS, PCA9633, PWM0, Rig, answers, ms, send, us};

#[test]
fn sixteen_duties_take_164_bit_times() {
    for (hz, time) in [(100_000, us(1640)), (400_000, us(410)), (1_000_000, us(164))] {
        let bus = Bus::new(hz);
        bus.add(Model::Pca9635, ADDRESS);
        let start = clock::now();
        block_on(bus.i2c().write(ADDRESS, &[0xA2; 17])).unwrap();
        assert_eq!((clock::now(), bus.busy(), bus.bytes()), (start + time, time, 18));
        assert_eq!((bus.transfers()[0].start(), bus.transfers()[0].end()), (start, start + time));
    }
}

#[test]
fn other_tasks_run_between_bytes() {
    let rig = Rig::new(Model::Pca9633);
    let watch = async {
        clock::sleep(us(50)).await;
        rig.bus.bytes()
    };
    assert_eq!(block_on(join(rig.bus.i2c().write(ADDRESS, &[PWM0, 1, 2]), watch)), (Ok(()), 2));
}

#[test]
fn the_log_has_an_entry_for_each_address_with_adjacent_writes_merged() {
    let rig = Rig::new(Model::Pca9633);
    let mut operations = [Operation::Write(&[0x85]), Operation::Write(&[7]), Operation::Read(&mut [0; 2])];
    block_on(rig.bus.i2c().transaction(ADDRESS, &mut operations)).unwrap();
    assert!(!answers(&rig.bus, 0x10));
    assert_eq!(rig.try_write(&[0x0F, 1]), Err(Error::DataNack));
    let log = rig.bus.transfers();
    let summary: Vec<_> =
        log.iter().map(|t| (t.address(), t.is_read(), t.data(), t.acknowledged(), t.stopped())).collect();
    let expected: [(_, _, &[u8], _, _); 4] = [
        (ADDRESS, false, &[0x85, 7], true, false),
        (ADDRESS, true, &[0xFF, 0x00], true, true),
        (0x10, false, &[], false, true),
        (ADDRESS, false, &[0x0F], false, true),
    ];
    assert_eq!(summary, expected);
}

#[test]
fn an_address_over_seven_bits_never_reaches_the_wire() {
    let bus = Bus::new(400_000);
    assert_eq!(block_on(bus.i2c().write(0xE0, &[0])), Err(Error::InvalidAddress(0xE0)));
    assert_eq!(bus.bytes(), 0);
}

#[test]
fn clearing_the_log_keeps_the_light_the_counts_and_an_open_transfer() {
    let rig = Rig::running(PCA9633);
    rig.write(&[PWM0, 64]);
    send(&rig.bus.wire(), ADDRESS, &[PWM0 + 1]);
    let bytes = rig.bus.bytes();
    rig.bus.clear_log();
    assert!(rig.bus.wire().write(128));
    rig.bus.wire().stop();
    assert_eq!(rig.bus.transfers().iter().map(Transfer::data).collect::<Vec<_>>(), [[PWM0 + 1, 128]]);
    assert_eq!(rig.bus.bytes(), bytes + 1);
    assert_eq!((rig.chip.light(0), rig.chip.history(0)), (0.25, vec![]));
    assert_eq!(rig.chip.history(1), [(clock::now(), 0.5)]);
}

#[test]
fn time_moves_on_while_two_tasks_wait_for_one_mutex() {
    let rig = Rig::new(Model::Pca9633);
    let i2c = Mutex::<NoopRawMutex, _>::new(rig.bus.i2c());
    let write = async |pwm| i2c.lock().await.write(ADDRESS, &[PWM0, pwm]).await;
    let results = block_on(embassy_futures::join::join_array([1, 2, 3].map(write)));
    assert_eq!(results, [Ok(()); 3]);
    assert!(clock::now() < ms(1));
}

#[test]
#[should_panic(expected = "deadlock")]
fn waiting_for_a_bus_that_nothing_will_free_is_called_a_deadlock() {
    let rig = Rig::new(Model::Pca9633);
    rig.chip.stick_sda();
    let _ = block_on(rig.bus.i2c().write(ADDRESS, &[PWM0]));
}
