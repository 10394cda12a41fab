//! Makes the project of docs/getting-started.md from the page's own text, outside the checkout, and judges its light.
//!
//! ```sh
//! cargo test -p pca-led-tests --features firmware --test getting_started
//! ```

use std::collections::BTreeMap;
use std::fs;
use std::path::Path;
use std::process::Command;
use std::time::Duration;

use anyhow::{Context, Result, ensure};
use pca_led_sim::Model;
use pca_led_tests::firmware::{self, Board, Elf};
use tempfile::TempDir;

const PAGE: &str = include_str!("../docs/getting-started.md");

/// One of the page's two ways.
struct Route {
    /// The heading of the board's own section. The other's is skipped.
    heading: &'static str,
    target: &'static str,
    /// The package whose lock file and built dependencies it shares.
    examples: &'static str,
}

const PICO: Route =
    Route { heading: "On the Pico", target: "thumbv6m-none-eabi", examples: "examples-rp2040" };
const NUCLEO: Route =
    Route { heading: "On the Nucleo", target: "thumbv7em-none-eabihf", examples: "examples-stm32" };

fn checkout() -> &'static Path {
    Path::new(env!("CARGO_MANIFEST_DIR")).parent().unwrap()
}

/// The text of each file that the page has a reader write, by its path.
fn files(route: &Route) -> Result<BTreeMap<&'static str, String>> {
    let is_on_route = |section: &&str| !section.starts_with("On the ") || section.starts_with(route.heading);
    let blocks =
        PAGE.split("\n## ").filter(is_on_route).flat_map(|text| text.split("```").skip(1).step_by(2));
    let mut files = BTreeMap::<_, String>::new();
    for block in blocks.filter(|block| !block.starts_with("sh")) {
        let (_language, code) = block.split_once('\n').context("a block is empty")?;
        let path = code.split_whitespace().nth(1).context("a block does not name its file")?;
        files.entry(path).or_default().push_str(code);
    }
    Ok(files)
}

fn project(route: &Route) -> Result<TempDir> {
    let folder = TempDir::new()?;
    let clone = format!("\"{}/", checkout().display()).replace('\\', "/");
    for (path, text) in files(route)? {
        let path = folder.path().join(path);
        fs::create_dir_all(path.parent().unwrap())?;
        fs::write(path, text.replace("\"../pca-led/", &clone))?;
    }
    fs::copy(checkout().join(route.examples).join("Cargo.lock"), folder.path().join("Cargo.lock"))?;
    Ok(folder)
}

/// Runs cargo in the project, and gives what it printed. Cargo has to succeed, with no warning.
fn run(mut cargo: Command, project: &TempDir, target_dir: &Path) -> Result<String> {
    // These would override the project's linker scripts and its log level.
    for variable in ["RUSTFLAGS", "CARGO_ENCODED_RUSTFLAGS", "DEFMT_LOG"] {
        cargo.env_remove(variable);
    }
    let output = cargo.current_dir(project).env("CARGO_TARGET_DIR", target_dir).output()?;
    let messages = String::from_utf8_lossy(&output.stderr);
    let printed = String::from_utf8_lossy(&output.stdout);
    ensure!(output.status.success() && !messages.contains("warning: `lamp`"), "{messages}{printed}");
    Ok(printed.into())
}

fn follow(route: &Route) -> Result<()> {
    let project = project(route)?;

    let line =
        PAGE.lines().find_map(|line| line.strip_prefix("cargo test ")).context("the page has no test")?;
    let mut test = Command::new(env!("CARGO"));
    test.arg("test").args(line.split_whitespace());
    let printed = run(test, &project, &Path::new(env!("CARGO_TARGET_TMPDIR")).join("getting-started"))?;
    assert!(printed.contains("test result: ok. 1 passed"), "{printed}");

    let target_dir = checkout().join(route.examples).join("target");
    let mut build = Command::new(checkout().join(".ci/cross-cargo"));
    build.args(["build", "--release"]);
    run(build, &project, &target_dir)?;

    let elf = Elf::load(target_dir.join(route.target).join("release/lamp"))?;
    let board = Board::new([(Model::Pca9633, 0x62)]);
    let start = pca_led_sim::clock::now();
    let log = firmware::run(&elf, &board.bus, Duration::from_millis(4100))?.log()?;
    assert_eq!(log, ["INFO LED chip 0x62: Online"]);
    assert_eq!(board.bus.misuse(), []);
    // Half-way through the fade the level is L* 50, which is 18 % of the light.
    for (millis, wanted) in [(500, 0.18), (1500, 1.0), (3000, 0.0), (4000, 1.0)] {
        let light = board.chips[0].light_at(0, start + Duration::from_millis(millis));
        assert!((light - wanted).abs() < 0.02, "{light} at {millis} ms");
    }
    Ok(())
}

/// By turns, because both build the host's test in one folder and under one name.
#[test]
fn the_page_leads_to_a_lit_led_on_both_boards_and_on_the_host() -> Result<()> {
    [PICO, NUCLEO].iter().try_for_each(|route| follow(route).context(route.heading))
}
