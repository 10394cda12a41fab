//! The checks of `docs/assumptions.md` that need only reading back.
//!
//! They send plain bytes and use nothing of the driver, whose reading of the data sheets is what they test.

use pca_led::address::ALL_CALL;
use pca_led::pca963x::Model;

use crate::bench::{Bench, BusError, Delay, Line};

const MODE1: u8 = 0x00;
const MODE2: u8 = 0x01;
const PWM0: u8 = 0x02;
const AUTO_INCREMENT: u8 = 0x80;
const SLEEP: u8 = 0x10;
const ALLCALL: u8 = 0x01;

const PSC0: u8 = 0x01;
const LS0: u8 = 0x05;
const ALL_OFF: u8 = 0x55;
/// What the last check leaves in a PCA9551's PSC0, by which a later run knows that the chip is not fresh.
const LEFT_IN_PSC0: u8 = 0x25;

/// When a check runs.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Stage {
    /// Before any register is written.
    PowerUp,
    /// After the walk, on a chip that is awake and dark. The check leaves it so.
    Started,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Check {
    PowerUpValues,
    ControlBit4,
    Mode1Mirror,
    ReservedControls,
    AllCallOff,
    OwnAddressInCalls,
    WritesWhileAsleep,
    PendingReadsBack,
    TimeOutDiscards,
    NoTimeOut,
    RollOver,
}

/// Every check with its stage and its row's title, in the order in which they run.
pub(crate) const CHECKS: [(Check, Stage, &str); 11] = [
    (Check::PowerUpValues, Stage::PowerUp, "power-up values"),
    (Check::ControlBit4, Stage::PowerUp, "control bit 4 selects a register"),
    (Check::Mode1Mirror, Stage::Started, "MODE1 mirrors the control byte"),
    (Check::ReservedControls, Stage::Started, "reserved control bytes are refused"),
    (Check::AllCallOff, Stage::Started, "a started chip leaves All Call"),
    (Check::OwnAddressInCalls, Stage::Started, "call registers take its own address"),
    (Check::WritesWhileAsleep, Stage::Started, "a sleeping chip takes writes"),
    (Check::PendingReadsBack, Stage::Started, "a write reads back before its STOP"),
    (Check::TimeOutDiscards, Stage::Started, "the time-out discards a write"),
    (Check::NoTimeOut, Stage::Started, "there is no time-out"),
    (Check::RollOver, Stage::Started, "a write rolls over through INPUT"),
];

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Verdict {
    Holds,
    Reads {
        control: u8,
        value: u8,
        expected: u8,
    },
    Accepts {
        control: u8,
    },
    StillOnAllCall,
    Failed(BusError),
    /// The chip has been written since it was powered up.
    NotFresh,
    /// Something that is not listed may be what answers at 0x70.
    CannotTell,
    /// The check is for other parts.
    NotForPart,
}

/// One chip under test.
pub(crate) struct Subject<'a, L, D> {
    pub(crate) bench: &'a mut Bench<L, D>,
    pub(crate) address: u8,
    /// Whether a device that is not listed answers on the bus.
    pub(crate) has_strangers: bool,
}

/// A check ends at the first step that gives another verdict than `Holds`.
type Steps = Result<(), Verdict>;

impl From<BusError> for Verdict {
    fn from(error: BusError) -> Self {
        Self::Failed(error)
    }
}

