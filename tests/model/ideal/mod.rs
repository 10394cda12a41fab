//! What the manual promises, in floats. Nothing here is quick, and nothing comes from the engine.

pub(crate) mod color;
mod effect;
mod light;

use self::effect::Look;
pub(crate) use self::light::is_nearly_black;
use self::light::{Blink, Light};
use crate::script::{Action, Board, Command, Easing, LIGHTS, Repeat, Shape, Show};

/// The manual does not settle what a command does just now, or rounding could tip it. It is left out.
pub(crate) struct Unclear;

/// Who makes a light's blink. The model learns that from the chip, and checks that it was allowed.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Blinking {
    /// The light keeps to the clock.
    No,
    /// A change is on its way to the chip.
    Unsettled,
    OnChip,
}

#[derive(Clone, Debug)]
struct Entry {
    light: Light,
    /// The blink that the chip may have, and when that last changed.
    blink: Option<Blink>,
    since: f64,
    /// The commands that have come faster than frames, and whether they were ever too many.
    backlog: f64,
    flooded: bool,
}

#[derive(Clone, Debug)]
pub(crate) struct Ideal<'a> {
    board: &'a Board,
    entries: [Entry; LIGHTS],
    brightness: f64,
}

impl<'a> Ideal<'a> {
    pub(crate) fn new(board: &'a Board) -> Self {
        let entry = Entry { light: Light::DARK, blink: None, since: f64::MIN, backlog: 0.0, flooded: false };
        Self { board, entries: core::array::from_fn(|_| entry.clone()), brightness: 1.0 }
    }

    /// What a light shows, before brightness. A blink that may be on the chip gives its lit colour.
    pub(crate) fn look(&self, light: usize, now: f64) -> Look {
        let entry = &self.entries[light];
        entry.blink.map_or_else(|| entry.light.look(now), |blink| blink.color.into())
    }

    pub(crate) fn brightness(&self, light: usize) -> f64 {
        self.brightness * self.entries[light].light.brightness
    }

    pub(crate) fn blinking(&self, light: usize, now: f64) -> Blinking {
        match self.entries[light].blink {
            None => Blinking::No,
            Some(_) if self.is_settled(light, now) => Blinking::OnChip,
            Some(_) => Blinking::Unsettled,
        }
    }

    /// How long a change other than a step of a fade may take to show.
    pub(crate) fn latency(&self, light: usize) -> f64 {
        self.board.latency() + if self.entries[light].flooded { self.board.frame() } else { 0.0 }
    }

    fn is_settled(&self, light: usize, now: f64) -> bool {
        now >= self.entries[light].since + self.latency(light) + 1.0
    }

    /// Moves on to the next millisecond. `generator` gives the period and lit time that blink a light by itself.
    pub(crate) fn move_to(
        &mut self,
        now: f64,
        generator: impl Fn(usize) -> Option<[f64; 2]>,
    ) -> Result<(), String> {
        self.refresh(now);
        for light in 0..LIGHTS {
            let settled = self.is_settled(light, now);
            let entry = &mut self.entries[light];
            entry.backlog = (entry.backlog - 1.0 / self.board.frame()).max(0.0);
            match (entry.blink, generator(light).filter(|_| settled)) {
                (Some(blink), None) if settled => {
                    if now > entry.since + self.board.latency() + self.board.frame() + 3.0 {
                        return Err(format!("the blink of light {light} is taken off the chip"));
                    }
                    entry.light.keep_in_software(blink);
                    entry.blink = None;
                }
                (blink, Some(made)) if !blink.is_some_and(|blink| is_close(blink, made)) => {
                    return Err(format!("the chip blinks light {light} at {made:?} for {blink:?}"));
                }
                _ => {}
            }
        }
        Ok(())
    }

    fn refresh(&mut self, now: f64) {
        for (entry, fixture) in self.entries.iter_mut().zip(&self.board.lights) {
            entry.light.move_to(now);
            let chip = fixture.leds[0].chip;
            let able = !self.board.chips[chip].fine && fixture.leds.iter().all(|led| led.chip == chip);
            let blink =
                entry.light.blink(now).filter(|_| able && self.brightness * entry.light.brightness > 0.0);
            if blink != entry.blink {
                (entry.blink, entry.since) = (blink, now);
            }
        }
    }

