//! When an effect starts, and from which colour.

use super::layers::BASE;
use super::{Light, Playing};
use crate::time::Instant;
use crate::{Color, Effect, optional};

/// When an effect's delay begins. It starts from the colour being shown, unless it says otherwise.
#[derive(Clone, Copy)]
pub(super) enum Start {
    Now,
    /// Now, by a reading of the clock that several lights share.
    At(Instant),
    FromBlackAt(Instant),
    /// As if at this earlier instant.
    InStepWith(Instant),
}

impl<'a> Light<'a> {
    pub(super) fn start(&self, layer: usize, mut effect: Effect, start: Start) -> Playing<'a> {
        let now = match start {
            Start::At(now) | Start::FromBlackAt(now) => now,
            Start::Now | Start::InStepWith(_) => self.hub.command_time(),
        };
        let is_delayed = !effect.delay.is_zero();
        if is_delayed || self.hub.in_batch() {
            effect.program.keep_in_software();
        }
        let from = match start {
            Start::FromBlackAt(_) => Color::BLACK,
            // A solid needs none, unless it has to wait for its own delay or for its leader's.
            Start::Now | Start::At(_) if !is_delayed && !effect.program.takes_time() => Color::BLACK,
            // A delayed alert lets through what is beneath it, so it starts from where that will be.
            _ if is_delayed && layer != BASE => {
                self.starting_color(layer, layer, &effect, now + effect.delay)
            }
            _ => self.starting_color(layer, layer + 1, &effect, now),
        };
        let (origin, may_go_on) =
            if let Start::InStepWith(origin) = start { (origin, false) } else { (now, true) };
        let generation = self.hub.command(self.slot, now, |layers| {
            layers.play(layer, &effect, from, origin + effect.delay, now, may_go_on)
        });
        Playing::new(*self, layer, generation)
    }

    /// The colour from which `effect`, on `layer`, goes on from what the lowest `count` layers show.
    fn starting_color(&self, layer: usize, count: usize, effect: &Effect, at: Instant) -> Color {
        let cover = self.slot.with(|layers| layers.cover(count, at));
        // The phase of a blink on the chip is unknown. Starting from its lit colour could flare. One that an alert
        // covers counts too, since the chip may still have it, or be about to get it.
        if self.slot.is_on_chip() && cover.free_blink().is_some() {
            return Color::BLACK;
        }
        // If the light is fading on, that goes on over the new effect.
        let power = if layer == BASE && cover.dimmer.is_on() { u16::MAX } else { cover.power(at) };
        let color = cover.view(at).segment.color(at).scale_level(power);
        if effect.ignores_brightness && optional::DIMMERS.is_linked() {
            return color.scale_level(cover.brightness(&self.hub.settings().dimmer, at));
        }
        color
    }
}
