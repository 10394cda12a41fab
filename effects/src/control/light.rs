use core::fmt::{self, Debug, Formatter};
use core::sync::atomic::Ordering::{Relaxed, Release};

use embassy_time::Duration;

use super::layers::{BASE, LAYERS, Layers, OFF, PAUSED, clock};
use super::{Hub, Playing, Slot};
use crate::time::Moment;
use crate::{Color, Effect};

/// How urgent an alert is. A light shows its highest alert, or else its base effect.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[non_exhaustive]
pub enum Priority {
    /// Covers the base effect.
    Low,
    /// Covers a low alert too.
    High,
}

impl Priority {
    const fn layer(self) -> usize {
        BASE + 1 + self as usize
    }
}

/// The handle of one light, from [`new`](crate::new). It is `Copy`, and works from any task, interrupt or
/// core.
///
/// A command never waits for the bus and never fails. It takes a few short critical sections, and the
/// runner shows the latest state in its next frame.
///
/// A light has a *resting colour*, which is that of the last solid, fade or finished pattern. Over it plays
/// the *base effect*, and over that one alert for each [`Priority`]. A covered effect runs on unseen.
#[derive(Clone, Copy)]
pub struct Light<'a> {
    pub(super) hub: &'a Hub,
    pub(super) slot: &'a Slot,
}

impl<'a> Light<'a> {
    pub(crate) const fn new(hub: &'a Hub, slot: &'a Slot) -> Self {
        Self { hub, slot }
    }

