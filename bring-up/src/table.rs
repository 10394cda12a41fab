//! The verdicts: a row for each check, and a column for each chip.

use core::fmt::{self, Arguments};

use pca_led::address::ALL_CALL;

use crate::bench::{Bench, Delay, Line};
use crate::checks::{CHECKS, Stage, Subject, Verdict};
use crate::list::{Listed, MOST_CHIPS};
use crate::scan::Answers;

pub(crate) struct Table<'a> {
    chips: &'a [Listed],
    has_strangers: bool,
    rows: [[Verdict; MOST_CHIPS]; CHECKS.len()],
}

impl<'a> Table<'a> {
    pub(crate) fn new(chips: &'a [Listed], answers: Answers) -> Self {
        let is_known = |address| address == ALL_CALL || chips.iter().any(|chip| chip.address == address);
        let rows = [[Verdict::NotForPart; MOST_CHIPS]; CHECKS.len()];
        Self { chips, has_strangers: !answers.iter().all(is_known), rows }
    }

    pub(crate) async fn run(&mut self, now: Stage, bench: &mut Bench<impl Line, impl Delay>) {
        for (row, (check, stage, _)) in self.rows.iter_mut().zip(CHECKS) {
            for (verdict, chip) in row.iter_mut().zip(self.chips).filter(|_| stage == now) {
                let mut subject = Subject { bench, address: chip.address, has_strangers: self.has_strangers };
                *verdict = subject.run(check, chip.model).await;
            }
        }
    }

    pub(crate) fn print(&self, say: &mut impl FnMut(Arguments<'_>)) {
        let addresses =
            fmt::from_fn(|f| self.chips.iter().try_for_each(|chip| write!(f, "  {:#04x}", chip.address)));
        say(format_args!("{:35}{addresses}", "check"));
        for (title, row) in self.rows() {
            let cells =
                fmt::from_fn(|f| row.iter().try_for_each(|&verdict| write!(f, "{:>6}", cell(verdict))));
            say(format_args!("{title:35}{cells}"));
        }

        let (mut held, mut failed) = (0, 0);
        for (title, row) in self.rows() {
            for (&verdict, chip) in row.iter().zip(self.chips) {
                match verdict {
                    Verdict::Holds => held += 1,
                    Verdict::NotForPart => {}
                    _ => say(format_args!("{chip}, {title}: {}", Reason(verdict))),
                }
                failed += usize::from(is_failure(verdict));
            }
        }
        match failed {
            0 => say(format_args!("All {held} checks that ran hold.")),
            _ => say(format_args!(
                "{failed} of {} checks fail. docs/assumptions.md says what depends on each.",
                held + failed
            )),
        }
    }

    /// The rows that concern any of the chips.
    fn rows(&self) -> impl Iterator<Item = (&str, &[Verdict])> {
        let rows =
            CHECKS.iter().zip(&self.rows).map(|(&(_, _, title), row)| (title, &row[..self.chips.len()]));
        rows.filter(|(_, row)| row.iter().any(|&verdict| verdict != Verdict::NotForPart))
    }
}

fn is_failure(verdict: Verdict) -> bool {
    !matches!(verdict, Verdict::Holds | Verdict::NotForPart | Verdict::NotFresh | Verdict::CannotTell)
}

fn cell(verdict: Verdict) -> &'static str {
    match verdict {
        Verdict::Holds => "ok",
        Verdict::NotForPart => "-",
        _ if is_failure(verdict) => "FAIL",
        _ => "skip",
    }
}

/// Why a check has failed or was skipped.
struct Reason(Verdict);

impl fmt::Display for Reason {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.0 {
            Verdict::Reads { control, value, expected } => {
                write!(f, "control byte {control:02X} reads {value:02X}, and not {expected:02X}")
            }
            Verdict::Accepts { control } => write!(f, "control byte {control:02X} is acknowledged"),
            Verdict::StillOnAllCall => f.write_str("0x70 still answers, which may also be another device"),
            Verdict::Failed(error) => write!(f, "{error}"),
            Verdict::NotFresh => {
                f.write_str("it has been written since power-up, so cut its power and run again")
            }
            Verdict::CannotTell => f.write_str("a chip that is not listed may be what answers at 0x70"),
            Verdict::Holds | Verdict::NotForPart => Ok(()),
        }
    }
}
