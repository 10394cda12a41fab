//! What the lines show, and who answers on them.

use core::fmt::{self, Arguments};
use core::mem;

use pca_led::address::ALL_CALL;
use pca_led::bit_bang::free_bus;
use pca_led::pca963x::Wiring;

use crate::bench::{Bench, BusError, Delay, Line};
use crate::list::{self, PARTS};

const SCL_LOW: &str =
    "SCL is stuck low. Look for a short to ground, a missing pull-up or a chip without supply.";
const SDA_LOW: &str =
    "SDA is stuck low, and 18 clocks did not free it. Look for a short to ground or a missing pull-up.";
const JOINED: &str = "SDA follows SCL. Look for a short between them.";
const SWAPPED: &str = "Nothing answers, but something does with SDA and SCL swapped. Swap the two wires.";
const SILENT: &str = "Nothing answers. Check the chips' supply and ground, and that both wires reach them.";

/// The addresses that answer.
#[derive(Clone, Copy, Default)]
pub(crate) struct Answers(u128);

impl Answers {
    pub(crate) fn has(self, address: u8) -> bool {
        self.0 >> address & 1 == 1
    }

    pub(crate) fn iter(self) -> impl Iterator<Item = u8> {
        (0..0x80).filter(move |&address| self.has(address))
    }
}

/// Reports who answers. If nobody can, it names the likely cause and gives `None`.
pub(crate) async fn survey(
    bench: &mut Bench<impl Line, impl Delay>,
    say: &mut impl FnMut(Arguments<'_>),
) -> Option<Answers> {
    let cause = match check_lines(bench, say).await {
        Err(cause) => cause,
        Ok(()) => match scan(bench).await {
            Ok(Answers(0)) if answers_when_swapped(bench).await => SWAPPED,
            Ok(Answers(0)) => SILENT,
            Ok(answers) => {
                answers.iter().for_each(|address| say(format_args!("{}", Candidates(address))));
                return Some(answers);
            }
            Err(error) => {
                say(format_args!("The scan has failed: {error}."));
                "Look for a loose wire, weak pull-ups or another controller on the bus."
            }
        },
    };
    say(format_args!("{cause}"));
    None
}

async fn check_lines(
    bench: &mut Bench<impl Line, impl Delay>,
    say: &mut impl FnMut(Arguments<'_>),
) -> Result<(), &'static str> {
    // The chips' power-on reset, and the rise of both lines
    bench.wait_millis(10).await;
    let was_low = bench.sda.is_low() == Ok(true);

    let Ok(()) = bench.scl.set_low();
    bench.wait_millis(1).await;
    let follows = !was_low && bench.sda.is_low() == Ok(true);
    let Ok(()) = bench.scl.set_high();
    bench.wait_millis(1).await;
    if follows && bench.sda.is_high() == Ok(true) {
        return Err(JOINED);
    }

    let freed = free_bus(&mut bench.scl, &mut bench.sda, &mut bench.delay);
    freed.map_err(|error| if error == BusError::SclStuck { SCL_LOW } else { SDA_LOW })?;
    if was_low {
        say(format_args!("SDA was low, and is free now. A reset in the middle of a transfer does that."));
    }
    Ok(())
}

async fn scan(bench: &mut Bench<impl Line, impl Delay>) -> Result<Answers, BusError> {
    let mut answers = Answers::default();
    // The reserved addresses too, because seven address pins can select them.
    for address in 0..0x80 {
        answers.0 |= u128::from(bench.answers(address).await?) << address;
    }
    Ok(answers)
}

async fn answers_when_swapped(bench: &mut Bench<impl Line, impl Delay>) -> bool {
    mem::swap(&mut bench.scl, &mut bench.sda);
    // To a chip on swapped wires, the first scan was noise, which may have left it in a transfer.
    _ = free_bus(&mut bench.scl, &mut bench.sda, &mut bench.delay);
    let answers = scan(bench).await;
    mem::swap(&mut bench.scl, &mut bench.sda);
    answers.is_ok_and(|answers| answers.0 != 0)
}

/// The parts that can have an address. None has an ID register that would tell more.
struct Candidates(u8);

impl fmt::Display for Candidates {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let address = self.0;
        write!(f, "{address:#04x} answers: ")?;
        if address == ALL_CALL {
            f.write_str("the All Call of a PCA963x that has not been started, ")?;
        }
        for (name, model) in PARTS {
            if list::make(model, address, Wiring::Direct).is_ok() {
                write!(f, "{name}, ")?;
            }
        }
        f.write_str("or another device")
    }
}
