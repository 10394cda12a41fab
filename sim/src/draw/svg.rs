//! How a timeline looks.

use core::fmt::{self, Display, Formatter};
use core::ops::Range;

use super::series::corners;
use crate::clock::{Nanos, SECOND};

/// The width of the plot. Each column is a pixel.
pub(super) const COLUMNS: usize = 720;

const MARGIN: usize = 16;
const CHARACTER_WIDTH: usize = 7;
const CURVE_HEIGHT: usize = 20;
const BAND_TOP: usize = CURVE_HEIGHT + 3;
const BAND_HEIGHT: usize = 14;
const ROW_HEIGHT: usize = BAND_TOP + BAND_HEIGHT + 9;
const AXIS_HEIGHT: usize = 12;
const MOST_TICKS: Nanos = 10;

/// How far a band and a curve may stray from the samples, out of 255.
const COLOR_TOLERANCE: f64 = 8.0;
const LEVEL_TOLERANCE: f64 = 4.0;

const BACKGROUND: &str = "#14171c";
const GRID: &str = "#2b313a";
const FAINT_INK: &str = "#8b95a3";
const INK: &str = "#d5dbe3";

/// A light's colour and perceived level in each column.
#[derive(Clone, Debug)]
pub(super) struct Row {
    pub(super) label: String,
    pub(super) colors: Vec<[u8; 3]>,
    pub(super) levels: Vec<[u8; 1]>,
}

pub(super) struct Picture<'a> {
    range: &'a Range<Nanos>,
    rows: &'a [Row],
}

impl<'a> Picture<'a> {
    pub(super) fn new(range: &'a Range<Nanos>, rows: &'a [Row]) -> Self {
        Self { range, rows }
    }

    fn axis(&self, f: &mut Formatter<'_>) -> fmt::Result {
        let span = (self.range.end - self.range.start).max(1);
        let mut steps = (0..19).flat_map(|power| [1, 2, 5].map(|digit| digit * 10_u64.pow(power)));
        let step = steps.find(|step| span.div_ceil(*step) <= MOST_TICKS).unwrap_or(span);
        let (unit, name) = if step >= SECOND / 10 { (SECOND, "s") } else { (SECOND / 1000, "ms") };
        let bottom = self.rows.len() * ROW_HEIGHT;
        writeln!(f, r#"<g text-anchor="middle" font-size="11" fill="{FAINT_INK}">"#)?;
        for time in (self.range.start.div_ceil(step)..=self.range.end / step).map(|tick| tick * step) {
            let x = ((time - self.range.start) as f64 / span as f64 * COLUMNS as f64).round();
            let (y, value) = (bottom + AXIS_HEIGHT, time as f64 / unit as f64);
            writeln!(
                f,
                r#"<path d="M{x} 0V{bottom}" stroke="{GRID}"/><text x="{x}" y="{y}">{value} {name}</text>"#
            )?;
        }
        writeln!(f, "</g>")
    }
}

impl Display for Picture<'_> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        let longest = self.rows.iter().map(|row| row.label.chars().count()).max().unwrap_or(0);
        let left = 2 * MARGIN + longest * CHARACTER_WIDTH;
        let width = left + COLUMNS + 2 * MARGIN;
        let height = 2 * MARGIN + self.rows.len() * ROW_HEIGHT + AXIS_HEIGHT;
        write!(f, r#"<svg xmlns="http://www.w3.org/2000/svg" width="{width}" height="{height}" "#)?;
        writeln!(f, r#"viewBox="0 0 {width} {height}" font-family="sans-serif" font-size="12">"#)?;
        writeln!(f, r#"<rect width="{width}" height="{height}" rx="8" fill="{BACKGROUND}"/>"#)?;
        writeln!(f, r#"<g transform="translate({left} {MARGIN})">"#)?;
        self.axis(f)?;
        for (index, row) in self.rows.iter().enumerate() {
            writeln!(f, r#"<g transform="translate(0 {})">"#, index * ROW_HEIGHT)?;
            row.label(f)?;
            row.band(f)?;
            row.curve(f)?;
            writeln!(f, "</g>")?;
        }
        writeln!(f, "</g></svg>")
    }
}

impl Row {
    fn label(&self, f: &mut Formatter<'_>) -> fmt::Result {
        let label = self.label.replace('&', "&amp;").replace('<', "&lt;").replace('>', "&gt;");
        let (label, y) = (label.replace(char::is_control, " "), BAND_TOP + BAND_HEIGHT - 3);
        writeln!(f, r#"<text x="-12" y="{y}" text-anchor="end" fill="{INK}">{label}</text>"#)
    }

    /// Names the gradient after its colours, so that pictures inlined in one page do not borrow each other's.
    fn gradient_id(&self) -> u32 {
        self.colors
            .as_flattened()
            .iter()
            .fold(0, |id: u32, &byte| id.wrapping_mul(31).wrapping_add(byte.into()))
    }

    fn band(&self, f: &mut Formatter<'_>) -> fmt::Result {
        let id = self.gradient_id();
        write!(f, r#"<linearGradient id="g{id:x}">"#)?;
        for index in corners(&self.colors, COLOR_TOLERANCE) {
            let offset = format!("{:.3}", (index as f64 + 0.5) / COLUMNS as f64);
            let [red, green, blue] = self.colors[index];
            let offset = offset.trim_start_matches('0');
            write!(f, r##"<stop offset="{offset}" stop-color="#{red:02x}{green:02x}{blue:02x}"/>"##)?;
        }
        writeln!(f, "</linearGradient>")?;
        write!(f, r#"<rect y="{BAND_TOP}" width="{COLUMNS}" height="{BAND_HEIGHT}" rx="3" "#)?;
        writeln!(f, r#"fill="url(#g{id:x})" stroke="{GRID}"/>"#)
    }

    fn curve(&self, f: &mut Formatter<'_>) -> fmt::Result {
        write!(f, r#"<path fill="none" stroke="{FAINT_INK}" stroke-linejoin="round" d="M"#)?;
        for index in corners(&self.levels, LEVEL_TOLERANCE) {
            let [level] = self.levels[index];
            let y = f64::from(255 - level) / 255.0 * CURVE_HEIGHT as f64;
            write!(f, " {index} {}", (y * 10.0).round() / 10.0)?;
        }
        writeln!(f, r#""/>"#)
    }
}
