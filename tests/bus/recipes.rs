//! The manual's recipes for several buses and for a multiplexer.

use embassy_sync::blocking_mutex::raw::NoopRawMutex;
use embassy_sync::mutex::Mutex;
use embassy_sync::semaphore::{FairSemaphore, Semaphore};
use embedded_hal_async::i2c::{ErrorType, I2c, Operation};
use pca_led_effects::{Color, Control, Effect, Health, Layout, Light, State};
use pca_led_sim::{Bus, Chip, Device, Model, Wire};

use crate::common::{dip_power, leak, ms};
use crate::executor::{Executor, ORDERS};
use crate::rig::{driver, longest_gap, shows, span};

const MULTIPLEXER: u8 = 0x77;
const LIGHTS: [Layout; 1] = [Layout::single(0x62, 0)];

/// Spawns a runner for a PCA9633 at 0x62, with no cap on its frame rate.
fn spawn_runner(tasks: &mut Executor, i2c: impl I2c + 'static) -> (Light<'static>, Control<'static>) {
    let bus = leak(Mutex::<NoopRawMutex, _>::new(i2c));
    let chips = [driver((Model::Pca9633, 0x62, None))];
    let ([light], mut runner) = pca_led_effects::new(leak(State::new()), bus, chips, &LIGHTS).unwrap();
    let control = runner.control();
    runner.set_frame_rate(None);
    tasks.spawn(async move { runner.run().await });
    (light, control)
}

fn buses<const N: usize>() -> ([Bus; N], [Chip; N]) {
    let buses = [(); N].map(|()| Bus::new(100_000));
    let chips = buses.each_ref().map(|bus| bus.add(Model::Pca9633, 0x62));
    (buses, chips)
}

#[test]
fn runners_on_two_buses_keep_in_step_and_one_outlives_the_others_stuck_line() {
    let ((buses, chips), mut tasks) = (buses::<2>(), Executor::default());
    let [(left, _), (right, control)] = buses.each_ref().map(|bus| spawn_runner(&mut tasks, bus.i2c()));
    let blink = Effect::blink(Color::WHITE, span(200), span(100)).in_software();
    left.play(blink);
    tasks.run_for(ms(130));
    right.play_in_step(blink, &left);
    buses.iter().for_each(Bus::clear_log);
    tasks.run_for(ms(1000));
    assert_eq!((chips[0].history(0).len(), chips[0].history(0)), (10, chips[1].history(0)));

    chips[1].stick_sda();
    tasks.run_for(ms(1000));
    assert_eq!((chips[0].history(0).len(), control.health(0x62)), (20, Some(Health::BusStuck)));
}

/// A PCA9548A: each bit of its one register connects a branch, from the next STOP.
struct Multiplexer {
    branches: Vec<Wire>,
    connected: u8,
    register: u8,
    addressed: bool,
}

impl Multiplexer {
    fn wires(&self) -> impl Iterator<Item = &Wire> {
        let branches = self.branches.iter().enumerate();
        branches.filter(|(index, _)| self.connected >> index & 1 != 0).map(|(_, wire)| wire)
    }

    fn forward(&self, byte: u8) -> bool {
        self.wires().filter(|wire| wire.write(byte)).count() != 0 || self.addressed
    }
}

impl Device for Multiplexer {
    fn start(&mut self) {
        self.wires().for_each(Wire::start);
    }

    fn address(&mut self, address: u8, read: bool) -> bool {
        self.addressed = address == MULTIPLEXER;
        self.forward(address << 1 | u8::from(read))
    }

    fn write(&mut self, byte: u8) -> bool {
        if self.addressed {
            self.register = byte;
        }
        self.forward(byte)
    }

    fn read(&mut self) -> u8 {
        self.wires().fold(0xFF, |byte, wire| byte & wire.read(true))
    }

    fn stop(&mut self) {
        self.wires().for_each(Wire::stop);
        self.connected = self.register;
    }
}

/// One branch of the multiplexer, as in the manual.
struct Branch<'a, BUS> {
    trunk: &'a Mutex<NoopRawMutex, BUS>,
    turns: &'a FairSemaphore<NoopRawMutex, 8>,
    number: u8,
}

impl<BUS: I2c> ErrorType for Branch<'_, BUS> {
    type Error = BUS::Error;
}

impl<BUS: I2c> I2c for Branch<'_, BUS> {
    async fn transaction(&mut self, address: u8, operations: &mut [Operation<'_>]) -> Result<(), BUS::Error> {
        let _turn = self.turns.acquire(1).await;
        let mut trunk = self.trunk.lock().await;
        trunk.write(MULTIPLEXER, &[1 << self.number]).await?;
        trunk.transaction(address, operations).await
    }
}

#[test]
fn chips_with_one_address_behind_a_multiplexer_take_turns_and_recover_apart() {
    for order in ORDERS {
        let ((branches, chips), mut tasks, bus) = (buses::<8>(), Executor::default(), Bus::new(100_000));
        let wires = branches.iter().map(Bus::wire).collect();
        bus.attach(Multiplexer { branches: wires, connected: 0, register: 0, addressed: false });
        let (trunk, turns) = (&*leak(Mutex::new(bus.i2c())), &*leak(FairSemaphore::new(1)));
        tasks.order = order;
        let handles: Vec<_> =
            (0..8).map(|number| spawn_runner(&mut tasks, Branch { trunk, turns, number })).collect();

        for (light, _) in &handles {
            light.set(Color::level(128));
        }
        tasks.run_for(ms(100));
        branches.iter().for_each(Bus::clear_log);
        for (light, _) in &handles {
            light.fade_to(Color::WHITE, span(300));
        }
        tasks.run_for(ms(320));
        for chip in &chips {
            assert!(
                longest_gap(chip.history(0).into_iter().map(|(instant, _)| instant)) < ms(10),
                "{order:?}"
            );
        }

        let level = |index: usize| 100 + 20 * index as u8;
        handles.iter().enumerate().for_each(|(index, (light, _))| light.set(Color::level(level(index))));
        dip_power(&chips[2]);
        chips[5].unplug();
        tasks.run_for(ms(2000));
        for (index, (chip, (_, control))) in chips.iter().zip(&handles).enumerate() {
            let (level, health) =
                if index == 5 { (255, Health::Missing) } else { (level(index), Health::Online) };
            assert!(shows(chip, chip.light(0), level));
            assert_eq!((control.health(0x62), branches[index].misuse()), (Some(health), vec![]));
        }
    }
}
