//! Keeps the average current of all lights within a budget.

use super::lights::Lights;
use super::voice::Mode;
use crate::color::luminance;
use crate::output::{Chips, Resolution, Rounding, Style};

/// The lowest step of 8-bit PWM, to which a dim channel may be rounded up.
const LOWEST_STEP: u16 = 256;

/// Stages every light, dimmed by one factor so that all hues hold, and gives that factor.
pub(super) fn limit(lights: &Lights<'_>, chips: &mut Chips<'_>, now: u32) -> u16 {
    let all = || lights.voices.iter().zip(lights.pass.layouts);

    // In 65536ths of a milliamp
    let (mut dimmable, mut fixed) = (0_u64, 0_u64);
    for (voice, layout) in all() {
        let color = voice.color(now);
        let light = luminance(color.level);
        let shares = layout.shares(color.tint);
        for (channel, &share) in layout.channels().iter().zip(&shares) {
            let current = |duty: u16| u64::from((u32::from(duty) + 1) * u32::from(channel.milliamps));
            if share == 0 || color.is_black() {
                continue;
            }
            let duty = channel.duty(share, light).max(LOWEST_STEP);
            match chips.resolution(chips.locate(channel.address, voice.home.index())) {
                Resolution::Switch => fixed += current(u16::MAX),
                _ if voice.mode == Mode::Untouched => fixed += current(duty),
                _ => dimmable += current(duty),
            }
        }
    }

    let available = (u64::from(lights.budget_milliamps) << 16).saturating_sub(fixed);
    let factor = if dimmable <= available {
        u16::MAX
    } else {
        ((available << 16) / dimmable).saturating_sub(1) as u16
    };
    for (voice, layout) in all().filter(|(voice, _)| voice.mode != Mode::Untouched) {
        let style = Style { factor, rounding: Rounding::Down, ..voice.style() };
        chips.render(layout, voice.home, voice.color(now), style, true);
    }
    factor
}
