//! The files that a run leaves behind.

use std::fs::File;
use std::io::{self, BufWriter, Write};
use std::path::{Path, PathBuf};
use std::time::Duration;

use pca_led_sim::{Timeline, clock};

use crate::Failure;
use crate::options::Options;
use crate::rig::Rig;

/// How much of a run is recorded. It is all held in memory until then.
pub(crate) const LIMIT: Duration = Duration::from_mins(5);

type Format = fn(&Rig, &mut dyn Write) -> io::Result<()>;

pub(crate) struct Recording {
    pub(crate) path: PathBuf,
    file: File,
    format: Format,
}

impl Recording {
    /// Opens the files that were asked for. What they hold stays until they are written.
    pub(crate) fn open_all(options: &Options) -> Result<Vec<Self>, Failure> {
        let wanted: [(_, Format); 3] = [(&options.vcd, vcd), (&options.svg, svg), (&options.log, log)];
        let mut recordings = Vec::<Self>::new();
        for (path, format) in wanted {
            let Some(path) = path else { continue };
            let file = File::options().write(true).create(true).truncate(false).open(path);
            let file = file.map_err(|error| cannot_write(path, &error))?;
            let real = path.canonicalize().ok().filter(|real| real.is_file());
            if real.is_some() && recordings.iter().any(|other| other.path.canonicalize().ok() == real) {
                return Err(cannot_write(path, &io::Error::other("two options name this file")));
            }
            recordings.push(Self { path: path.clone(), file, format });
        }
        Ok(recordings)
    }

    /// Writes the run so far.
    pub(crate) fn write(&self, rig: &Rig) -> Result<(), Failure> {
        let write = || {
            // A pipe or a device cannot be cut.
            if self.file.metadata()?.is_file() {
                self.file.set_len(0)?;
            }
            let mut out = BufWriter::new(&self.file);
            (self.format)(rig, &mut out)?;
            out.flush()
        };
        write().map_err(|error| cannot_write(&self.path, &error))
    }
}

fn cannot_write(path: &Path, error: &io::Error) -> Failure {
    format!("cannot write '{}': {error}", path.display().to_string().replace(char::is_control, "?"))
}

fn vcd(rig: &Rig, out: &mut dyn Write) -> io::Result<()> {
    rig.bus.write_vcd(out)
}

fn svg(rig: &Rig, out: &mut dyn Write) -> io::Result<()> {
    let mut timeline = Timeline::new(Duration::ZERO..clock::now());
    for part in &rig.parts {
        for lamp in &part.lamps {
            let label = format!("{} {}", part.chip.model(), lamp.name);
            timeline = timeline.row(&label, &lamp.emitters().collect::<Vec<_>>());
        }
    }
    out.write_all(timeline.to_svg().as_bytes())
}

/// Lines such as `1.250000 write 62 A2 FF 60 stop`.
fn log(rig: &Rig, out: &mut dyn Write) -> io::Result<()> {
    for transfer in rig.bus.transfers() {
        let direction = if transfer.is_read() { "read" } else { "write" };
        write!(out, "{:.6} {direction} {:02X}", transfer.start().as_secs_f64(), transfer.address())?;
        transfer.data().iter().try_for_each(|byte| write!(out, " {byte:02X}"))?;
        writeln!(out, "{}", if transfer.stopped() { " stop" } else { "" })?;
    }
    Ok(())
}
