//! Attributes cycles to functions, and to the functions inlined into those.

use std::cmp::Reverse;

use addr2line::Loader;
use anyhow::{Result, anyhow};

use super::Elf;

/// One function's share of a profile.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Function {
    /// The demangled name.
    pub name: String,
    /// The cycles in its own code and in what is inlined into it, but not in what it calls.
    pub cycles: u64,
    /// The functions inlined into it, costliest first.
    pub inlined: Vec<Function>,
}

/// Groups pairs of an address and its cycles by function.
pub(super) fn attribute(elf: &Elf, instructions: &[(u64, u64)]) -> Result<Vec<Function>> {
    let unreadable = |error| anyhow!("cannot read the debug info of {}: {error}", elf.path().display());
    let debug_info = Loader::new(elf.path()).map_err(unreadable)?;

    let mut functions = Vec::new();
    for &(address, cycles) in instructions {
        let mut names = Vec::new();
        let mut frames = debug_info.find_frames(address).map_err(unreadable)?;
        while let Some(frame) = frames.next()? {
            if let Some(function) = frame.function {
                names.push(function.demangle()?.into_owned());
            }
        }
        // The outermost name comes from the symbols, which also cover code without debug info.
        names.pop();
        names.push(elf.name_at(address));
        add(&mut functions, names.into_iter().rev(), cycles);
    }
    Ok(functions)
}

/// Adds cycles to each function along a path, outermost first, and keeps every level in order.
fn add(functions: &mut Vec<Function>, mut path: impl Iterator<Item = String>, cycles: u64) {
    let Some(name) = path.next() else { return };
    let index = functions.iter().position(|function| function.name == name).unwrap_or_else(|| {
        functions.push(Function { name, cycles: 0, inlined: Vec::new() });
        functions.len() - 1
    });
    functions[index].cycles += cycles;
    add(&mut functions[index].inlined, path, cycles);
    functions.sort_by_key(|function| Reverse(function.cycles));
}
