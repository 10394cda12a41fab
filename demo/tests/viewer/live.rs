//! The live view and its keys, through a pseudo-terminal.

use rustix::process::Signal;
use vt100::Color;

use crate::terminal::{Terminal, first_light};

const UP: &str = "\x1b[A";
const DOWN: &str = "\x1b[B";
const RIGHT: &str = "\x1b[C";
const LEFT: &str = "\x1b[D";
/// How the view draws an LED that is off.
const DARK: [u8; 3] = [28; 3];
const BUSES: [&[&str]; 2] = [&["--scene", "rainbow"], &["--scene", "rainbow", "--one-stop"]];

/// The rainbow's strongest part is always full, so this tells how bright it is shown.
#[track_caller]
fn wait_for_level(terminal: &mut Terminal, levels: std::ops::RangeInclusive<u8>) {
    let what = format!("a level in {levels:?}");
    terminal.wait_until(&what, |screen| levels.contains(first_light(screen).iter().max().unwrap()));
}

#[track_caller]
fn wait_for_movement(terminal: &mut Terminal) {
    let before = first_light(terminal.screen());
    terminal.wait_until("another colour", |screen| first_light(screen) != before);
}

#[track_caller]
fn assert_still(terminal: &mut Terminal) {
    let (before, mut pictures) = (first_light(terminal.screen()), 0..12);
    terminal.wait_until("a dozen pictures", |screen| {
        assert_eq!(first_light(screen), before);
        pictures.next().is_none()
    });
}

#[test]
fn every_way_out_gives_the_terminal_back() {
    let keys = ["q", "\x1b", "\x03"].map(|key| (&[][..], key, None, 0));
    let signals =
        [(Signal::INT, 130), (Signal::TERM, 143)].map(|(signal, code)| (&[][..], "", Some(signal), code));
    let others = [(&[][..], " \x03", None, 0), (&[], "j\x03", None, 0), (&["--seconds", "1.5"], "", None, 0)];
    for (arguments, keys, signal, code) in keys.into_iter().chain(signals).chain(others) {
        let mut terminal = Terminal::open(arguments);
        assert!(terminal.screen().alternate_screen() && terminal.screen().hide_cursor());
        assert!(!arguments.is_empty() || !terminal.has_its_first_modes());
        terminal.press(keys);
        if let Some(signal) = signal {
            terminal.signal(signal);
        }

        assert_eq!(terminal.wait_for_exit().code(), Some(code), "{keys:?} {signal:?}");
        let screen = terminal.screen();
        assert!(terminal.has_its_first_modes() && !screen.alternate_screen() && !screen.hide_cursor());
        assert_eq!([screen.fgcolor(), screen.bgcolor()], [Color::Default; 2]);
        assert!(screen.contents().starts_with("Played ") && screen.contents().contains("\nMisuse: none"));
    }
}

#[test]
fn space_stops_the_light_and_lets_it_go_on() {
    let mut terminal = Terminal::open(BUSES[0]);
    wait_for_level(&mut terminal, 250..=255);
    terminal.press(" ");
    terminal.wait_for("paused");
    assert_still(&mut terminal);
    terminal.press(" ");
    wait_for_movement(&mut terminal);
    assert!(!terminal.screen().contents().contains("paused"));
}

#[test]
fn the_arrows_step_through_the_scenes_both_ways() {
    let mut terminal = Terminal::open(BUSES[0]);
    terminal.press(LEFT);
    terminal.wait_for("pca-led  Hands off");
    terminal.wait_until("a red blink", |screen| first_light(screen) == [255, 0, 0]);
    terminal.press(&RIGHT.repeat(4));
    terminal.wait_for("pca-led  Sunrise");
    terminal.wait_until("the night", |screen| first_light(screen) == DARK);
    terminal.press("q");
    terminal.wait_for("Scenes: Rainbow, Hands off, ");
}

#[test]
fn the_arrows_dim_to_dark_and_back() {
    let mut terminal = Terminal::open(BUSES[0]);
    wait_for_level(&mut terminal, 250..=255);
    terminal.press(&DOWN.repeat(2));
    terminal.wait_for(" 60 %");
    // L* 60 is 145 in sRGB.
    wait_for_level(&mut terminal, 140..=150);
    terminal.press("-----");
    terminal.wait_until("the dark", |screen| first_light(screen) == DARK);
    assert_still(&mut terminal);
    terminal.press(&UP.repeat(7));
    wait_for_level(&mut terminal, 250..=255);
}

#[test]
fn an_unplugged_chip_keeps_its_light_and_heals() {
    for arguments in BUSES {
        let mut terminal = Terminal::open(arguments);
        wait_for_level(&mut terminal, 250..=255);
        terminal.press("u");
        terminal.wait_for("PCA9635 Missing");
        assert_still(&mut terminal);
        assert_ne!(first_light(terminal.screen()), DARK);
        terminal.press("u5u");
        terminal.wait_for("PCA9551 Missing");
        terminal.press("u");
        terminal.wait_for_all("Online");
        wait_for_movement(&mut terminal);
    }
}

#[test]
fn a_chip_without_power_is_dark_and_heals() {
    for arguments in BUSES {
        let mut terminal = Terminal::open(arguments);
        terminal.press("p");
        terminal.wait_for("PCA9635 Missing");
        assert!(terminal.screen().contents().contains("no power"));
        assert_eq!(first_light(terminal.screen()), DARK);
        terminal.press("p");
        terminal.wait_for_all("Online");
        wait_for_level(&mut terminal, 250..=255);
    }
}

#[test]
fn a_jammed_bus_heals_once_it_is_let_go() {
    for arguments in BUSES {
        let mut terminal = Terminal::open(arguments);
        terminal.press("j");
        terminal.wait_for_all("BusStuck");
        assert_still(&mut terminal);
        terminal.press("j");
        terminal.wait_for_all("Online");
        wait_for_movement(&mut terminal);
        terminal.press("q");
        terminal.wait_for("Misuse: none");
    }
}

#[test]
fn the_controller_frees_a_stuck_sda_unaided() {
    let mut terminal = Terminal::open(BUSES[0]);
    terminal.press("4s");
    terminal.wait_for("BusStuck");
    terminal.wait_for_all("Online");
    wait_for_movement(&mut terminal);
}

#[test]
fn a_small_terminal_shows_health_too_and_any_size_will_do() {
    let mut terminal = Terminal::open(BUSES[0]);
    terminal.resize(50, 8);
    terminal.press("3u");
    terminal.wait_until("the short page", |screen| {
        screen.rows(0, 50).any(|row| row.starts_with("▸PCA9632") && row.contains("Missing   unplugged"))
    });
    terminal.resize(2, 2);
    terminal.wait_until("two letters", |screen| screen.contents().starts_with("Ra"));
    terminal.resize(120, 40);
    terminal.wait_for("PCA9632 Missing");
}
