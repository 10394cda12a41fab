use core::fmt::{self, Debug, Formatter};

use embassy_time::Duration;

use super::layers::{BASE, LAYERS, Layers};
use super::start::Start;
use super::{Hub, Playing, Slot, Snapshot};
use crate::time::{Instant, Span};
use crate::{Color, Effect, optional};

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

    /// Replaces the base effect, starting from the colour being shown. It also turns the light on, ends a pause and
    /// returns to the normal speed.
    pub fn play(&self, effect: Effect) -> Playing<'a> {
        self.start(BASE, effect, Start::Now)
    }

    /// Plays [`Effect::solid`].
    pub fn set(&self, color: Color) {
        self.command(|layers, now| layers.set(color, now));
    }

    /// Plays [`Effect::fade`].
    pub fn fade_to(&self, color: Color, duration: Duration) -> Playing<'a> {
        self.play(Effect::fade(color, duration))
    }

    /// [Plays](Self::play) `effect`, unless that is the base effect already and has not ended.
    ///
    /// Called for every packet with one round of a blink, it makes an activity light: that blinks as long as the
    /// traffic lasts, however dense it is, and then goes dark.
    ///
    /// ```
    /// use embassy_time::Duration;
    /// use pca_led_effects::{Color, Effect, Light};
    ///
    /// fn on_packet(activity: Light<'_>) {
    ///     let (period, lit) = (Duration::from_millis(100), Duration::from_millis(50));
    ///     activity.trigger(Effect::blink(Color::GREEN, period, lit).repeat(1));
    /// }
    /// ```
    pub fn trigger(&self, effect: Effect) -> Playing<'a> {
        let now = self.hub.command_time();
        match self.slot.with(|layers| layers.find(&effect, now)) {
            Some(generation) => Playing::new(*self, BASE, generation),
            None => self.play(effect),
        }
    }

    /// Plays `effect` as if it had started together with the base effect of `leader`, so that equal periods
    /// stay in step for good. Both then run in software. If the leader plays nothing or is paused, the
    /// effect starts now.
    pub fn play_in_step(&self, effect: Effect, leader: &Light<'_>) -> Playing<'a> {
        let start = leader.command(Layers::lead);
        self.start(BASE, effect.in_software(), start.map_or(Start::Now, Start::InStepWith))
    }

    /// Covers the base effect and lower alerts until `effect` ends or is [cleared](Self::clear). It
    /// replaces any alert of the same priority, and shows even while the light is off or paused.
    pub fn alert(&self, priority: Priority, effect: Effect) -> Playing<'a> {
        self.start(priority.layer(), effect, Start::Now)
    }

    /// Ends the alert of one priority, if there is one.
    pub fn clear(&self, priority: Priority) {
        self.command(|layers, now| layers.stop(priority.layer(), None, now));
    }

    /// Ends the base effect. A fade stays at the colour that it has reached, and after anything else the
    /// light returns to its resting colour. An [adopted](crate::Runner::adopt) blink goes on.
    pub fn stop(&self) {
        self.command(|layers, now| layers.stop(BASE, None, now));
    }

    /// Holds the base effect at its present colour. A blink that is on the chip is held lit.
    pub fn pause(&self) {
        self.command(|layers, now| {
            let cover = layers.cover(LAYERS, now);
            let is_on_chip = self.slot.is_on_chip() && cover.index == BASE && cover.free_blink().is_some();
            layers.change_tempo(|tempo| tempo.paused = true, is_on_chip.then_some(Instant::ZERO), now);
        });
    }

    /// Lets a paused base effect go on from where it stood.
    pub fn resume(&self) {
        self.command(|layers, now| layers.change_tempo(|tempo| tempo.paused = false, None, now));
    }

    /// Runs the base effect at `percent` of its own speed, from where it is, so that it can follow an input. At zero
    /// it stands still. The next base effect starts at 100 again.
    ///
    /// A blink runs in software from here on. The chip's phase is unknown, so start one
    /// [`in_software`](Effect::in_software) if even the first change must not show.
    pub fn set_speed(&self, percent: u16) {
        self.command(|layers, now| {
            layers.keep_in_software(BASE, None);
            layers.change_tempo(|tempo| tempo.percent = percent, None, now);
        });
    }

    /// Hides the base effect and the resting colour, or shows them again. The effect runs on meanwhile.
    pub fn set_on(&self, on: bool) {
        self.command(|layers, now| layers.dimmer.fade_power(on, Span::ZERO, now));
    }

    /// [`set_on`](Self::set_on) over a time. It fades as [`fade_brightness`](Self::fade_brightness) does, and leaves
    /// the brightness as it is.
    pub fn fade_on(&self, on: bool, duration: Duration) {
        optional::DIMMER_FADES.link();
        let length = Span::from_duration(duration);
        self.command(|layers, now| layers.dimmer.fade_power(on, length, now));
    }

    /// Whether the light is on or fading on. It starts on.
    pub fn is_on(&self) -> bool {
        self.slot.with(|layers| layers.dimmer.is_on())
    }

    /// Scales the perceived level of all that the light shows by `level / 255`, at once. It starts at 255.
    pub fn set_brightness(&self, level: u8) {
        self.command(|layers, now| layers.dimmer.fade_brightness(level, Span::ZERO, now));
    }

    /// [`set_brightness`](Self::set_brightness) over a time, while the effects play on.
    ///
    /// A fade that is interrupted goes on from where it is. One to the level that it is heading for already can only
    /// make it arrive sooner.
    pub fn fade_brightness(&self, level: u8, duration: Duration) {
        optional::DIMMER_FADES.link();
        let length = Span::from_duration(duration);
        self.command(|layers, now| layers.dimmer.fade_brightness(level, length, now));
    }

    /// The light's own brightness, or the one that it is fading to.
    pub fn brightness(&self) -> u8 {
        self.slot.with(|layers| layers.dimmer.brightness())
    }

    /// The colour that the light shows now, before brightness, white balance and the current budget. For a
    /// blink that is on the chip, it is the lit colour.
    pub fn color(&self) -> Color {
        let now = self.hub.now();
        let cover = self.slot.with(|layers| layers.cover(LAYERS, now));
        let color = cover.view(now).segment.color(now);
        let on_chip = cover.free_blink().filter(|_| self.slot.is_on_chip());
        on_chip.map_or(color, |blink| blink.color).scale_level(cover.power(now))
    }

    /// Whether the base effect or an alert has yet to end, seen or not. A steady colour does not count.
    pub fn is_playing(&self) -> bool {
        let now = self.hub.now();
        self.slot.with(|layers| layers.is_playing(now))
    }

    /// The resting colour, the brightness and whether the light is on, for storing. Fades count as arrived.
    pub fn snapshot(&self) -> Snapshot {
        let now = self.hub.now();
        self.slot.with(|layers| {
            Snapshot::new(layers.resting_color(now), layers.dimmer.brightness(), layers.dimmer.is_on())
        })
    }

    /// Ends the base effect, and takes on all of a snapshot in one command, so that nothing else shows on the way.
    pub fn restore(&self, snapshot: Snapshot) {
        self.command(|layers, now| {
            layers.rest_at(snapshot.color(), now);
            layers.dimmer.fade_brightness(snapshot.brightness(), Span::ZERO, now);
            layers.dimmer.fade_power(snapshot.is_on(), Span::ZERO, now);
        });
    }

    /// Edits the light's layers, and tells the runner.
    pub(super) fn command<R>(&self, edit: impl FnOnce(&mut Layers, Instant) -> R) -> R {
        let now = self.hub.command_time();
        self.hub.command(self.slot, now, |layers| edit(layers, now))
    }
}

impl Debug for Light<'_> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        f.debug_struct("Light").field("color", &self.color()).finish_non_exhaustive()
    }
}
