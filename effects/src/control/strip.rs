use embassy_time::Duration;

use super::Light;
use super::layers::BASE;
use crate::{Color, Effect, time};

/// Lights in a row, which change in one frame and play in step.
///
/// Lights of different runners play in step too, but each bus has its own frames. With the
/// `smart-leds-trait` feature, a strip takes frames through `SmartLedsWriteAsync`.
///
/// ```
/// use embassy_time::Duration;
/// use pca_led_effects::{Color, Light, Strip};
///
/// fn show_progress(bar: &[Light<'_>]) {
///     Strip::new(bar).chase(Color::CYAN, Duration::from_millis(120));
/// }
/// ```
#[derive(Clone, Copy, Debug)]
pub struct Strip<'a> {
    lights: &'a [Light<'a>],
}

impl<'a> Strip<'a> {
    /// The lights, in their order along the strip.
    pub const fn new(lights: &'a [Light<'a>]) -> Self {
        Self { lights }
    }

    /// Sets the lights to these colours, from the first on. Spare lights keep playing, and spare colours
    /// are ignored.
    pub fn set(&self, colors: impl IntoIterator<Item = Color>) {
        self.start(colors.into_iter().map(Effect::solid));
    }

    /// Plays `effect` on every light, in step.
    pub fn play(&self, effect: Effect) {
        self.stagger(effect, Duration::MIN);
    }

    /// Plays `effect` on every light, each one `offset` later than the one before.
    pub fn stagger(&self, effect: Effect, offset: Duration) {
        let offset = time::millis(offset);
        self.start_delayed(effect, |place| offset.saturating_mul(place));
    }

    /// Lights one at a time, for `step` each, round and round.
    pub fn chase(&self, color: Color, step: Duration) {
        let step = time::millis(step);
        let period = Duration::from_millis(step.saturating_mul(self.count()).into());
        let blink = Effect::blink(color, period, Duration::from_millis(step.into()));
        self.together(|| {
            self.play(Effect::solid(Color::BLACK));
            self.start_delayed(blink, |place| step.saturating_mul(place));
        });
    }

    /// Sends a breath along the strip, so that one wave of `period` spans it, without end.
    pub fn wave(&self, color: Color, period: Duration) {
        let offset = time::millis(period) / self.count().max(1);
        self.start_delayed(Effect::breathe(color, period), |place| offset * place);
    }

    fn count(&self) -> u32 {
        self.lights.len().try_into().unwrap_or(u32::MAX)
    }

    fn start_delayed(&self, effect: Effect, delay: impl Fn(u32) -> u32) {
        self.start(
            (0..self.count())
                .map(|place| Effect { delay: effect.delay.saturating_add(delay(place)), ..effect }),
        );
    }

    fn start(&self, effects: impl Iterator<Item = Effect>) {
        let Some(first) = self.lights.first() else { return };
        self.together(|| {
            let start = first.hub.command_time().0.millis;
            for (light, mut effect) in self.lights.iter().zip(effects) {
                effect.program.keep_in_software();
                light.start(BASE, effect, Some(start));
            }
        });
    }

    fn together(&self, commands: impl FnOnce()) {
        if let Some(first) = self.lights.first() {
            first.hub.together(commands);
        }
    }
}

/// Takes sRGB bytes, and returns at once: the runner sends the frame.
#[cfg(feature = "smart-leds-trait")]
impl smart_leds_trait::SmartLedsWriteAsync for Strip<'_> {
    type Error = core::convert::Infallible;
    type Color = rgb::RGB8;

    async fn write<T, I>(&mut self, iterator: T) -> Result<(), Self::Error>
    where
        T: IntoIterator<Item = I>,
        I: Into<Self::Color>,
    {
        self.set(iterator.into_iter().map(|color| Color::from(color.into())));
        // A loop that only writes would otherwise never let the runner run.
        embassy_futures::yield_now().await;
        Ok(())
    }
}
