//! What a picture of a run shows.

use core::ops::Range;
use core::time::Duration;

use super::color::{encode, mix};
use super::series::sample;
use super::svg::{COLUMNS, Picture, Row};
use crate::chip::Chip;
use crate::clock::{Nanos, nanos};

/// Draws the light of a span of time as a self-contained SVG.
///
/// Each row is one light: a band of its colour, under a curve of how bright its strongest emitter looks.
///
/// ```
/// use core::time::Duration;
/// use pca_led_sim::{Bus, Model, Timeline};
///
/// let chip = Bus::new(400_000).add(Model::Pca9633, 0x62);
/// // Run the code under test, then:
/// let svg = Timeline::new(Duration::ZERO..Duration::from_secs(5))
///     .row("status", &[(&chip, 0, [255, 0, 0]), (&chip, 1, [0, 255, 0]), (&chip, 2, [0, 0, 255])])
///     .row("power", &[(&chip, 3, [255, 176, 0])])
///     .to_svg();
/// assert!(svg.starts_with("<svg"));
/// ```
#[derive(Clone, Debug)]
#[must_use]
pub struct Timeline {
    range: Range<Nanos>,
    rows: Vec<Row>,
}

impl Timeline {
    /// A timeline with no rows yet.
    ///
    /// # Panics
    ///
    /// If `range` ends before it starts.
    #[track_caller]
    pub fn new(range: Range<Duration>) -> Self {
        assert!(range.start <= range.end, "the timeline {range:?} ends before it starts");
        Self { range: nanos(range.start)..nanos(range.end), rows: Vec::new() }
    }

    /// Adds a light, made of emitters: each a chip, a channel and its LED's sRGB colour.
    ///
    /// The chips' history is read now, so call this after the run.
    ///
    /// # Panics
    ///
    /// If a chip has no such channel.
    #[track_caller]
    pub fn row(mut self, label: &str, emitters: &[(&Chip, usize, [u8; 3])]) -> Self {
        let mut samples = Vec::new();
        for &(chip, channel, color) in emitters {
            samples.push((color, sample(chip, channel, &self.range, COLUMNS)));
        }
        let column = |index: usize| samples.iter().map(move |(color, lights)| (*color, lights[index]));
        let strongest = |index| column(index).map(|(_, light)| light).fold(0.0, f64::max);
        self.rows.push(Row {
            label: label.to_owned(),
            colors: (0..COLUMNS).map(|index| mix(column(index))).collect(),
            levels: (0..COLUMNS).map(|index| [encode(strongest(index))]).collect(),
        });
        self
    }

    /// The picture. The same run always gives the same text.
    pub fn to_svg(&self) -> String {
        Picture::new(&self.range, &self.rows).to_string()
    }
}
