//! Turns defmt frames into text.

use std::fs;

use anyhow::{Context, Result};
use defmt_decoder::{DecodeError, Table};

use super::Elf;

/// The lines in a stream of frames. A frame that is cut off at either end is skipped.
pub(super) fn decode(elf: &Elf, frames: &[u8]) -> Result<Vec<String>> {
    let table = Table::parse(&fs::read(elf.path())?)?.context("the firmware has no defmt table")?;
    let mut decoder = table.new_stream_decoder();
    decoder.received(frames);

    let mut lines = Vec::new();
    loop {
        match decoder.decode() {
            Ok(frame) => lines.push(frame.display(false).to_string()),
            Err(DecodeError::Malformed) if table.encoding().can_recover() => {}
            Err(_) => return Ok(lines),
        }
    }
}
