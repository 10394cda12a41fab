//! The engine on simulated chips.

mod effect;

use embassy_sync::blocking_mutex::raw::NoopRawMutex;
use embassy_sync::mutex::Mutex;
use embassy_time::TICK_HZ;
use futures::FutureExt;
use pca_led_effects::{self as effects, Control, Layout, Light, Priority, State, StateTable, Strip};
use pca_led_sim::{Bus, Chip, Model, clock};

use self::effect::{color, effect, palette, span};
use crate::common::{driver, leak, ms};
use crate::executor::Executor;
use crate::script::{Action, Board, Command, Fixture, Kind, LIGHTS};

const FIRST_ADDRESS: u8 = 0x60;

/// For each light and each of its LEDs, the least and the most light that it has given.
pub(crate) type Shown = [[[f64; 2]; 4]; LIGHTS];

pub(crate) struct Real<'a> {
    board: &'a Board,
    bus: Bus,
    chips: Vec<Chip>,
    lights: [Light<'static>; LIGHTS],
    tables: [StateTable<'static, usize>; LIGHTS],
    control: Control<'static>,
    tasks: Executor,
}

impl<'a> Real<'a> {
    /// A board whose chips have been started.
    pub(crate) fn new(board: &'a Board) -> Self {
        clock::advance_to(ms(1000 * (clock::now().as_secs() + 1)));
        let bus = Bus::new(board.bus_hertz);
        let parts = || (FIRST_ADDRESS..).zip(board.chips);
        let chips = parts().map(|(address, chip)| bus.add(chip.model, address)).collect();
        let drivers: [_; 4] = core::array::from_fn(|index| driver(board.chips[index].model, address(index)));
        let (mutex, layouts) =
            (Mutex::<NoopRawMutex, _>::new(bus.i2c()), board.lights.each_ref().map(layout));
        let (lights, mut runner) =
            effects::new(leak(State::new()), leak(mutex), drivers, leak(layouts)).unwrap();
        runner.set_frame_rate(board.frame_rate);
        runner.set_budget(board.budget.map(|spare| board.milliamps(spare)));
        runner.set_sleep_delay(Some(span(board.sleep_delay)));
        parts().filter(|part| part.1.fine).for_each(|part| runner.enable_fine_dimming(part.0).unwrap());
        let (control, mut tasks) = (runner.control(), Executor::default());
        tasks.spawn(async move { runner.run().await });
        // Commands come on a tick, so that the engine's clock and the model's agree.
        let offset = u64::from(board.offset) * TICK_HZ / 1_000_000 * 1_000_000 / TICK_HZ;
        tasks.run_for(ms(50) + core::time::Duration::from_micros(offset));
        let states = &*board.states.iter().map(effect).enumerate().collect::<Vec<_>>().leak();
        let tables = lights.map(|light| StateTable::new(light, states).unwrap());
        Self { board, bus, chips, lights, tables, control, tasks }
    }

    pub(crate) fn obey(&self, command: &Command) {
        let strip = |range: &core::ops::Range<usize>| Strip::new(&self.lights[range.clone()]);
        match command {
            Command::Light(light, action) => self.act(*light, action),
            Command::Together(actions) => {
                self.control.together(|| actions.iter().for_each(|(light, action)| self.act(*light, action)));
            }
            Command::Brightness(level, 0) => self.control.set_brightness(*level),
            Command::Brightness(level, length) => self.control.fade_brightness(*level, span(*length)),
            Command::Budget(spare) => self.control.set_budget(spare.map(|spare| self.board.milliamps(spare))),
            Command::FrameRate(hertz) => self.control.set_frame_rate(*hertz),
            Command::Run(true) => self.control.start(),
            Command::Run(false) => _ = self.control.shut_down().now_or_never(),
            Command::Gradient(range, paints) => strip(range).gradient(palette(paints)),
            Command::Set(range, paints) => strip(range).set(paints.map(color)),
            Command::Stagger(range, show, offset) => strip(range).stagger(effect(show), span(*offset)),
            Command::Chase(range, paint, step) => strip(range).chase(color(*paint), span(*step)),
            Command::Wave(range, paint, period) => strip(range).wave(color(*paint), span(*period)),
        }
    }

    fn act(&self, light: usize, action: &Action) {
        let (light, table) = (self.lights[light], &self.tables[light]);
        let priority = |layer| if layer == 1 { Priority::Low } else { Priority::High };
        match *action {
            Action::Play { layer: 0, ref show } => _ = light.play(effect(show)),
            Action::Play { layer, ref show } => _ = light.alert(priority(layer), effect(show)),
            Action::PlayInStep { leader, ref show } => {
                _ = light.play_in_step(effect(show), &self.lights[leader]);
            }
            Action::End { layer: 0 } => light.stop(),
            Action::End { layer } => light.clear(priority(layer)),
            Action::Pause => light.pause(),
            Action::Resume => light.resume(),
            Action::Trigger(ref show) => _ = light.trigger(effect(show)),
            Action::State { place, raised } => table.set(place, raised).unwrap(),
            Action::Speed(percent) => light.set_speed(percent),
            Action::SetOn(on, 0) => light.set_on(on),
            Action::SetOn(on, length) => light.fade_on(on, span(length)),
            Action::Brightness(level, 0) => light.set_brightness(level),
            Action::Brightness(level, length) => light.fade_brightness(level, span(length)),
        }
    }

    pub(crate) fn run_a_millisecond(&mut self) -> Shown {
        self.bus.clear_log();
        self.tasks.run_for(ms(1));
        let mut shown = Shown::default();
        for (fixture, shown) in self.board.lights.iter().zip(&mut shown) {
            for (led, shown) in fixture.leds.iter().zip(shown) {
                let chip = &self.chips[led.chip];
                let changes = chip.history(led.channel).into_iter().map(|(_, light)| light);
                *shown = changes.fold([chip.light(led.channel); 2], |[low, high], light| {
                    [low.min(light), high.max(light)]
                });
            }
        }
        shown
    }

    /// The period and the lit time of the generator that blinks a light, by the data sheets' formulas.
    pub(crate) fn generator(&self, light: usize) -> Option<[f64; 2]> {
        self.board.lights[light].leds.iter().find_map(|led| {
            let (chip, channel) = (&self.chips[led.chip], led.channel as u8);
            let selector = |first: u8| chip.register(first + channel / 4) >> (channel % 4 * 2) & 3;
            let (prescaler, hertz, lit) = if chip.model() == Model::Pca9551 {
                let psc = 1 + 2 * selector(5).checked_sub(2)?;
                (chip.register(psc), 38.0, 256.0 - f64::from(chip.register(psc + 1)))
            } else {
                let grppwm = 2 + chip.channels() as u8;
                (selector(grppwm + 2) == 3 && chip.register(1) & 0x20 != 0).then_some(())?;
                (chip.register(grppwm + 1), 24.0, f64::from(chip.register(grppwm)))
            };
            let period = (f64::from(prescaler) + 1.0) * 1e3 / hertz;
            Some([period, period * lit / 256.0])
        })
    }

    pub(crate) fn misuse(&self) -> Option<String> {
        self.bus.misuse().first().map(|misuse| format!("{misuse:?}"))
    }
}

fn address(chip: usize) -> u8 {
    FIRST_ADDRESS + chip as u8
}

fn layout(Fixture { kind, leds }: &Fixture) -> Layout {
    let addresses: Vec<_> = leds.iter().map(|led| address(led.chip)).collect();
    let gains: Vec<_> = leds.iter().map(|led| led.gain).collect();
    let currents: Vec<_> = leds.iter().map(|led| led.milliamps).collect();
    let least_duties: Vec<_> = leds.iter().map(|led| led.least_duty).collect();
    let (first, channel) = (addresses[0], |place: usize| leds[place].channel as u8);
    let layout = match *kind {
        Kind::Single => Layout::single(first, channel(0)),
        Kind::Rgb => Layout::rgb(first, core::array::from_fn(channel)),
        Kind::Rgbw => Layout::rgbw(first, core::array::from_fn(channel)),
        Kind::RgbwKelvin(kelvin) => Layout::rgbw_kelvin(first, core::array::from_fn(channel), kelvin),
        Kind::Rgba => Layout::rgba(first, core::array::from_fn(channel)),
        Kind::WarmCold(kelvin) => Layout::warm_cold(first, core::array::from_fn(channel), kelvin),
    };
    layout.on_chips(&addresses).balance(&gains).milliamps(&currents).least_duty(&least_duties)
}
