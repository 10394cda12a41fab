//! The user's list of chips.

use core::fmt;

use heapless::Vec;
use pca_led::pca963x::{Model, Wiring};
use pca_led::{AnyChip, Invalid, Pca963x, Pca9551};

/// As many as make a table that fits a terminal.
pub(crate) const MOST_CHIPS: usize = 8;

/// Each part by its name. The PCA9551 has no [`Model`].
pub(crate) const PARTS: [(&str, Option<Model>); 5] = [
    ("PCA9632", Some(Model::Pca9632)),
    ("PCA9633", Some(Model::Pca9633)),
    ("PCA9634", Some(Model::Pca9634)),
    ("PCA9635", Some(Model::Pca9635)),
    ("PCA9551", None),
];

const WIRINGS: [(&str, Wiring); 4] = [
    ("direct", Wiring::Direct),
    ("zener", Wiring::Zener),
    ("ntype", Wiring::NType),
    ("ptype", Wiring::PType),
];

/// A chip that may be written to.
pub(crate) struct Listed {
    name: &'static str,
    pub(crate) model: Option<Model>,
    pub(crate) address: u8,
    pub(crate) chip: AnyChip,
}

impl fmt::Display for Listed {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}@{:#04x}", self.name, self.address)
    }
}

/// An entry of the list, and what is wrong with it.
pub(crate) struct BadEntry<'a>(&'a str, Problem);

enum Problem {
    Form,
    Part,
    Wiring,
    Address(Invalid),
    Twice,
    TooMany,
}

impl fmt::Display for BadEntry<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "Cannot use \"{}\" in the list of chips: ", self.0)?;
        match self.1 {
            Problem::Form => f.write_str("write a part and its 7-bit address, as in PCA9633@0x62"),
            Problem::Part => f.write_str("the parts are PCA9632, PCA9633, PCA9634, PCA9635 and PCA9551"),
            Problem::Wiring => {
                f.write_str("a PCA963x can be direct, zener, ntype or ptype, and a PCA9551 direct")
            }
            Problem::Address(invalid) => write!(f, "{invalid}"),
            Problem::Twice => f.write_str("its address is listed already"),
            Problem::TooMany => write!(f, "the limit is {MOST_CHIPS} chips at a time"),
        }
    }
}

/// The driver's chip, if the part can have this address.
pub(crate) fn make(model: Option<Model>, address: u8, wiring: Wiring) -> Result<AnyChip, Invalid> {
    match model {
        Some(model) => Pca963x::new(model, address, wiring).map(AnyChip::from),
        None => Pca9551::new(address).map(AnyChip::from),
    }
}

pub(crate) fn parse(list: &str) -> Result<Vec<Listed, MOST_CHIPS>, BadEntry<'_>> {
    let mut chips = Vec::<Listed, MOST_CHIPS>::new();
    for entry in list.split([',', ' ']).filter(|entry| !entry.is_empty()) {
        let chip = parse_entry(entry).map_err(|problem| BadEntry(entry, problem))?;
        if chips.iter().any(|other| other.address == chip.address) {
            return Err(BadEntry(entry, Problem::Twice));
        }
        chips.push(chip).map_err(|_| BadEntry(entry, Problem::TooMany))?;
    }
    Ok(chips)
}

fn parse_entry(entry: &str) -> Result<Listed, Problem> {
    let (chip, wiring) = entry.split_once(':').unwrap_or((entry, "direct"));
    let (part, digits) = chip.split_once("@0x").ok_or(Problem::Form)?;
    let address = u8::from_str_radix(digits, 16).map_err(|_| Problem::Form)?;
    let (name, model) = look_up(&PARTS, part).ok_or(Problem::Part)?;
    let (_, wiring) = look_up(&WIRINGS, wiring).ok_or(Problem::Wiring)?;
    if model.is_none() && wiring != Wiring::Direct {
        return Err(Problem::Wiring);
    }
    Ok(Listed { name, model, address, chip: make(model, address, wiring).map_err(Problem::Address)? })
}

fn look_up<T: Copy>(table: &[(&'static str, T)], name: &str) -> Option<(&'static str, T)> {
    table.iter().copied().find(|(known, _)| known.eq_ignore_ascii_case(name))
}
