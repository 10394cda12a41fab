//! Flags, errors and the summary.

use std::{fs, io};

use pca_led_demo::SCENES;
use pca_led_demo::board::FIXTURES;

use crate::{output_of, viewer};

#[test]
fn help_names_every_flag_and_version_the_package() {
    let help = output_of(&mut viewer("help", &["--help"]).0);
    for flag in ["--scene", "--seconds", "--vcd", "--svg", "--log", "--one-stop", "--version"] {
        assert!(help.contains(flag), "{help}");
    }
    let version = output_of(&mut viewer("help", &["--version"]).0);
    assert_eq!(version.trim(), concat!("pca-led-demo ", env!("CARGO_PKG_VERSION")));
}

#[test]
fn a_pipe_gets_one_round_and_a_plain_summary() {
    for arguments in [&[][..], &["--one-stop"]] {
        let summary = output_of(&mut viewer("plain", arguments).0);
        assert!(summary.starts_with("Played 48.000 s") && summary.contains("Misuse: none"), "{summary}");
        assert!(SCENES.iter().all(|scene| summary.contains(scene.name)), "{summary}");
        assert!(summary.is_ascii() && !summary.contains('\x1b'), "{summary}");
    }
}

#[test]
fn one_scene_plays_alone_and_once() {
    for scene in SCENES {
        let summary = output_of(&mut viewer("scene", &["--scene", scene.name]).0);
        let played = format!("Played {:.3} s", scene.length.as_millis() as f64 / 1000.0);
        assert!(summary.starts_with(&played) && summary.contains("Misuse: none"), "{summary}");
        assert!(summary.contains(&format!("\nScenes: {}\n", scene.name)), "{summary}");
    }
}

#[test]
fn a_longer_run_repeats_the_scene() {
    let (mut command, folder) =
        viewer("repeat", &["--scene", "hands-off", "--seconds", "14", "--log", "log"]);
    assert!(output_of(&mut command).contains("\nScenes: Hands off\n"));
    // The scene writes as it starts, and then not until it fades out after 4 of its 5 s.
    let log = fs::read_to_string(folder.join("log")).unwrap();
    let writes = log.lines().filter(|line| line.contains("write 15") && line.ends_with("stop"));
    let mut seconds: Vec<_> = writes.map(|line| line.split_once('.').unwrap().0).collect();
    seconds.dedup();
    assert_eq!(seconds, ["0", "4", "5", "9", "10"]);
}

#[test]
fn a_wrong_scene_gets_a_list_of_names_that_work() {
    let output = viewer("names", &["--scene", "disco"]).0.output().unwrap();
    let error = String::from_utf8(output.stderr).unwrap();
    let list = error.split_once("the scenes are ").unwrap().1.split_once(" (").unwrap().0;
    let names: Vec<_> = list.split(", ").collect();
    assert_eq!((output.status.code(), names.len()), (Some(2), SCENES.len()), "{error}");
    for (name, scene) in names.iter().zip(SCENES) {
        assert!(
            output_of(&mut viewer("names", &["--scene", name, "--seconds", "0.1"]).0).contains(scene.name)
        );
    }
}

#[test]
fn the_summary_counts_what_was_on_the_wire_whether_recorded_or_not() {
    let (mut command, folder) = viewer("counts", &["--seconds", "3.3"]);
    let summary = output_of(&mut command);
    assert_eq!(output_of(command.args(["--log", "log"])), format!("{summary}Wrote log\n"));

    let log = fs::read_to_string(folder.join("log")).unwrap();
    let bytes = log.split_whitespace().filter(|word| word.len() == 2).count();
    assert!(summary.contains(&format!("Bus: {bytes} bytes")), "{summary}");
    let writes = log.lines().filter(|line| line.contains("write 15") && line.ends_with("stop")).count();
    let row = summary.lines().find(|line| line.starts_with("PCA9635")).unwrap();
    assert_eq!(row.split_whitespace().nth(2), Some(&*writes.to_string()));
}

