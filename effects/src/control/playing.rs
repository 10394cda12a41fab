use core::future::poll_fn;
use core::task::Poll;

use super::Light;
use super::layers::{BASE, PAUSED, clock};
use crate::time::{self, Moment};

/// How an effect came to its end.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[non_exhaustive]
pub enum Outcome {
    /// It played to its end.
    Finished,
    /// Another effect took its place, or it was stopped.
    Replaced,
}

/// An effect that a light has started. Dropping this lets the effect play on.
///
/// ```
/// use embassy_time::Duration;
/// use pca_led_effects::{Color, Light, Outcome};
///
/// async fn greet(light: Light<'_>) {
///     let second = Duration::from_secs(1);
///     if light.fade_to(Color::WHITE, second).ended().await == Outcome::Finished {
///         light.fade_to(Color::BLACK, second);
///     }
/// }
/// ```
#[derive(Clone, Copy, Debug)]
pub struct Playing<'a> {
    light: Light<'a>,
    layer: u8,
    generation: u16,
}

impl<'a> Playing<'a> {
    pub(super) const fn new(light: Light<'a>, layer: usize, generation: u16) -> Self {
        Self { light, layer: layer as u8, generation }
    }

    /// Ends this effect as [`Light::stop`] or [`Light::clear`] would, unless it has ended already.
    pub fn stop(self) {
        self.light.end(self.layer.into(), Some(self.generation));
    }

    /// Waits until the effect is over or has been replaced. An effect that is covered by an alert ends at
    /// its usual time, and an endless one ends only by being replaced.
    ///
    /// This follows the clock and not the bus, so the last frame may still be on its way. The outcome is
    /// remembered until eight more effects of that priority have ended, and is then given as replaced.
    ///
    /// # Cancel safety
    ///
    /// Dropping the future changes nothing, and it can be made again.
    pub async fn ended(self) -> Outcome {
        let Light { hub, slot } = self.light;
        let index = usize::from(self.layer);
        poll_fn(|context| {
            let now = Moment::now().millis;
            critical_section::with(|cs| {
                let (layer, flags) = slot.edit(cs, |layers, flags| {
                    layers.retire(index, clock(index, *flags, now));
                    (layers.stack.get(index).copied(), *flags)
                });
                let Some(layer) = layer.filter(|layer| layer.generation == self.generation) else {
                    let finished = layer.is_some_and(|layer| layer.had_finished(self.generation));
                    return Poll::Ready(if finished { Outcome::Finished } else { Outcome::Replaced });
                };
                let remaining = layer.remaining(now).filter(|_| index != BASE || flags & PAUSED == 0);
                let end = remaining.map(|remaining| time::ticks(now + remaining.min(u32::MAX.into())));
                hub.register_waiter(cs, context, end);
                Poll::Pending
            })
        })
        .await
    }
}
