//! A runner on a simulated board with one light for each channel, and the light that each should give.

use core::cell::RefCell;
use core::time::Duration;
use std::rc::Rc;

use embassy_embedded_hal::shared_bus::asynch::i2c::I2cDevice;
use embassy_sync::blocking_mutex::raw::NoopRawMutex;
use embassy_sync::mutex::Mutex;
use embedded_hal_async::i2c::I2c;
use pca_led::AnyChip;
use pca_led::bit_bang::free_bus;
use pca_led::pca963x::Broadcast;
use pca_led_effects::{Color, Control, Effect, Health, Layout, Light, Runner, State};
use pca_led_sim::{Bus, Chip, Delay, Model, clock};

use crate::common::standards::luminance;
use crate::common::{self, leak, ms};
use crate::executor::{Executor, Task};
use crate::wires::{Controller, Display, Kind};

pub(crate) type Shared<T> = &'static Mutex<NoopRawMutex, T>;
pub(crate) type Leds = Runner<'static, NoopRawMutex, Controller>;

/// A chip's model, its address, and the address of its group.
pub(crate) type Part = (Model, u8, Option<u8>);

pub(crate) const EVERY_MODEL: [Part; 5] = [
    (Model::Pca9635, 0x15, None),
    (Model::Pca9634, 0x16, None),
    (Model::Pca9632, 0x61, None),
    (Model::Pca9633, 0x62, None),
    (Model::Pca9551, 0x64, None),
];

/// `N` PCA9635, on the lowest addresses that they can have.
pub(crate) fn row<const N: usize>() -> [Part; N] {
    let mut addresses = (0..0x80).filter(|address| ![0x03, 0x70].contains(address));
    [(); N].map(|()| (Model::Pca9635, addresses.next().unwrap(), None))
}

/// What a light has been told to end up showing.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Want {
    Steady(u8),
    /// Lit for half of each second, which every model can do by itself.
    Blink(u8),
}

pub(crate) struct Rig {
    pub(crate) bus: Bus,
    pub(crate) chips: Vec<Chip>,
    pub(crate) lights: Vec<Vec<Light<'static>>>,
    pub(crate) wants: Vec<Vec<Want>>,
    pub(crate) control: Control<'static>,
    pub(crate) mutex: Shared<Controller>,
    pub(crate) tasks: Executor,
    pub(crate) kind: Kind,
    runner: Shared<Leds>,
    task: usize,
}

impl Rig {
    /// The runner is spawned and has not been polled. `L` is the number of channels.
    pub(crate) fn new<const C: usize, const L: usize>(kind: Kind, hz: u32, parts: [Part; C]) -> Self {
        let bus = Bus::new(hz);
        let chips: Vec<_> = parts.iter().map(|&(model, address, _)| bus.add(model, address)).collect();
        let singles = |chip: &Chip| {
            let address = chip.address();
            (0..chip.channels() as u8).map(move |channel| Layout::single(address, channel))
        };
        let layouts: &[Layout] = chips.iter().flat_map(singles).collect::<Vec<_>>().leak();
        let mutex = &*leak(Mutex::new(Controller::new(kind, &bus, hz)));
        let state = leak(State::<C, L>::new());
        let (lights, runner) =
            pca_led_effects::new(state, mutex, parts.map(driver), layouts.try_into().unwrap()).unwrap();
        let mut lights = lights.iter().copied();
        let mut rig = Self {
            lights: chips.iter().map(|chip| lights.by_ref().take(chip.channels()).collect()).collect(),
            wants: chips.iter().map(|chip| vec![Want::Steady(0); chip.channels()]).collect(),
            control: runner.control(),
            runner: leak(Mutex::new(runner)),
            tasks: Executor::default(),
            task: 0,
            bus,
            chips,
            mutex,
            kind,
        };
        rig.task = rig.tasks.spawn(rig.runner_task());
        rig
    }

    pub(crate) fn every_model(kind: Kind) -> Self {
        Self::new::<5, 40>(kind, 400_000, EVERY_MODEL)
    }

    /// Drops the runner's future, changes its settings and runs it again.
    pub(crate) fn restart(&mut self, settings: impl FnOnce(&mut Leds)) {
        self.tasks.cancel(self.task);
        settings(&mut self.runner.try_lock().unwrap());
        self.task = self.tasks.spawn(self.runner_task());
    }

