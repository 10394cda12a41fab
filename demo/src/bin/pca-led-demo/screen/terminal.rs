//! Takes the terminal over, and gives it back.

use std::io::{self, Write};
use std::time::Instant;
use std::{panic, thread};

use crossterm::event::{self, Event, KeyEvent};
use crossterm::style::ResetColor;
use crossterm::terminal::{
    self, BeginSynchronizedUpdate, DisableLineWrap, EnableLineWrap, EndSynchronizedUpdate,
    EnterAlternateScreen, LeaveAlternateScreen,
};
use crossterm::{cursor, execute, queue};

use super::canvas::Canvas;
use super::palette::Depth;

pub(super) struct Terminal {
    depth: Depth,
    /// With no keyboard, the show still plays, and signals still end it.
    has_keyboard: bool,
    shown: Option<Canvas>,
}

impl Terminal {
    pub(super) fn open() -> io::Result<Self> {
        // A panic's message would otherwise vanish with the alternate screen.
        let report = panic::take_hook();
        panic::set_hook(Box::new(move |panic| {
            restore();
            report(panic);
        }));
        let has_keyboard = terminal::enable_raw_mode().is_ok();
        let terminal = Self { depth: Depth::detect(), has_keyboard, shown: None };
        execute!(io::stdout(), EnterAlternateScreen, DisableLineWrap, cursor::Hide)?;
        Ok(terminal)
    }

    /// Waits for a key, until `deadline` at the latest.
    pub(super) fn key_before(&mut self, deadline: Instant) -> io::Result<Option<KeyEvent>> {
        let left = || deadline.saturating_duration_since(Instant::now());
        while self.has_keyboard && event::poll(left())? {
            match event::read()? {
                Event::Key(key) if !key.is_release() => return Ok(Some(key)),
                Event::Resize(..) => self.shown = None,
                _ => {}
            }
        }
        thread::sleep(left());
        Ok(None)
    }

    pub(super) fn show(&mut self, draw: impl FnOnce(&mut Canvas)) -> io::Result<()> {
        // A serial line has no size.
        let size = terminal::size().ok().filter(|&(width, height)| width > 0 && height > 0);
        let (width, height) = size.unwrap_or((80, 24));
        let mut canvas = Canvas::new(width.into(), height.into(), self.depth);
        draw(&mut canvas);

        let mut frame = Vec::new();
        queue!(frame, BeginSynchronizedUpdate)?;
        canvas.write_changes(self.shown.as_ref(), &mut frame)?;
        queue!(frame, EndSynchronizedUpdate)?;
        self.shown = Some(canvas);
        io::stdout().write_all(&frame)?;
        io::stdout().flush()
    }
}

impl Drop for Terminal {
    fn drop(&mut self) {
        if !thread::panicking() {
            restore();
        }
    }
}

/// There is nothing more to try if this fails.
fn restore() {
    let _ = execute!(io::stdout(), ResetColor, cursor::Show, EnableLineWrap, LeaveAlternateScreen);
    let _ = terminal::disable_raw_mode();
}
