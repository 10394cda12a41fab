//! What goes where: the full page if it fits, and otherwise a line for each chip.

use std::time::Duration;

use pca_led_demo::{LENGTH, SCENES, Scene, scene_at};

use super::canvas::Canvas;
use super::palette::{ACCENT, FAINT, INK, LENS, RULE, shine};
use super::{board, panel};
use crate::run::Run;

const WIDTH: usize = 80;
const HEIGHT: usize = 24;

pub(super) fn draw(canvas: &mut Canvas, run: &Run) {
    let scene = &SCENES[scene_at(embassy_time::Duration::from_micros(run.elapsed().as_micros() as u64))];
    if canvas.width < WIDTH || canvas.height < HEIGHT {
        return compact(canvas, run, scene);
    }
    canvas.origin = ((canvas.width - WIDTH) / 2, (canvas.height - HEIGHT) / 2);

    canvas.text(1, 0, "pca-led", INK);
    let x = canvas.text(10, 0, scene.name, ACCENT);
    canvas.text(x + 2, 0, scene.about, FAINT);
    canvas.text(WIDTH - 10, 0, &format!("{:>9}", minutes(run.elapsed())), INK);
    progress(canvas, run.elapsed());
    board::draw(canvas, &run.rig, scene.name);
    panel::draw(canvas, run);
    canvas.text(1, HEIGHT - 1, "The light that the simulated chips emit", FAINT);
    if run.is_recording() {
        canvas.text(panel::LEFT, HEIGHT - 1, "recording", ACCENT);
    }
    canvas.text(WIDTH - 8, HEIGHT - 1, "q quits", FAINT);
}

/// One round of the show as a line, with a gap between scenes.
fn progress(canvas: &mut Canvas, elapsed: Duration) {
    let column = |millis: u64| 1 + (millis * (WIDTH as u64 - 1) / LENGTH.as_millis()) as usize;
    let reached = column(elapsed.as_millis() as u64 % LENGTH.as_millis());
    let mut start = 0;
    for scene in SCENES {
        let end = start + scene.length.as_millis();
        for x in column(start)..column(end) - 1 {
            let (glyph, ink) = if x <= reached { ("━", ACCENT) } else { ("─", RULE) };
            canvas.text(x, 1, glyph, ink);
        }
        start = end;
    }
}

fn compact(canvas: &mut Canvas, run: &Run, scene: &Scene) {
    let x = canvas.text(0, 0, scene.name, ACCENT);
    let load = 100.0 * run.meter.latest().load;
    canvas.text(x, 0, &format!("  {}  bus {load:.1} %  q quits", minutes(run.elapsed())), FAINT);

    let pitch = (canvas.height / 6).clamp(1, 3);
    let left = if canvas.width >= 24 { 8 } else { 0 };
    let slot = (canvas.width.saturating_sub(left + 22) / 8).clamp(2, 6);
    for (row, part) in (1..).zip(&run.rig.parts) {
        let y = row * pitch;
        if left > 0 {
            canvas.text(0, y, &part.chip.model().to_string(), INK);
        }
        for (place, lamp) in part.lamps.iter().enumerate() {
            let color = shine(lamp.color(), LENS);
            for x in 0..slot - 1 {
                for y in y..y + (pitch - 1).max(1) {
                    canvas.pixels(left + place * slot + x, y, color, color);
                }
            }
        }
        let writes = run.meter.traffic(part.chip.address()).writes;
        canvas.text(left + 8 * slot, y, &format!("{:6} {writes:7} writes", part.state()), FAINT);
    }
}

fn minutes(elapsed: Duration) -> String {
    format!("{}:{:02}", elapsed.as_secs() / 60, elapsed.as_secs() % 60)
}
