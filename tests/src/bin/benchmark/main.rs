//! Measures cycles, flash, RAM and the wire, prints them as Markdown, and fails if one is beyond its limit.
//!
//! `docs/performance.md` describes the method.

mod cycles;
mod frame_rate;
mod limits;
mod linked;
mod memory;
mod table;
mod traffic;

use std::io::{self, Write};
use std::process::ExitCode;

use anyhow::Result;
use clap::{Parser, ValueEnum};

use table::{Figure, Table};

/// Prints the performance figures beside their limits, and fails if one is beyond its limit.
#[derive(Parser)]
struct Args {
    /// The tables to print [default: all]
    tables: Vec<Topic>,
}

#[derive(Clone, Copy, ValueEnum)]
enum Topic {
    Cpu,
    Growth,
    Flash,
    Linked,
    Ram,
    Traffic,
    FrameRate,
}

impl Topic {
    fn measure(self) -> Result<(&'static str, Vec<Figure>)> {
        Ok(match self {
            Self::Cpu => ("CPU", cycles::cpu()?),
            Self::Growth => ("Growth", cycles::growth()?),
            Self::Flash => ("Flash", memory::flash()?),
            Self::Linked => ("Code that must not be linked", linked::figures()?),
            Self::Ram => ("RAM", memory::ram()?),
            Self::Traffic => ("One round of `showcase` on the wire", traffic::figures()?),
            Self::FrameRate => ("Frame rate with no cap, of the wire's limit", frame_rate::figures()?),
        })
    }
}

fn main() -> Result<ExitCode> {
    let args = Args::parse();
    let mut missed = Vec::new();
    for topic in if args.tables.is_empty() { Topic::value_variants() } else { &args.tables } {
        let (heading, figures) = topic.measure()?;
        writeln!(io::stdout(), "{}", Table(heading, &figures))?;
        missed.extend(figures.into_iter().filter(|figure| !figure.holds()));
    }
    for figure in &missed {
        eprintln!("beyond its limit: {}", figure.name);
    }
    Ok(if missed.is_empty() { ExitCode::SUCCESS } else { ExitCode::FAILURE })
}
