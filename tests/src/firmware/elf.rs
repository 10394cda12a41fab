//! What a firmware file takes of flash and RAM.

use std::cmp::Reverse;
use std::collections::BTreeMap;
use std::fs;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use anyhow::{Context, Result};
use object::elf::SHF_ALLOC;
use object::{Object, ObjectSection, ObjectSymbol, SectionFlags, SymbolKind};

use super::{Mcu, Profile};

/// Where RAM starts on both boards. Flash lies below it.
const RAM: u64 = 0x2000_0000;

/// A linked firmware.
#[derive(Clone, Debug)]
pub struct Elf {
    path: PathBuf,
    mcu: Mcu,
    flash: u64,
    ram: u64,
    symbols: Arc<[Symbol]>,
}

/// A function, a constant or a static.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Symbol {
    /// The demangled name, without its hash.
    pub name: String,
    /// The address of its first byte.
    pub address: u64,
    /// Its size in bytes.
    pub size: u64,
}

impl Symbol {
    /// Whether it lives in RAM rather than in flash.
    pub fn in_ram(&self) -> bool {
        self.address >= RAM
    }
}

impl Elf {
    /// Reads a firmware file.
    ///
    /// # Errors
    ///
    /// If the file is unreadable or not an object file.
    pub fn load(path: impl Into<PathBuf>) -> Result<Self> {
        let path = path.into();
        let context = || format!("cannot load {}", path.display());
        let bytes = fs::read(&path).with_context(context)?;
        let file = object::File::parse(&*bytes).with_context(context)?;

        let sections = || file.sections().filter(is_on_target);
        let flash = sections().filter_map(|section| section.file_range()).map(|(_, size)| size).sum();
        let ram = sections().filter(|section| section.address() >= RAM).map(|section| section.size()).sum();

        let mut symbols = Vec::new();
        for symbol in file.symbols().filter(|symbol| symbol.size() > 0) {
            if sections().any(|section| Some(section.index()) == symbol.section_index()) {
                let thumb_bit = u64::from(symbol.kind() == SymbolKind::Text);
                symbols.push(Symbol {
                    name: addr2line::demangle_auto(symbol.name()?.into(), None).into_owned(),
                    address: symbol.address() & !thumb_bit,
                    size: symbol.size(),
                });
            }
        }
        symbols.sort_by_key(|symbol| Reverse(symbol.size));

        Ok(Self { path, mcu: Mcu::starting_at(file.entry()), flash, ram, symbols: symbols.into() })
    }

    /// Where the file is.
    pub fn path(&self) -> &Path {
        &self.path
    }

    /// The processor that it was built for.
    pub fn mcu(&self) -> Mcu {
        self.mcu
    }

    /// The bytes in flash: boot loader, vectors, code, constants and the initial values of statics.
    pub fn flash(&self) -> u64 {
        self.flash
    }

    /// The bytes of static RAM, which include the tasks' futures and the log buffer but not the stack.
    pub fn ram(&self) -> u64 {
        self.ram
    }

    /// Everything that takes flash or RAM, largest first. An embassy task's future is in `TASK::POOL`.
    pub fn symbols(&self) -> &[Symbol] {
        &self.symbols
    }

    /// The largest symbol whose name contains `text`.
    pub fn symbol(&self, text: &str) -> Option<&Symbol> {
        self.symbols.iter().find(|symbol| symbol.name.contains(text))
    }

    /// Where the bytes of flash went, as far as they belong to a symbol.
    ///
    /// # Errors
    ///
    /// If the debug info cannot be read.
    pub fn profile(&self) -> Result<Profile> {
        let in_flash = self.symbols.iter().filter(|symbol| !symbol.in_ram());
        let addresses = in_flash.flat_map(|symbol| (symbol.address..symbol.address + symbol.size).step_by(2));
        let halfwords: BTreeMap<_, _> = addresses.map(|address| (address, 2)).collect();
        Profile::new(self, &Vec::from_iter(halfwords))
    }

    /// The name of the symbol that covers an address, or else the address in hexadecimal.
    pub(super) fn name_at(&self, address: u64) -> String {
        self.symbols
            .iter()
            .find(|symbol| (symbol.address..symbol.address + symbol.size).contains(&address))
            .map_or_else(|| format!("{address:#010x}"), |symbol| symbol.name.clone())
    }
}

fn is_on_target(section: &object::Section) -> bool {
    matches!(section.flags(), SectionFlags::Elf { sh_flags } if sh_flags & u64::from(SHF_ALLOC) != 0)
}
