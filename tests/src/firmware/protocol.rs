//! The lines that an emulator sends, as `tests/emulator/README.md` describes them.

use std::str::FromStr;
use std::time::Duration;

use anyhow::{Context, Result, bail};

use super::Peaks;

/// What the processor does on the bus.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Event {
    Start,
    Write(u8),
    Read { ack: bool },
    Stop,
    Release,
    Scl { released: bool },
    Sda { released: bool },
    Sense,
}

/// One line from the emulator.
#[derive(Debug, PartialEq, Eq)]
pub(super) enum Message {
    Bus(Event),
    Mark { cycles: u64 },
    Log(Vec<u8>),
    Memory(Vec<u8>),
    Profile { address: u64, cycles: u64 },
    Peaks(Peaks),
    Paused,
    Fault { address: u64, reason: String },
}

/// Splits a line into the time since reset and its message.
pub(super) fn parse(line: &str) -> Result<(Duration, Message)> {
    let mut words = line.split_ascii_whitespace();
    let words = &mut words;
    let time = Duration::from_nanos(number(words)?);
    let message = match words.next().unwrap_or_default() {
        "start" => Message::Bus(Event::Start),
        "write" => Message::Bus(Event::Write(number(words)?)),
        "read" => Message::Bus(Event::Read { ack: number::<u8>(words)? != 0 }),
        "stop" => Message::Bus(Event::Stop),
        "release" => Message::Bus(Event::Release),
        "scl" => Message::Bus(Event::Scl { released: number::<u8>(words)? != 0 }),
        "sda" => Message::Bus(Event::Sda { released: number::<u8>(words)? != 0 }),
        "sense" => Message::Bus(Event::Sense),
        "mark" => Message::Mark { cycles: number(words)? },
        "log" => Message::Log(words.map(str::parse).collect::<Result<_, _>>()?),
        "memory" => Message::Memory(words.map(str::parse).collect::<Result<_, _>>()?),
        "profile" => Message::Profile { address: number(words)?, cycles: number(words)? },
        "peaks" => Message::Peaks(Peaks { masked_cycles: number(words)?, stack_bytes: number(words)? }),
        "paused" => Message::Paused,
        "fault" => Message::Fault { address: number(words)?, reason: words.collect::<Vec<_>>().join(" ") },
        other => bail!("unknown message {other:?}"),
    };
    Ok((time, message))
}

fn number<'a, T: FromStr>(words: &mut impl Iterator<Item = &'a str>) -> Result<T> {
    words.next().and_then(|word| word.parse().ok()).context("expected a number")
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_line_gives_its_time_and_its_arguments() {
        assert_eq!(
            parse("2500 write 42\n").unwrap(),
            (Duration::from_nanos(2500), Message::Bus(Event::Write(42)))
        );
        assert_eq!(parse("0 log 1 0 255").unwrap().1, Message::Log(vec![1, 0, 255]));
        assert_eq!(
            parse("0 fault 7 a panic").unwrap().1,
            Message::Fault { address: 7, reason: "a panic".into() }
        );
    }

    #[test]
    fn a_malformed_line_is_an_error() {
        for line in ["", "start", "0", "0 jump", "0 write", "0 write 256"] {
            assert!(parse(line).is_err(), "{line:?}");
        }
    }
}
