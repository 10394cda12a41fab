//! What one light has been told to play, and how commands change that. All of it is pure.

use super::Dimmer;
use super::layer::{Layer, Origin, Tempo};
use super::view::Cover;
use crate::time::Instant;
use crate::{Color, Effect, Outcome, optional};

/// The base effect is layer 0, and the alerts lie above it.
pub(super) const BASE: usize = 0;
pub(super) const LAYERS: usize = 3;

#[derive(Clone, Debug)]
pub(super) struct Layers {
    stack: [Layer; LAYERS],
    /// What the light shows when it plays nothing.
    rest: Color,
    pub(super) dimmer: Dimmer,
    /// That of the base effect. Alerts run at their own speed.
    tempo: Tempo,
}

impl Layers {
    pub(super) const DARK: Self = Self {
        stack: [Layer::EMPTY; LAYERS],
        rest: Color::BLACK,
        dimmer: Dimmer::FULL,
        tempo: Tempo::NORMAL,
    };

    /// What is on top of the lowest `count` layers at `at`.
    pub(super) fn cover(&self, count: usize, at: Instant) -> Cover {
        let (mut index, mut next_alert) = (BASE, Instant::NEVER);
        for place in BASE + 1..count {
            let Some(alert) = self.stack.get(place) else { break };
            if alert.program.is_none() || alert.is_over(Tempo::NORMAL, at) {
                continue;
            }
            if alert.start <= at {
                (index, next_alert) = (place, Instant::NEVER);
            } else {
                next_alert = next_alert.min(alert.start);
            }
        }
        let (layer, tempo) = self.layer(index);
        // The resting colour, which shows once the effect has gone, is dimmed as ever.
        let is_undimmed = optional::DIMMERS.is_linked()
            && layer.origin == Origin::PlayedUndimmed
            && layer.program.is_some()
            && !layer.is_over(tempo, at);
        Cover { index, layer: *layer, tempo, rest: self.rest, dimmer: self.dimmer, next_alert, is_undimmed }
    }

    /// Replaces a layer's effect, and gives the new one's generation. With `may_go_on`, a fade that is the same as
    /// the one playing takes over where that is.
    pub(super) fn play(
        &mut self,
        index: usize,
        effect: &Effect,
        from: Color,
        start: Instant,
        now: Instant,
        may_go_on: bool,
    ) -> u16 {
        let (layer, tempo) = self.layer(index);
        let goes_on = may_go_on
            && layer.program.as_ref().is_some_and(|program| program.is_same_fade(&effect.program))
            && !layer.is_over(tempo, now)
            && (index != BASE || !tempo.stands_still() && self.dimmer.is_on());
        self.vacate(index, now);
        if index == BASE && !goes_on {
            self.tempo = Tempo::NORMAL;
            self.dimmer.switch_on();
        }
        let Some(layer) = self.stack.get_mut(index) else { return 0 };
        layer.program = Some(effect.program);
        layer.origin = if effect.ignores_brightness { Origin::PlayedUndimmed } else { Origin::Played };
        if !goes_on {
            (layer.start, layer.from) = (start, from);
        }
        layer.generation
    }

    /// As playing a solid, whose colour the light would rest at anyway.
    pub(super) fn set(&mut self, color: Color, now: Instant) {
        self.rest_at(color, now);
        let base = &mut self.stack[BASE];
        (base.origin, base.start, self.tempo) = (Origin::Set, now, Tempo::NORMAL);
        self.dimmer.switch_on();
    }

    /// Ends a layer's effect, if it is the one of `generation`. A base fade stays where it is.
    pub(super) fn stop(&mut self, index: usize, generation: Option<u16>, now: Instant) {
        let (layer, _) = self.layer(index);
        if generation.is_some_and(|generation| generation != layer.generation)
            || layer.origin == Origin::Adopted
        {
            return;
        }
        let is_base_fade =
            index == BASE && layer.program.as_ref().is_some_and(crate::effect::Program::is_fade);
        let reached = is_base_fade.then(|| self.cover(BASE + 1, now).view(now).segment.color(now));
        self.vacate(index, now);
        self.rest = reached.unwrap_or(self.rest);
    }