    /// Replaces the base effect, starting from the colour being shown. It also turns the light on and ends
    /// a pause.
    pub fn play(&self, effect: Effect) -> Playing<'a> {
        self.start(BASE, effect, None)
    }

    /// Plays [`Effect::solid`].
    pub fn set(&self, color: Color) {
        self.play(Effect::solid(color));
    }

    /// Plays [`Effect::fade`].
    pub fn fade_to(&self, color: Color, duration: Duration) -> Playing<'a> {
        self.play(Effect::fade(color, duration))
    }

    /// Plays `effect` as if it had started together with the base effect of `leader`, so that equal periods
    /// stay in step for good. Both then run in software. If the leader plays nothing or is paused, the
    /// effect starts now.
    pub fn play_in_step(&self, mut effect: Effect, leader: &Light<'_>) -> Playing<'a> {
        let start = leader.command(BASE, |layers, flags, now| {
            let base = &mut layers.stack[BASE];
            base.program.as_mut()?.keep_in_software();
            (*flags & PAUSED == 0).then(|| now.wrapping_sub(base.elapsed(now) as u64))
        });
        effect.program.keep_in_software();
        self.start(BASE, effect, start)
    }

    /// Covers the base effect and lower alerts until `effect` ends or is [cleared](Self::clear). It
    /// replaces any alert of the same priority, and shows even while the light is off or paused.
    pub fn alert(&self, priority: Priority, effect: Effect) -> Playing<'a> {
        self.start(priority.layer(), effect, None)
    }

    /// Ends the alert of one priority, if there is one.
    pub fn clear(&self, priority: Priority) {
        self.end(priority.layer(), None);
    }

    /// Ends the base effect. A fade stays at the colour that it has reached, and after anything else the
    /// light returns to its resting colour.
    pub fn stop(&self) {
        self.end(BASE, None);
    }

    /// Holds the base effect at its present colour. A blink that is on the chip is held lit.
    pub fn pause(&self) {
        // The flag is as the runner last left it, and a command since may have ended the blink.
        let on_chip =
            self.slot.on_chip.load(Relaxed) && self.slot.view(Moment::now()).segment.offer.is_some();
        self.command(BASE, |layers, flags, now| {
            let covered = (BASE + 1..LAYERS).any(|index| layers.stack[index].is_showing(now));
            let base = &mut layers.stack[BASE];
            if *flags & PAUSED == 0 {
                let at_start = on_chip && !covered;
                base.set_start(if at_start { 0 } else { base.elapsed(now).wrapping_neg() as u64 });
                *flags |= PAUSED;
            }
        });
    }

    /// Lets a paused base effect go on from where it stood.
    pub fn resume(&self) {
        self.command(BASE, |layers, flags, now| {
            let base = &mut layers.stack[BASE];
            if *flags & PAUSED != 0 {
                base.set_start(now.wrapping_sub(base.elapsed(0) as u64));
                *flags &= !PAUSED;
            }
        });
    }

    /// Hides the base effect and the resting colour, or shows them again. The effect runs on meanwhile.
    pub fn set_on(&self, on: bool) {
        self.command(BASE, |_, flags, _| *flags = *flags & !OFF | if on { 0 } else { OFF });
    }

    /// Whether the light is on, which it is unless [`set_on`](Self::set_on) has turned it off.
    pub fn is_on(&self) -> bool {
        self.slot.flags() & OFF == 0
    }

    /// Scales the perceived level of all that the light shows by `level / 255`, at once. It starts at 255.
    pub fn set_brightness(&self, level: u8) {
        self.slot.brightness.store(level, Relaxed);
        self.command(BASE, |_, _, _| {});
    }

    /// The light's own brightness.
    pub fn brightness(&self) -> u8 {
        self.slot.brightness.load(Relaxed)
    }

    /// The colour that the light shows now, before brightness, white balance and the current budget. For a
    /// blink that is on the chip, it is the lit colour.
    pub fn color(&self) -> Color {
        self.slot.color(LAYERS, Moment::now())
    }

    pub(super) fn start(&self, layer: usize, mut effect: Effect, start: Option<u64>) -> Playing<'a> {
        let (now, in_batch) = self.hub.command_time();
        if in_batch || effect.delay != 0 {
            effect.program.keep_in_software();
        }
        // A delayed alert lets through what is beneath it, so it starts from where that will be.
        let (count, ahead) =
            if layer == BASE || effect.delay == 0 { (layer + 1, 0) } else { (layer, effect.delay) };
        let from = self.slot.color(count, Moment { millis: now.millis + u64::from(ahead), ..now });
        let start = start.unwrap_or(now.millis).wrapping_add(effect.delay.into());
        if start > now.millis {
            effect.program.mark_delayed();
        }
        let generation = self.command_at(now.millis, layer, |layers, flags, _| {
            if layer == BASE {
                *flags = 0;
            }
            layers.play(layer, effect.program, from, start)
        });
        Playing::new(*self, layer, generation)
    }

    /// Ends a layer's effect, if it is still the one of `generation`.
    pub(super) fn end(&self, layer: usize, generation: Option<u16>) {
        self.command(layer, |layers, flags, now| {
            let Some(&ended) = layers.stack.get(layer) else { return };
            if generation.is_none_or(|generation| generation == ended.generation) {
                if layer == BASE && ended.program.is_some_and(|program| program.target().is_some()) {
                    let now = Moment { millis: now, excess: 0 };
                    layers.rest = layers.view(BASE + 1, *flags & !OFF, now).segment.color();
                }
                layers.stack[layer].vacate(false);
            }
        });
    }

    /// Edits the light's state at the present millisecond, once an effect that is over has left `layer`.
    #[inline]
    fn command<R>(&self, layer: usize, edit: impl FnOnce(&mut Layers, &mut u8, u64) -> R) -> R {
        self.command_at(self.hub.command_time().0.millis, layer, edit)
    }

    #[inline]
    fn command_at<R>(&self, now: u64, layer: usize, edit: impl FnOnce(&mut Layers, &mut u8, u64) -> R) -> R {
        let result = critical_section::with(|cs| {
            let result = self.slot.edit(cs, |layers, flags| {
                layers.retire(layer, clock(layer, *flags, now));
                edit(layers, flags, now)
            });
            self.slot.changed.store(true, Release);
            result
        });
        self.hub.notify();
        result
    }
}

impl Debug for Light<'_> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        f.debug_struct("Light").field("color", &self.color()).finish_non_exhaustive()
    }
}
