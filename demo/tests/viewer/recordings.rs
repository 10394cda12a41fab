//! `--vcd` against the simulator's own list of transfers, with sigrok as the independent decoder.

use std::io::{self, BufReader, Write};
use std::path::Path;
use std::process::Command;
use std::{env, fs};

use vcd::Value;

use crate::{output_of, viewer};

#[test]
fn sigrok_decodes_the_hardware_bus() {
    let (transfers, stops) = check("hardware", &[]);
    assert!(stops > transfers * 9 / 10, "{stops} STOPs");
}

#[test]
fn sigrok_decodes_the_bit_banged_bus() {
    let (transfers, stops) = check("bit-banged", &["--one-stop"]);
    assert!(stops < transfers / 2, "{stops} STOPs");
}

/// Gives the numbers of transfers and of STOPs.
fn check(folder: &str, arguments: &[&str]) -> (usize, usize) {
    let (mut command, folder) = viewer(folder, &["--seconds", "5", "--vcd", "bus.vcd", "--log", "log"]);
    output_of(command.args(arguments));
    let (vcd, log) = (folder.join("bus.vcd"), fs::read_to_string(folder.join("log")).unwrap());
    let seen: Vec<_> = log.lines().map(|line| line.split_once(' ').unwrap().1).collect();
    let counts = (seen.len(), log.matches("stop").count());
    assert!(seen.len() > 1000 && log.ends_with("stop\n"));
    assert_eq!(starts_and_stops(&vcd), counts);

    if Command::new("sigrok-cli").arg("--version").output().is_ok() {
        let decoded = decode(&vcd);
        for (index, (decoded, seen)) in decoded.iter().zip(&seen).enumerate() {
            assert_eq!(decoded, seen, "transfer {index}");
        }
        assert_eq!(decoded.len(), seen.len());
    } else {
        assert!(env::var_os("PCA_LED_REQUIRE_SIGROK").is_none(), "sigrok-cli is required, and missing");
        // Not `eprintln!`, which the test harness would swallow.
        io::stderr().write_all(b"sigrok-cli is missing: only the STARTs and STOPs were checked\n").unwrap();
    }
    counts
}

/// How often SDA falls and rises while SCL is high.
fn starts_and_stops(vcd: &Path) -> (usize, usize) {
    let mut parser = vcd::Parser::new(BufReader::new(fs::File::open(vcd).unwrap()));
    let header = parser.parse_header().unwrap();
    let [scl, sda] = ["scl", "sda"].map(|name| header.find_var(&["i2c", name]).unwrap().code);
    let (mut clock, mut data, mut starts, mut stops) = (Value::V1, Value::V1, 0, 0);
    for command in parser {
        match command.unwrap() {
            vcd::Command::ChangeScalar(line, value) if line == scl => clock = value,
            vcd::Command::ChangeScalar(line, value) if line == sda && value != data => {
                data = value;
                starts += usize::from((clock, data) == (Value::V1, Value::V0));
                stops += usize::from((clock, data) == (Value::V1, Value::V1));
            }
            _ => {}
        }
    }
    (starts, stops)
}

/// The transfers that sigrok finds, written as `--log` does.
fn decode(vcd: &Path) -> Vec<String> {
    let mut sigrok = Command::new("sigrok-cli");
    sigrok.arg("-i").arg(vcd).args(["-P", "i2c:scl=scl:sda=sda", "-A", "i2c=addr-data"]);
    let mut transfers = Vec::<String>::new();
    for line in output_of(&mut sigrok).lines() {
        match line.split_whitespace().skip(1).collect::<Vec<_>>()[..] {
            ["Address", direction, address] => {
                transfers.push(format!("{} {address}", direction.trim_end_matches(':')));
            }
            ["Data", _, byte] => transfers.last_mut().unwrap().extend([" ", byte]),
            ["Stop"] => transfers.last_mut().unwrap().push_str(" stop"),
            _ => {}
        }
    }
    transfers
}
