//! Runs an RP2040 firmware on the emulator, and prints where its cycles and its bytes go.

mod name;

use std::io::{self, Write};
use std::path::Path;
use std::time::Duration;

use anyhow::{Result, bail};
use clap::Parser;
use pca_led_sim::Model;
use pca_led_tests::firmware::{Board, DEMO_BOARD, Elf, Emulator, Function, Package};

use name::shorten;

const WARM_UP: Duration = Duration::from_secs(1);
const FRAMES_A_SECOND: u32 = 100;

/// Prints where the cycles and the bytes of an RP2040 firmware go, at 100 frames a second.
#[derive(Parser)]
struct Args {
    /// A binary of examples-rp2040 or of tests/baselines, which is built first, or the path of an ELF file
    firmware: String,
    /// The emulated seconds to measure, after one of warming up
    #[arg(long, default_value_t = 10, value_parser = clap::value_parser!(u16).range(1..))]
    seconds: u16,
    /// Leave the chip at this address off the board, as in 0x17
    #[arg(long, value_parser = parse_address)]
    missing: Option<u8>,
    /// Break down the bytes of flash, and not the cycles
    #[arg(long)]
    flash: bool,
    /// Leave out functions that take fewer cycles a frame, or fewer bytes
    #[arg(long, default_value_t = 50.0)]
    min: f64,
    /// The levels of inlined functions to show
    #[arg(long, default_value_t = 10)]
    depth: usize,
    /// The number of source lines to list
    #[arg(long, default_value_t = 20)]
    lines: usize,
    /// The number of symbols to list by size
    #[arg(long, default_value_t = 15)]
    symbols: usize,
}

impl Args {
    fn a_frame(&self, cycles: u64) -> f64 {
        cycles as f64 / f64::from(u32::from(self.seconds) * FRAMES_A_SECOND)
    }

    fn amount(&self, cost: u64) -> f64 {
        if self.flash { cost as f64 } else { self.a_frame(cost) }
    }
}

fn parse_address(text: &str) -> Result<u8> {
    Ok(u8::from_str_radix(text.trim_start_matches("0x"), 16)?)
}

fn main() -> Result<()> {
    let args = Args::parse();
    let name = &args.firmware;
    let elf = load(name)?;

    // The chips of every example and every probe
    let others = [0x17].into_iter().chain(0x20..0x2a).map(|address| (Model::Pca9635, address));
    let bus =
        Board::new(DEMO_BOARD.into_iter().chain(others).filter(|chip| Some(chip.1) != args.missing)).bus;
    let mut emulator = Emulator::start(&elf, &bus)?;
    let start_up = emulator.run_until(WARM_UP)?.peaks()?;
    let run = emulator.run_until(WARM_UP + Duration::from_secs(args.seconds.into()))?;

    let out = &mut io::stdout().lock();
    writeln!(out, "{name}, emulated over {:?}", run.span())?;
    writeln!(out, "{:8.0}  cycles a frame", args.a_frame(run.cycles(run.span())))?;
    writeln!(out, "{:8}  bytes of flash", elf.flash())?;
    writeln!(out, "{:8}  bytes of static RAM", elf.ram())?;
    for (when, peaks) in [("in the first second", start_up), ("after it", run.peaks()?)] {
        writeln!(out, "{:8}  cycles with interrupts masked, at most, {when}", peaks.masked_cycles)?;
        writeln!(out, "{:8}  bytes of stack, at most, {when}", peaks.stack_bytes)?;
    }
    writeln!(out, "{:8}  misuses of the chips", bus.misuse().len())?;

    let (profile, unit) = if args.flash { (elf.profile()?, "bytes") } else { (run.profile()?, "cycles") };
    writeln!(out, "\n{unit:>8}  function, with what is inlined into it")?;
    print_functions(out, &profile.functions, 0, &args)?;

    writeln!(out, "\n{unit:>8}  line, with what it inlines of `core`")?;
    for line in profile.lines.iter().take(args.lines) {
        writeln!(out, "{:8.0}  {}", args.amount(line.cost), shorten(&line.place))?;
    }

    writeln!(out, "\n   bytes  in     symbol")?;
    for symbol in elf.symbols().iter().take(args.symbols) {
        writeln!(
            out,
            "{:8}  {:5}  {}",
            symbol.size,
            if symbol.in_ram() { "RAM" } else { "flash" },
            shorten(&symbol.name)
        )?;
    }
    Ok(())
}

fn load(firmware: &str) -> Result<Elf> {
    match [Package::Rp2040, Package::Baselines].into_iter().find(|package| package.has(firmware)) {
        Some(package) => package.build(firmware),
        None if Path::new(firmware).is_file() => Elf::load(firmware),
        None => bail!("{firmware} is not an RP2040 example, a baseline or a file"),
    }
}

fn print_functions(
    out: &mut impl Write,
    functions: &[Function],
    depth: usize,
    args: &Args,
) -> io::Result<()> {
    for function in functions {
        let amount = args.amount(function.cost);
        if amount >= args.min && depth <= args.depth {
            let site = function.site.as_ref().map(|site| format!("  at {site}")).unwrap_or_default();
            writeln!(out, "{amount:8.0}  {}{}{site}", ". ".repeat(depth), shorten(&function.name))?;
            print_functions(out, &function.inlined, depth + 1, args)?;
        }
    }
    Ok(())
}
