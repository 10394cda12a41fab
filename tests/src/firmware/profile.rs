//! Attributes cycles or bytes to functions, to the functions inlined into those, and to source lines.

use std::cmp::Reverse;
use std::collections::BTreeMap;

use addr2line::{FunctionName, Loader, Location};
use anyhow::{Result, anyhow};

use super::Elf;

/// Where the cycles of a run, or the bytes of a firmware, went. Every list has its costliest entry first.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Profile {
    /// The functions that have a symbol.
    pub functions: Vec<Function>,
    /// The source lines.
    pub lines: Vec<Line>,
}

/// One function's share of a profile.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Function {
    /// The demangled name.
    pub name: String,
    /// The file that it is written in, if the debug info names one, as in `baselines/src/lib.rs`.
    pub file: Option<String>,
    /// The line that it is inlined at, if it is, as in `baselines/src/lib.rs:44`.
    pub site: Option<String>,
    /// The cycles or bytes in its own code and in what is inlined into it, but not in what it calls.
    pub cost: u64,
    /// The functions inlined into it.
    pub inlined: Vec<Function>,
}

/// One source line's share of a profile.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Line {
    /// The file and the line, or the function where the debug info names none.
    pub place: String,
    /// The cycles or bytes in every copy of the line, and in what it inlines of the standard library.
    pub cost: u64,
}

/// One level of the inlining at an address.
struct Frame {
    function: String,
    file: Option<String>,
    /// The line that it has reached.
    place: Option<String>,
    in_standard_library: bool,
}

impl Profile {
    /// Groups pairs of an address and its cost.
    pub(super) fn new(elf: &Elf, instructions: &[(u64, u64)]) -> Result<Self> {
        let unreadable = |error| anyhow!("cannot read the debug info of {}: {error}", elf.path().display());
        let debug_info = Loader::new(elf.path()).map_err(unreadable)?;

        let mut functions = Vec::new();
        let mut lines = BTreeMap::new();
        for &(address, cost) in instructions {
            let mut frames = frames_at(&debug_info, address).map_err(unreadable)?;
            // The outermost name comes from the symbols, which also cover code without debug info.
            frames[0].function = elf.name_at(address);
            add(&mut functions, &frames, None, cost);

            let frame = frames.iter().rfind(|frame| !frame.in_standard_library).unwrap_or(&frames[0]);
            *lines.entry(frame.place.as_ref().unwrap_or(&frame.function).clone()).or_default() += cost;
        }

        let mut lines: Vec<_> = lines.into_iter().map(|(place, cost)| Line { place, cost }).collect();
        lines.sort_by_key(|line| Reverse(line.cost));
        Ok(Self { functions, lines })
    }
}

/// The frames at an address, outermost first. There is at least one.
fn frames_at(debug_info: &Loader, address: u64) -> Result<Vec<Frame>, Box<dyn std::error::Error>> {
    let mut frames = Vec::new();
    let mut found = debug_info.find_frames(address)?;
    while let Some(frame) = found.next()? {
        let function = frame.function.as_ref().map(FunctionName::demangle).transpose()?;
        let file = frame.location.as_ref().and_then(|location| location.file);
        frames.push(Frame {
            function: function.unwrap_or_default().into_owned(),
            file: file.map(|file| from_package(file).to_owned()),
            place: frame.location.as_ref().and_then(place),
            in_standard_library: file.is_some_and(|file| file.contains("/library/")),
        });
    }
    if frames.is_empty() {
        frames.push(Frame { function: String::new(), file: None, place: None, in_standard_library: false });
    }
    frames.reverse();
    Ok(frames)
}

/// A location as `file:line`.
fn place(location: &Location) -> Option<String> {
    Some(format!("{}:{}", from_package(location.file?), location.line?))
}

/// A path, cut to start at its package's folder.
fn from_package(file: &str) -> &str {
    &file[file.rfind("/src/").and_then(|src| file[..src].rfind('/')).map_or(0, |slash| slash + 1)..]
}

/// Adds a cost to the function of each frame, and keeps every level in order.
fn add(functions: &mut Vec<Function>, frames: &[Frame], site: Option<&String>, cost: u64) {
    let Some((frame, inner)) = frames.split_first() else { return };
    let is_this = |function: &Function| function.name == frame.function && function.site.as_ref() == site;
    let index = functions.iter().position(is_this).unwrap_or_else(|| {
        let name = frame.function.clone();
        functions.push(Function { name, file: None, site: site.cloned(), cost: 0, inlined: Vec::new() });
        functions.len() - 1
    });
    if functions[index].file.is_none() {
        functions[index].file.clone_from(&frame.file);
    }
    functions[index].cost += cost;
    add(&mut functions[index].inlined, inner, frame.place.as_ref(), cost);
    functions.sort_by_key(|function| Reverse(function.cost));
}
