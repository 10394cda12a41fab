//! The right of the page: the bus's load, and the state of each chip.

use pca_led_demo::board::BUS_HZ;

use super::canvas::{Canvas, bar};
use super::palette::{ACCENT, BACKGROUND, FAINT, GRAPH, INK, RULE};
use crate::run::Run;

pub(super) const LEFT: usize = 57;
const WIDTH: usize = 22;
const GRAPH_ROWS: usize = 5;

pub(super) fn draw(canvas: &mut Canvas, run: &Run) {
    let Run { rig, meter, one_stop, .. } = run;
    canvas.heading(LEFT, 2, WIDTH, "Bus", &format!("{} kHz", BUS_HZ / 1000));

    // The top of the graph is the next multiple of 10 % over the peak.
    let top = (meter.peak_load * 10.0).ceil().clamp(1.0, 10.0) / 10.0;
    canvas.text(LEFT, 3, &format!("{:3.0}%", 100.0 * top), FAINT);
    canvas.text(LEFT, 2 + GRAPH_ROWS, "  0%", FAINT);
    for row in 0..GRAPH_ROWS {
        let y = 2 + GRAPH_ROWS - row;
        for (x, reading) in (LEFT + 5..LEFT + WIDTH).rev().zip(&meter.readings) {
            canvas.put(x, y, bar(reading.load / top * GRAPH_ROWS as f64 - row as f64), GRAPH, BACKGROUND);
        }
    }
    let latest = meter.latest();
    figure(canvas, 8, "load", &format!("{:.1} %", 100.0 * latest.load));
    figure(canvas, 9, "bytes a second", &format!("{:.0}", latest.bytes_a_second));

    canvas.heading(LEFT, 11, WIDTH, "Chips", "and writes");
    for (y, part) in (13..).zip(&rig.parts) {
        let writes = meter.traffic(part.chip.address()).writes;
        figure(canvas, y, &part.chip.model().to_string(), &writes.to_string());
        canvas.text(LEFT + 8, y, part.state(), if part.chip.is_asleep() { FAINT } else { ACCENT });
    }

    canvas.text(LEFT, 20, &"─".repeat(WIDTH), RULE);
    figure(canvas, 21, "STOPs", if *one_stop { "one a frame" } else { "one a write" });
    figure(canvas, 22, "misuse", &rig.bus.misuse().len().to_string());
}

fn figure(canvas: &mut Canvas, y: usize, name: &str, value: &str) {
    canvas.text(LEFT, y, &format!("{value:>WIDTH$}"), INK);
    canvas.text(LEFT, y, name, FAINT);
}
