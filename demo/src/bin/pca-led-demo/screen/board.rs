//! The left of the page: the lights, chip by chip.

use pca_led_sim::mix;

use super::canvas::{Canvas, bar};
use super::palette::{ACCENT, ALARM, BACKGROUND, Depth, FAINT, LENS, RULE, blend, brightness, shine};
use crate::rig::{Lamp, Part, Rgb, Rig};

/// The columns and rows of a round light, with its halo.
const BULB: (usize, usize) = (9, 5);
const LCD_WIDTH: usize = 17;

/// A left column, a top row and a width.
type Area = (usize, usize, usize);

/// Where each of the rig's parts is drawn.
const AREAS: [Area; 5] = [(1, 2, 54), (1, 11, 18), (21, 11, 17), (40, 11, 15), (1, 20, 54)];

pub(super) fn draw(canvas: &mut Canvas, rig: &Rig, caption: &str, picked: usize) {
    let [row, lamps, backlight, status, indicators] = &rig.parts;
    bulbs(canvas, AREAS[0], row);
    bulbs(canvas, AREAS[1], lamps);
    bulbs(canvas, AREAS[3], status);

    for lamp in &backlight.lamps {
        lcd(canvas, 21, 13, lamp.color(), caption);
        legend(canvas, 21, 17, LCD_WIDTH, lamp);
    }

    for (place, lamp) in indicators.lamps.iter().enumerate() {
        let color = shine(lamp.color(), LENS);
        for x in (5 + 6 * place..).take(4) {
            canvas.pixels(x, 21, BACKGROUND, color);
            canvas.pixels(x, 22, color, BACKGROUND);
        }
    }

    for (place, (part, area)) in rig.parts.iter().zip(AREAS).enumerate() {
        heading(canvas, area, part, place, place == picked);
    }
}

/// The chip's key, model and address, and its state unless that is the usual one.
fn heading(canvas: &mut Canvas, (x, y, width): Area, part: &Part, place: usize, is_picked: bool) {
    let title = format!("{}{}{}", place + 1, if is_picked { '▸' } else { ' ' }, part.chip.model());
    canvas.heading(x, y, width, &title, &format!("{:#04x}", part.chip.address()));
    if is_picked {
        canvas.text(x, y, &title, ACCENT);
    }
    if part.fault().is_some() || part.chip.is_asleep() {
        let (state, ink) = (format!(" {}", part.state()), if part.fault().is_some() { ALARM } else { FAINT });
        let is_narrow = width < 30;
        canvas.text(x + width - state.len(), y + usize::from(is_narrow), &state, ink);
    }
}

fn bulbs(canvas: &mut Canvas, (x, y, width): Area, part: &Part) {
    let first = x + width.saturating_sub(part.lamps.len() * BULB.0) / 2;
    for (lamp, x) in part.lamps.iter().zip((first..).step_by(BULB.0)) {
        bulb(canvas, x, y + 1, lamp.color());
        legend(canvas, x, y + 1 + BULB.1, BULB.0, lamp);
    }
}

/// A disc of exactly the light's colour, in a halo if the terminal has the shades for one.
fn bulb(canvas: &mut Canvas, left: usize, top: usize, light: Rgb) {
    const RADIUS: f64 = 3.0;
    let smooth = canvas.depth == Depth::True;
    let disc = shine(light, LENS);
    let pixel = |x: usize, y: usize| {
        let distance = (x as f64 + 0.5 - BULB.0 as f64 / 2.0).hypot(y as f64 + 0.5 - BULB.1 as f64);
        if !smooth {
            return if distance < RADIUS + 0.4 { disc } else { BACKGROUND };
        }
        let glow = 0.5 * (1.0 - (distance - RADIUS) / 2.3).clamp(0.0, 1.0).powi(2);
        let halo = shine(blend([0; 3], light, glow), BACKGROUND);
        blend(halo, disc, (RADIUS + 0.5 - distance).clamp(0.0, 1.0))
    };
    for y in 0..BULB.1 {
        for x in 0..BULB.0 {
            canvas.pixels(left + x, top + y, pixel(x, 2 * y), pixel(x, 2 * y + 1));
        }
    }
}

/// Dark letters that only the backlight makes readable.
fn lcd(canvas: &mut Canvas, left: usize, top: usize, light: Rgb, caption: &str) {
    let glass = shine(light, LENS);
    for y in top..top + 3 {
        for x in left..left + LCD_WIDTH {
            canvas.pixels(x, y, glass, glass);
        }
    }
    for (x, glyph) in (left + LCD_WIDTH.saturating_sub(caption.len()) / 2..).zip(caption.chars()) {
        canvas.put(x, top + 1, glyph, BACKGROUND, glass);
    }
}

/// A bar for each LED, over the light's name.
fn legend(canvas: &mut Canvas, x: usize, y: usize, width: usize, lamp: &Lamp) {
    let first = x + (width - lamp.emitters().len()) / 2;
    for (x, (chip, channel, color)) in (first..).zip(lamp.emitters()) {
        let level = brightness(mix([([255; 3], chip.light(channel))]));
        let (glyph, ink) = if level > 0.0 { (bar(level), blend(color, FAINT, 0.45)) } else { ('_', RULE) };
        canvas.put(x, y, glyph, ink, BACKGROUND);
    }
    canvas.text(x, y + 1, &format!("{:^width$}", lamp.name), FAINT);
}
