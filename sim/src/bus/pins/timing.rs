//! The least times between edges.

use core::time::Duration;
use std::rc::Rc;

use crate::clock::Nanos;
use crate::link::Link;
use crate::misuse::MisuseKind;

/// A symbol, with its minimum in Standard-mode, Fast-mode and Fast-mode Plus.
type Parameter = (&'static str, [Nanos; 3]);

const PERIOD: Parameter = ("1/fSCL", [10_000, 2500, 1000]);
const LOW: Parameter = ("tLOW", [4700, 1300, 500]);
const HIGH: Parameter = ("tHIGH", [4000, 600, 260]);
const START_SETUP: Parameter = ("tSU;STA", [4700, 600, 260]);
const START_HOLD: Parameter = ("tHD;STA", [4000, 600, 260]);
const STOP_SETUP: Parameter = ("tSU;STO", [4000, 600, 260]);
const BUS_FREE: Parameter = ("tBUF", [4700, 1300, 500]);
const DATA_SETUP: Parameter = ("tSU;DAT", [250, 100, 50]);

/// Remembers when each kind of edge last came, and reports those that follow too soon.
#[derive(Default)]
pub(super) struct Timing {
    link: Rc<Link>,
    rose: Option<Nanos>,
    fell: Option<Nanos>,
    data: Option<Nanos>,
    started: Option<Nanos>,
    stopped: Option<Nanos>,
    /// The parameters reported since the last STOP.
    reported: Vec<&'static str>,
}

impl Timing {
    pub(super) fn new(link: Rc<Link>) -> Self {
        Self { link, ..Self::default() }
    }

    pub(super) fn clock_rose(&mut self, at: Nanos) {
        self.check(PERIOD, self.rose, at);
        self.check(LOW, self.fell, at);
        self.check(DATA_SETUP, self.data, at);
        self.rose = Some(at);
    }

    pub(super) fn clock_fell(&mut self, at: Nanos) {
        self.check(HIGH, self.rose, at);
        self.check(START_HOLD, self.started, at);
        (self.fell, self.started, self.stopped) = (Some(at), None, None);
    }

    pub(super) fn data_changed(&mut self, at: Nanos) {
        self.data = Some(at);
    }

    pub(super) fn start(&mut self, at: Nanos) {
        match self.stopped.take() {
            None => self.check(START_SETUP, self.rose, at),
            stopped => self.check(BUS_FREE, stopped, at),
        }
        self.started = Some(at);
    }

    pub(super) fn stop(&mut self, at: Nanos) {
        self.check(STOP_SETUP, self.rose, at);
        (self.started, self.stopped) = (None, Some(at));
        self.reported.clear();
    }

    fn check(&mut self, (parameter, [standard, fast, plus]): Parameter, since: Option<Nanos>, at: Nanos) {
        let Some(since) = since else { return };
        let actual = Duration::from_nanos(at.saturating_sub(since));
        let minimum = Duration::from_nanos(match self.link.hz() {
            ..=100_000 => standard,
            100_001..=400_000 => fast,
            _ => plus,
        });
        if actual < minimum && !self.reported.contains(&parameter) {
            self.reported.push(parameter);
            self.link.report(None, MisuseKind::Timing { parameter, actual, minimum });
        }
    }
}