#[test]
fn a_mistake_gets_one_line_that_names_it() {
    // A run of this length would never end, so the file is checked first.
    let endless = |flag, path| vec!["--seconds", "1e9", flag, path];
    let bad_values = ["soon", "0", "-1", "NaN", "inf", "1e30"].map(|value| (vec!["--seconds", value], value));
    let others = [
        (vec!["--frobnicate"], "--frobnicate"),
        (vec!["--second", "1"], "--second"),
        (vec!["stray"], "stray"),
        (vec!["--vcd"], "--vcd"),
        (vec!["--scene", "disco"], "disco"),
        (endless("--vcd", "missing/bus.vcd"), "missing/bus.vcd"),
        (endless("--svg", "."), "'.'"),
        (endless("--log", "missing/two\nlines"), "lines"),
        (vec!["--vcd", "same", "--svg", "./same"], "same"),
    ];
    for (arguments, culprit) in bad_values.into_iter().chain(others) {
        let output = viewer("mistakes", &arguments).0.output().unwrap();
        let error = String::from_utf8(output.stderr).unwrap();
        assert!(!output.status.success() && output.stdout.is_empty(), "{arguments:?}");
        assert!(error.lines().count() == 1 && error.starts_with("error: "), "{error}");
        assert!(error.contains(culprit), "{error}");
    }
}

#[test]
fn an_old_file_survives_a_refusal_and_is_replaced_by_a_run() {
    let (mut command, folder) = viewer("old", &["--seconds", "2", "--svg", "show.svg", "--log", "logs/log"]);
    let (path, old) = (folder.join("show.svg"), "old ".repeat(500_000));
    fs::write(&path, &old).unwrap();
    assert!(!command.output().unwrap().status.success());
    assert!(fs::read_to_string(&path).unwrap() == old);

    fs::create_dir(folder.join("logs")).unwrap();
    output_of(&mut command);
    let svg = fs::read_to_string(&path).unwrap();
    assert!(svg.starts_with("<svg") && svg.trim_end().ends_with("</svg>"));
    assert!(FIXTURES.iter().all(|fixture| svg.contains(fixture.name)));
}

#[test]
fn a_closed_pipe_is_no_error() {
    let (reader, writer) = io::pipe().unwrap();
    drop(reader);
    let (mut command, folder) = viewer("closed", &["--seconds", "1", "--log", "log"]);
    output_of(command.stdout(writer));
    assert!(fs::read_to_string(folder.join("log")).unwrap().ends_with("stop\n"));
}

#[test]
fn a_long_run_records_its_start_and_says_so() {
    let (mut command, folder) = viewer("long", &["--seconds", "305", "--log", "log"]);
    assert!(output_of(&mut command).ends_with("Wrote log (the first 300 s)\n"));
    let log = fs::read_to_string(folder.join("log")).unwrap();
    assert!(log.starts_with("0.0") && log.lines().last().unwrap().starts_with("299.9"));
}

#[cfg(unix)]
#[test]
fn a_signal_ends_the_run_and_the_files_are_written() {
    use std::process::{Command, Stdio};

    for (signal, status) in [("INT", 130), ("TERM", 143)] {
        let (mut command, folder) = viewer("signal", &["--seconds", "1e9", "--vcd", "bus.vcd"]);
        let mut child = command.stdout(Stdio::null()).spawn().unwrap();
        // The handlers are in place before the file is made.
        while !folder.join("bus.vcd").exists() {
            assert_eq!(child.try_wait().unwrap(), None);
            std::thread::yield_now();
        }
        output_of(Command::new("sh").args(["-c", &format!("kill -{signal} {}", child.id())]));
        assert_eq!(child.wait().unwrap().code(), Some(status));
        assert!(fs::read_to_string(folder.join("bus.vcd")).unwrap().contains("$enddefinitions"));
    }
}
