//! Figures, their limits, and the Markdown table of both.

use std::fmt::{self, Display, Formatter};

#[derive(Clone, Copy, Debug)]
pub(crate) enum Limit {
    AtMost(f64),
    Under(f64),
    AtLeast(f64),
}

#[derive(Clone, Copy, Debug)]
pub(crate) enum Unit {
    Count,
    Bytes,
    Times,
    Percent,
}

impl Unit {
    pub(crate) fn show(self, value: f64) -> String {
        match self {
            Self::Count => thousands(value),
            Self::Bytes => format!("{} B", thousands(value)),
            Self::Times => format!("{value:.3}x"),
            Self::Percent => format!("{value:.1} %"),
        }
    }
}

fn thousands(value: f64) -> String {
    let mut text = format!("{value:.0}");
    let digits = text.trim_start_matches('-').len();
    let end = text.len();
    (3..digits).step_by(3).for_each(|from_end| text.insert(end - from_end, ','));
    text
}

#[derive(Debug)]
pub(crate) struct Figure {
    /// Its name, and what else stands before it in its row.
    cells: Vec<String>,
    value: f64,
    unit: Unit,
    limit: Option<Limit>,
}

impl Figure {
    pub(crate) fn new(name: impl Into<String>, value: f64, unit: Unit) -> Self {
        Self { cells: vec![name.into()], value, unit, limit: None }
    }

    /// Puts cells between the name and the value.
    pub(crate) fn after(mut self, cells: impl IntoIterator<Item = String>) -> Self {
        self.cells.extend(cells);
        self
    }

    pub(crate) fn limit(self, limit: impl Into<Option<Limit>>) -> Self {
        Self { limit: limit.into(), ..self }
    }

    /// Judges the exact value, and not the one that is shown.
    fn holds(&self) -> bool {
        self.limit.is_none_or(|limit| match limit {
            Limit::AtMost(most) => self.value <= most,
            Limit::Under(bound) => self.value < bound,
            Limit::AtLeast(least) => self.value >= least,
        })
    }
}

/// Figures, one to a row.
pub(crate) struct Table {
    /// The headings of all columns but that of the limits.
    columns: Vec<&'static str>,
    figures: Vec<Figure>,
}

impl Table {
    pub(crate) fn new(heading: &'static str, figures: Vec<Figure>) -> Self {
        Self::with_columns(&[heading, "measured"], figures)
    }

    /// For figures that come [`after`](Figure::after) other cells.
    pub(crate) fn with_columns(columns: &[&'static str], figures: Vec<Figure>) -> Self {
        Self { columns: columns.to_vec(), figures }
    }

    /// The names of the figures that are beyond their limits.
    pub(crate) fn misses(&self) -> impl Iterator<Item = String> {
        let missed = self.figures.iter().filter(|figure| !figure.holds());
        missed.map(|figure| format!("{}: {}", self.columns[0], figure.cells[0]))
    }
}

impl Display for Table {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        writeln!(f, "| {} | limit |", self.columns.join(" | "))?;
        writeln!(f, "| --- |{} --- |", " ---: |".repeat(self.columns.len() - 1))?;
        for figure in &self.figures {
            let show = |value| figure.unit.show(value);
            let limit = match figure.limit {
                Some(Limit::AtMost(most)) => format!("at most {} ", show(most)),
                Some(Limit::Under(bound)) => format!("under {} ", show(bound)),
                Some(Limit::AtLeast(least)) => format!("at least {} ", show(least)),
                None => String::new(),
            };
            let verdict = if figure.holds() { "" } else { "**missed** " };
            writeln!(f, "| {} | {} | {limit}{verdict}|", figure.cells.join(" | "), show(figure.value))?;
        }
        Ok(())
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_limit_is_judged_on_the_exact_value() {
        let holds = |limit: Limit| {
            [0.9999, 1.0, 1.0001, f64::NAN].map(|x| Figure::new("", x, Unit::Count).limit(limit).holds())
        };
        assert_eq!(holds(Limit::AtMost(1.0)), [true, true, false, false]);
        assert_eq!(holds(Limit::Under(1.0)), [true, false, false, false]);
        assert_eq!(holds(Limit::AtLeast(1.0)), [false, true, true, false]);
    }

    #[test]
    fn a_miss_is_marked() {
        let figures = vec![
            Figure::new("a", -123.0, Unit::Count),
            Figure::new("b", 1_234_567.0, Unit::Bytes).limit(Limit::AtMost(1000.0)),
        ];
        let table = Table::new("Flash", figures);
        assert_eq!(table.misses().collect::<Vec<_>>(), ["Flash: b"]);
        let table = table.to_string();
        assert!(
            table.ends_with("| a | -123 | |\n| b | 1,234,567 B | at most 1,000 B **missed** |\n"),
            "{table}"
        );
    }
}