    /// Takes the effect off a layer. If it is the base effect, the light rests at the colour that it leaves.
    fn vacate(&mut self, index: usize, now: Instant) {
        let (layer, tempo) = self.layer(index);
        let finished = layer.is_over(tempo, now);
        if index == BASE
            && let Some(program) = &layer.program
            && (finished || program.is_fade())
        {
            self.rest = program.final_color().unwrap_or(self.rest);
        }
        if let Some(layer) = self.stack.get_mut(index) {
            layer.vacate(finished);
        }
    }

    /// Changes the base effect's tempo. It goes on from `position`, or else from where it is.
    pub(super) fn change_tempo(
        &mut self,
        change: impl FnOnce(&mut Tempo),
        position: Option<Instant>,
        now: Instant,
    ) {
        optional::TEMPO.link();
        let (base, before) = (&mut self.stack[BASE], self.tempo);
        change(&mut self.tempo);
        if self.tempo != before {
            base.start = self.tempo.start(position.unwrap_or_else(|| before.position(base.start, now)), now);
        }
    }

    /// When the base effect started, if it is playing at its own speed. It then stays in software.
    pub(super) fn lead(&mut self, now: Instant) -> Option<Instant> {
        let (base, tempo) = (&mut self.stack[BASE], self.tempo);
        let is_playing = !base.is_over(tempo, now) && !tempo.stands_still();
        if base.origin != Origin::Set {
            base.program.as_mut()?.keep_in_software();
        }
        is_playing.then(|| now.counted_from(tempo.position(base.start, now)))
    }

    pub(super) fn keep_in_software(&mut self, index: usize, generation: Option<u16>) {
        let layer =
            self.stack.get_mut(index).filter(|layer| generation.is_none_or(|it| it == layer.generation));
        if let Some(program) = layer.and_then(|layer| layer.program.as_mut()) {
            program.keep_in_software();
        }
    }

    /// How an effect has ended, or else when it will.
    pub(super) fn outcome(&self, index: usize, generation: u16, now: Instant) -> Result<Outcome, Instant> {
        let (layer, tempo) = self.layer(index);
        match &layer.program {
            Some(program) if layer.generation == generation && !layer.is_over(tempo, now) => {
                Err(if tempo.stands_still() {
                    Instant::NEVER
                } else {
                    tempo.instant(layer.start, program.end())
                })
            }
            Some(_) if layer.generation == generation => Ok(Outcome::Finished),
            _ if layer.had_finished(generation) => Ok(Outcome::Finished),
            _ => Ok(Outcome::Replaced),
        }
    }

    /// Whether any layer has an effect that takes time and is not over.
    pub(super) fn is_playing(&self, now: Instant) -> bool {
        (BASE..LAYERS).map(|index| self.layer(index)).any(|(layer, tempo)| {
            layer.program.is_some_and(|program| program.takes_time()) && !layer.is_over(tempo, now)
        })
    }

    /// The generation of the base effect, if it is this effect and is not over.
    pub(super) fn find(&self, effect: &Effect, now: Instant) -> Option<u16> {
        let (base, tempo) = self.layer(BASE);
        let is_playing = base.program?.is_same(effect.program) && !base.is_over(tempo, now);
        is_playing.then_some(base.generation)
    }

    /// The colour that the light rests at, or will once a fade has arrived.
    pub(super) fn resting_color(&self, now: Instant) -> Color {
        let (base, tempo) = self.layer(BASE);
        let leaves_color = base.program.filter(|program| program.is_fade() || base.is_over(tempo, now));
        leaves_color.and_then(|program| program.final_color()).unwrap_or(self.rest)
    }

    /// Ends the base effect, and rests at `color`.
    pub(super) fn rest_at(&mut self, color: Color, now: Instant) {
        self.vacate(BASE, now);
        self.rest = color;
    }

    pub(super) const fn forget_resting_color(&mut self) {
        self.rest = Color::BLACK;
    }

    /// Takes on what a chip was found to show. Refuses if the light has had a base effect of its own.
    pub(super) fn adopt(&mut self, color: Color, blink: Option<Effect>) -> bool {
        let base = &mut self.stack[BASE];
        let is_untouched = base.generation == 0 && (base.is_empty() || base.origin == Origin::Adopted);
        if is_untouched {
            (base.program, base.origin) = (blink.map(|blink| blink.program), Origin::Adopted);
            self.rest = color;
        }
        is_untouched
    }

    fn layer(&self, index: usize) -> (&Layer, Tempo) {
        match self.stack.get(index) {
            Some(alert) if index != BASE => (alert, Tempo::NORMAL),
            _ => (&self.stack[BASE], self.tempo),
        }
    }
}
