//! A pseudo-terminal with the viewer on it, and the screen that a user would see.

use std::io::{Read, Write};
use std::process::{Child, ExitStatus};
use std::sync::Arc;
use std::sync::mpsc::{self, Receiver, RecvTimeoutError};
use std::thread;
use std::time::{Duration, Instant};

use pty_process::Size;
use pty_process::blocking::{Command, Pty};
use rustix::process::{Pid, Signal, kill_process};
use rustix::termios::{LocalModes, tcgetattr};
use vt100::{Color, Parser, Screen};

/// Only a failing test waits this long.
const PATIENCE: Duration = Duration::from_secs(30);
/// What the viewer ends each picture with.
const END_OF_UPDATE: &[u8] = b"\x1b[?2026l";

pub(crate) struct Terminal {
    pty: Arc<Pty>,
    viewer: Child,
    /// A whole picture at a time, and then what is left.
    output: Receiver<Vec<u8>>,
    parser: Parser,
    modes_at_first: LocalModes,
}

impl Terminal {
    /// Starts the viewer on 80 by 24 characters, and waits until its chips are online.
    pub(crate) fn open(arguments: &[&str]) -> Self {
        let (pty, pts) = pty_process::blocking::open().unwrap();
        pty.resize(Size::new(24, 80)).unwrap();
        let modes_at_first = tcgetattr(&pty).unwrap().local_modes;
        let command = Command::new(env!("CARGO_BIN_EXE_pca-led-demo")).args(arguments).env_remove("NO_COLOR");
        let viewer = command.env("TERM", "xterm-256color").env("COLORTERM", "truecolor").spawn(pts).unwrap();

        let (pty, (sender, output)) = (Arc::new(pty), mpsc::channel());
        let source = Arc::clone(&pty);
        thread::spawn(move || {
            let mut bytes = std::io::BufReader::new(&*source).bytes().map_while(Result::ok).peekable();
            while bytes.peek().is_some() {
                let mut picture = Vec::new();
                while !picture.ends_with(END_OF_UPDATE)
                    && let Some(byte) = bytes.next()
                {
                    picture.push(byte);
                }
                let _ = sender.send(picture);
            }
        });
        let mut terminal = Self { pty, viewer, output, parser: Parser::new(24, 80, 0), modes_at_first };
        terminal.wait_for_all("Online");
        terminal
    }

    pub(crate) fn screen(&self) -> &Screen {
        self.parser.screen()
    }

    pub(crate) fn press(&mut self, keys: &str) {
        (&*self.pty).write_all(keys.as_bytes()).unwrap();
    }

    pub(crate) fn signal(&self, signal: Signal) {
        kill_process(Pid::from_child(&self.viewer), signal).unwrap();
    }

    pub(crate) fn resize(&mut self, columns: u16, rows: u16) {
        self.parser.screen_mut().set_size(rows, columns);
        self.pty.resize(Size::new(rows, columns)).unwrap();
    }

    /// Whether the terminal echoes, edits lines and makes signals of keys as it did before the viewer started.
    pub(crate) fn has_its_first_modes(&self) -> bool {
        tcgetattr(&*self.pty).unwrap().local_modes == self.modes_at_first
    }

    /// Takes in pictures, one at least, until one is as wanted.
    #[track_caller]
    pub(crate) fn wait_until(&mut self, what: &str, mut is_wanted: impl FnMut(&Screen) -> bool) {
        let deadline = Instant::now() + PATIENCE;
        loop {
            let picture = self.output.recv_timeout(PATIENCE).ok().filter(|_| Instant::now() < deadline);
            let Some(picture) = picture else { panic!("never saw {what}:\n{}", self.screen().contents()) };
            self.parser.process(&picture);
            if is_wanted(self.screen()) {
                return;
            }
        }
    }

    #[track_caller]
    pub(crate) fn wait_for(&mut self, text: &str) {
        self.wait_until(text, |screen| screen.contents().contains(text));
    }

    /// Waits until all five chips have this health.
    #[track_caller]
    pub(crate) fn wait_for_all(&mut self, health: &str) {
        let rows = ["9635", "9634", "9632", "9633", "9551"].map(|model| format!("PCA{model} {health}"));
        self.wait_until(health, |screen| rows.iter().all(|row| screen.contents().contains(row)));
    }

    /// Takes in all that is left.
    pub(crate) fn wait_for_exit(&mut self) -> ExitStatus {
        let deadline = Instant::now() + PATIENCE;
        loop {
            match self.output.recv_timeout(PATIENCE) {
                Ok(bytes) if Instant::now() < deadline => self.parser.process(&bytes),
                Err(RecvTimeoutError::Disconnected) => return self.viewer.wait().unwrap(),
                _ => panic!("the viewer goes on:\n{}", self.screen().contents()),
            }
        }
    }
}

impl Drop for Terminal {
    fn drop(&mut self) {
        let _ = self.viewer.kill();
        let _ = self.viewer.wait();
    }
}

/// The colour in the middle of the PCA9635's first light, as sRGB bytes.
pub(crate) fn first_light(screen: &Screen) -> [u8; 3] {
    let Color::Rgb(red, green, blue) = screen.cell(5, 5).unwrap().bgcolor() else { panic!("not a colour") };
    [red, green, blue]
}