    /// The model after a command.
    pub(crate) fn after(&self, command: &Command, now: f64) -> Result<Self, Unclear> {
        let mut next = self.clone();
        next.refresh(now);
        let endless = |shape| Show { shape, repeat: Repeat::Forever, delay: 0, in_software: true };
        match *command {
            Command::Light(light, ref action) => next.act(light, action, now, false)?,
            Command::Together(ref actions) => {
                actions.iter().try_for_each(|(light, action)| next.act(*light, action, now, true))?;
            }
            Command::Brightness(level) => {
                next.brightness = f64::from(level) / 255.0;
                next.entries.iter_mut().for_each(Entry::count_a_command);
            }
            Command::Set(ref strip, paints) => {
                for (light, paint) in strip.clone().zip(paints) {
                    next.stagger(light..light + 1, &endless(Shape::Solid(paint)), 0, now)?;
                }
            }
            Command::Stagger(ref strip, ref show, offset) => {
                next.stagger(strip.clone(), show, offset, now)?;
            }
            Command::Chase(ref strip, paint, step) => {
                let blink = Shape::Blink { paint, period: step * strip.len() as u32, lit: step };
                next.stagger(strip.clone(), &endless(blink), step, now)?;
                next.entries[strip.clone()].iter_mut().for_each(|entry| entry.light.wait_in_the_dark());
            }
            Command::Wave(ref strip, paint, period) => {
                let breath = endless(Shape::Breathe(paint, period, Easing::InOut));
                next.stagger(strip.clone(), &breath, period / strip.len() as u32, now)?;
            }
        }
        next.refresh(now);
        Ok(next)
    }

    fn stagger(
        &mut self,
        strip: core::ops::Range<usize>,
        show: &Show,
        offset: u32,
        now: f64,
    ) -> Result<(), Unclear> {
        strip.zip(0..).try_for_each(|(light, place)| {
            let show = Show { delay: show.delay + place * offset, ..show.clone() };
            self.act(light, &Action::Play { layer: 0, show }, now, true)
        })
    }

    fn act(&mut self, index: usize, action: &Action, now: f64, in_step: bool) -> Result<(), Unclear> {
        let starts = matches!(action, Action::Play { .. } | Action::PlayInStep { .. });
        if (starts || matches!(action, Action::Pause)) && !self.is_settled(index, now) {
            return Err(Unclear);
        }
        let origin = match *action {
            Action::PlayInStep { leader, .. } if leader == index => return Err(Unclear),
            Action::PlayInStep { leader, .. } => self.entries[leader].light.lead().unwrap_or(now),
            _ => now,
        };
        let entry = &mut self.entries[index];
        let (light, on_chip) = (&mut entry.light, entry.blink);
        match *action {
            Action::Play { layer, ref show } => {
                let show = Show { in_software: show.in_software || in_step, ..show.clone() };
                light.play(layer, &show, [now, origin], on_chip)?;
            }
            Action::PlayInStep { ref show, .. } => {
                light.play(0, &Show { in_software: true, ..show.clone() }, [now, origin], on_chip)?;
            }
            Action::End { layer } => light.end(layer, now),
            Action::Pause => light.pause(now, on_chip),
            Action::Resume => light.resume(now),
            Action::SetOn(on) => light.on = on,
            Action::Brightness(level) => light.brightness = f64::from(level) / 255.0,
        }
        // Holds that the bus cannot keep up with fall behind the clock, on purpose.
        if light.shortest_hold() < self.board.latency() {
            return Err(Unclear);
        }
        if starts && on_chip.is_some() {
            entry.since = now;
        }
        entry.count_a_command();
        self.refresh(now);
        Ok(())
    }
}

impl Entry {
    fn count_a_command(&mut self) {
        self.backlog += 1.0;
        self.flooded |= self.backlog > 7.0;
    }
}

/// Whether a generator is near enough to a blink.
fn is_close(blink: Blink, [period, lit]: [f64; 2]) -> bool {
    let error = |made: f64, wanted: f64| (made / wanted - 1.0).abs();
    error(period, blink.period) <= 0.0201
        && error(lit, blink.lit) <= 0.101
        && error(period - lit, blink.period - blink.lit) <= 0.101
}