impl<L: Line, D: Delay> Subject<'_, L, D> {
    pub(crate) async fn run(&mut self, check: Check, model: Option<Model>) -> Verdict {
        let steps = match model {
            Some(model) => self.check_pca963x(check, model).await,
            None => self.check_pca9551(check).await,
        };
        steps.err().unwrap_or(Verdict::Holds)
    }

    async fn check_pca963x(&mut self, check: Check, model: Model) -> Steps {
        let ledout0 = PWM0 + model.channels() + 2;
        let subadr1 = ledout0 + model.channels() / 4;
        match check {
            Check::PowerUpValues => {
                self.require_fresh().await?;
                self.expect(&[MODE2], if model == Model::Pca9632 { 0x01 } else { 0x05 }).await
            }
            Check::ControlBit4 if model == Model::Pca9635 => {
                self.require_fresh().await?;
                self.expect(&[0x1B], ALL_CALL << 1).await
            }
            Check::Mode1Mirror => {
                self.expect(&[MODE1], 0).await?;
                self.expect(&[AUTO_INCREMENT | MODE1], AUTO_INCREMENT).await
            }
            Check::ReservedControls if model.channels() == 4 => {
                for control in [0x0D, 0x0F, 0x20, 0x7C] {
                    match self.bench.write(self.address, &[control]).await {
                        Ok(()) => return Err(Verdict::Accepts { control }),
                        Err(BusError::DataNack) => {}
                        Err(error) => return Err(error.into()),
                    }
                }
                let plain = self.bench.read(self.address, &[MODE2]).await?;
                self.expect(&[0x10 | MODE2], plain).await
            }
            Check::AllCallOff => match self.bench.answers(ALL_CALL).await? {
                false => Ok(()),
                true if self.has_strangers => Err(Verdict::CannotTell),
                true => Err(Verdict::StillOnAllCall),
            },
            Check::OwnAddressInCalls => {
                let own = self.address << 1;
                self.write(&[AUTO_INCREMENT | subadr1, own, own, own, own]).await?;
                self.write(&[MODE1, ALLCALL]).await?;
                let outcome = self.expect(&[subadr1 + 3], own).await;
                outcome.and(self.write(&[MODE1, 0]).await)
            }
            Check::WritesWhileAsleep => {
                self.write(&[MODE1, SLEEP]).await?;
                self.write(&[PWM0, 0x80]).await?;
                let outcome = self.expect(&[PWM0], 0x80).await;
                self.write(&[MODE1, 0]).await?;
                self.bench.wait_millis(2).await;
                outcome
            }
            Check::PendingReadsBack => {
                let outcome = self.expect(&[ledout0, 0x01], 0x01).await;
                outcome.and(self.write(&[ledout0, 0]).await)
            }
            Check::TimeOutDiscards => {
                self.bench.write_with_hold(self.address, &[ledout0, 0x01], 2).await?;
                let outcome = self.expect(&[ledout0], 0).await;
                outcome.and(self.write(&[ledout0, 0]).await)
            }
            _ => Err(Verdict::NotForPart),
        }
    }

    async fn check_pca9551(&mut self, check: Check) -> Steps {
        match check {
            Check::PowerUpValues => {
                if self.bench.read(self.address, &[PSC0]).await? == LEFT_IN_PSC0 {
                    return Err(Verdict::NotFresh);
                }
                self.expect(&[PSC0], 0xFF).await?;
                self.expect(&[PSC0 + 1], 0x80).await?;
                self.expect(&[LS0], ALL_OFF).await
            }
            Check::NoTimeOut => {
                self.bench.write_with_hold(self.address, &[LS0, 0x54], 1).await?;
                let outcome = self.expect(&[LS0], 0x54).await;
                outcome.and(self.write(&[LS0, ALL_OFF]).await)
            }
            Check::RollOver => {
                // LS1 with auto-increment, then INPUT and PSC0
                self.write(&[0x16, ALL_OFF, 0x00, LEFT_IN_PSC0]).await?;
                self.expect(&[PSC0], LEFT_IN_PSC0).await
            }
            _ => Err(Verdict::NotForPart),
        }
    }

    /// A PCA963x powers up asleep and on All Call. Starting it changes that, unless firmware asks for both.
    async fn require_fresh(&mut self) -> Steps {
        let mode1 = self.bench.read(self.address, &[MODE1]).await?;
        if mode1 & 0x1F == SLEEP | ALLCALL { Ok(()) } else { Err(Verdict::NotFresh) }
    }

    async fn write(&mut self, bytes: &[u8]) -> Steps {
        Ok(self.bench.write(self.address, bytes).await?)
    }

    /// Sends a control byte and any data, and compares the byte that is read then.
    async fn expect(&mut self, bytes: &[u8], expected: u8) -> Steps {
        let value = self.bench.read(self.address, bytes).await?;
        let control = bytes.first().copied().unwrap_or_default();
        if value == expected { Ok(()) } else { Err(Verdict::Reads { control, value, expected }) }
    }
}