    /// Drops the runner's future, and runs it again inside another.
    pub(crate) fn restart_within(&mut self, wrap: impl FnOnce(Task) -> Task) {
        self.tasks.cancel(self.task);
        self.task = self.tasks.spawn(wrap(self.runner_task()));
    }

    fn runner_task(&self) -> Task {
        let (runner, kind) = (self.runner, self.kind);
        Box::pin(async move {
            let mut runner = runner.lock().await;
            match kind {
                Kind::Hardware => runner.run().await,
                Kind::OneStop => runner.run_one_stop().await,
            }
        })
    }

    pub(crate) fn run(&mut self, millis: u64) {
        self.tasks.run_for(ms(millis));
    }

    /// Runs until the board is as wanted, forgets the past, and gives the rig back.
    pub(crate) fn settled(mut self) -> Self {
        self.time_until(Self::is_well);
        self.run(5);
        self.bus.clear_log();
        self
    }

    /// How long it takes until `done`, to the millisecond. It has to be within 2 s.
    #[track_caller]
    pub(crate) fn time_until(&mut self, done: impl Fn(&Self) -> bool) -> Duration {
        let start = clock::now();
        while !done(self) {
            self.run(1);
            assert!(since(start) <= ms(2000), "not within 2 s on {:?}: {:?}", self.kind, self.complaints());
        }
        since(start)
    }

    pub(crate) fn show(&mut self, chip: usize, channel: usize, want: Want) {
        self.wants[chip][channel] = want;
        self.lights[chip][channel].play(match want {
            Want::Steady(level) => Effect::solid(Color::level(level)),
            Want::Blink(level) => Effect::blink(Color::level(level), span(1000), span(500)),
        });
    }

    pub(crate) fn fill(&mut self, chip: usize, level: u8) {
        (0..self.lights[chip].len()).for_each(|channel| self.show(chip, channel, Want::Steady(level)));
    }

    pub(crate) fn fill_all(&mut self, level: u8) {
        (0..self.chips.len()).for_each(|chip| self.fill(chip, level));
    }

    /// Makes every channel change in every frame, and sends frames as fast as the bus takes them.
    pub(crate) fn saturate(&mut self) {
        let sawtooth = |time: embassy_time::Duration, _| Color::level(128 + (time.as_millis() % 127) as u8);
        for light in self.lights.iter().flatten() {
            light.play(Effect::custom(span(127_000), sawtooth).forever());
        }
        self.restart(|runner| runner.set_frame_rate(None));
    }

    /// Whether a chip, left alone, gives the wanted light over the next second.
    pub(crate) fn is_right(&self, index: usize) -> bool {
        let chip = &self.chips[index];
        self.wants[index].iter().enumerate().all(|(channel, &want)| {
            let eighths_at = |level| {
                let lights = (0..8).map(|eighth| chip.light_at(channel, clock::now() + ms(125 * eighth)));
                lights.filter(|&light| shows(chip, light, level)).count()
            };
            match want {
                Want::Steady(level) => eighths_at(level) == 8,
                Want::Blink(level) => eighths_at(level) == 4 && eighths_at(0) == 4,
            }
        })
    }

    pub(crate) fn health(&self, chip: usize) -> Health {
        self.control.health(self.chips[chip].address()).unwrap()
    }

    /// Whether every chip is online, set up and gives the wanted light.
    pub(crate) fn is_well(&self) -> bool {
        (0..self.chips.len()).all(|chip| self.is_chip_well(chip))
    }

    fn is_chip_well(&self, chip: usize) -> bool {
        self.health(chip) == Health::Online && is_set_up(&self.chips[chip]) && self.is_right(chip)
    }

    #[track_caller]
    pub(crate) fn assert_well(&self, case: impl core::fmt::Debug) {
        assert!(self.is_well(), "{case:?} on {:?}: {:?}", self.kind, self.complaints());
        assert_eq!(self.bus.misuse(), [], "{case:?} on {:?}", self.kind);
    }

    fn complaints(&self) -> Vec<String> {
        let unwell = (0..self.chips.len()).filter(|&index| !self.is_chip_well(index));
        let describe = |index: usize| {
            let (chip, health, wants) = (&self.chips[index], self.health(index), &self.wants[index]);
            format!("{chip:?} is {health:?} and gives {:?} for {wants:?}", chip.lights())
        };
        unwell.take(3).map(describe).collect()
    }

    /// The addresses of the logged transfers.
    pub(crate) fn addressed(&self) -> Vec<u8> {
        self.bus.transfers().iter().map(pca_led_sim::Transfer::address).collect()
    }

    /// Adds a display, and a task that writes `bytes` to it through `I2cDevice`, with a `pause` after each time.
    pub(crate) fn add_display(&mut self, address: u8, bytes: usize, pause: Duration) {
        self.bus.attach(Display(address));
        let mut i2c = I2cDevice::new(self.mutex);
        self.tasks.spawn(async move {
            loop {
                let _ = i2c.write(address, &vec![0x55; bytes]).await;
                clock::sleep(pause).await;
            }
        });
    }

    /// Adds a task that awaits changes of health, and gives what it has seen.
    pub(crate) fn watch(&mut self) -> Rc<RefCell<Vec<(u8, Health)>>> {
        let seen = Rc::new(RefCell::new(Vec::new()));
        let (mut watch, log) = (self.control.watch_health(), Rc::clone(&seen));
        self.tasks.spawn(async move {
            loop {
                let change = watch.changed().await;
                log.borrow_mut().push(change);
            }
        });
        seen
    }

    /// Adds the manual's task that frees a stuck line.
    pub(crate) fn add_line_freer(&mut self) {
        let (control, mutex, (mut scl, mut sda)) = (self.control, self.mutex, self.bus.pins());
        self.tasks.spawn(async move {
            let mut watch = control.watch_health();
            loop {
                let (address, _) = watch.changed().await;
                while control.health(address) == Some(Health::BusStuck) {
                    let guard = mutex.lock().await;
                    let _ = free_bus(&mut scl, &mut sda, Delay);
                    drop(guard);
                    clock::sleep(ms(250)).await;
                }
            }
        });
    }
}

pub(crate) fn driver((model, address, group): Part) -> AnyChip {
    let mut chip = common::driver(model, address);
    let call = match group {
        Some(0x70) => Broadcast::AllCall,
        Some(0x72) => Broadcast::SubCall2,
        _ => Broadcast::SubCall1,
    };
    if let AnyChip::Pca963x(chip) = &mut chip {
        chip.set_broadcast(call, group).unwrap();
    }
    chip
}

/// Whether a PCA963x has left its state at power-up, with MODE1 on All Call and SUBADR1 at 0xE2.
pub(crate) fn is_set_up(chip: &Chip) -> bool {
    let subadr1 = match chip.model() {
        Model::Pca9551 => return true,
        Model::Pca9635 => 0x18,
        Model::Pca9634 => 0x0E,
        _ => 0x09,
    };
    chip.register(0) & 1 == 0 || chip.register(subadr1) != 0xE2
}

/// One step of 8-bit PWM.
pub(crate) const STEP: f64 = 1.0 / 256.0;

/// Whether `light` is the step of PWM nearest to `level`. A PCA9551 has only one step.
pub(crate) fn shows(chip: &Chip, light: f64, level: u8) -> bool {
    let ideal = match chip.model() {
        _ if level == 0 => return light <= 0.0,
        Model::Pca9551 => 1.0,
        _ => luminance(f64::from(level) / 2.55).clamp(STEP, 1.0 - STEP),
    };
    (light - ideal).abs() <= 0.55 * STEP
}

pub(crate) fn since(start: Duration) -> Duration {
    clock::now().saturating_sub(start)
}

/// The longest time between two neighbours.
pub(crate) fn longest_gap(instants: impl IntoIterator<Item = Duration>) -> Duration {
    let instants: Vec<_> = instants.into_iter().collect();
    instants.windows(2).map(|pair| pair[1].saturating_sub(pair[0])).max().unwrap()
}

/// Milliseconds, as the effects take them.
pub(crate) const fn span(millis: u64) -> embassy_time::Duration {
    embassy_time::Duration::from_millis(millis)
}
