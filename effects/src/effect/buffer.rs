//! Room for effects that are made at run time.
//!
//! An effect is `Copy` and outlives the call that plays it, so it cannot borrow from the stack. It points to one of
//! these in place of a table in flash.

use core::cell::RefCell;
use core::fmt::{self, Debug, Formatter};
use core::panic::RefUnwindSafe;

use critical_section::Mutex;
use embassy_time::Duration;
use heapless::Vec;

use super::program::{Body, Cue, Program};
use super::segment::Segment;
use super::{Effect, Keyframe, keyframe, morse};
use crate::time::Span;
use crate::{Color, Error};

/// Room for a pattern of up to `STEPS` keyframes that is made at run time, such as one received over a radio.
///
/// ```
/// use embassy_time::Duration;
/// use pca_led_effects::{Color, Error, Keyframe, Light, PatternBuffer};
///
/// static SCENE: PatternBuffer<8> = PatternBuffer::new();
///
/// fn play_colors(light: Light<'_>, colors: &[[u8; 3]]) -> Result<(), Error> {
///     let steps = colors.iter().map(|&rgb| Keyframe::fade(rgb.into(), Duration::from_secs(2)));
///     light.play(SCENE.load(steps)?.forever());
///     Ok(())
/// }
/// ```
#[derive(Debug)]
pub struct PatternBuffer<const STEPS: usize>(Mutex<RefCell<Vec<Keyframe, STEPS>>>);

impl<const STEPS: usize> PatternBuffer<STEPS> {
    /// An empty buffer.
    pub const fn new() -> Self {
        Self(Mutex::new(RefCell::new(Vec::new())))
    }

    /// Copies the keyframes in, and gives the effect that plays them as [`Effect::pattern`] would.
    ///
    /// A light that still plays the buffer's earlier effect gets the new keyframes at the earlier period. So play the
    /// new effect on those lights, or use a buffer for each.
    ///
    /// # Errors
    ///
    /// [`Error::Capacity`] if there are more than `STEPS`. The buffer is then as it was.
    pub fn load(&'static self, keyframes: impl IntoIterator<Item = Keyframe>) -> Result<Effect, Error> {
        let frames = Error::collect(keyframes)?;
        let effect = playing(self, keyframe::length(&frames), keyframe::holds_one_color(&frames));
        critical_section::with(|cs| self.0.replace(cs, frames));
        Ok(effect)
    }
}

/// Room for up to `LETTERS` characters of Morse text that is made at run time.
///
/// ```
/// use embassy_time::Duration;
/// use pca_led_effects::{Color, Error, Light, MorseBuffer};
///
/// static MESSAGE: MorseBuffer<16> = MorseBuffer::new();
///
/// fn spell(light: Light<'_>, address: &str) -> Result<(), Error> {
///     light.play(MESSAGE.load(Color::GREEN, address, Duration::from_millis(120))?);
///     Ok(())
/// }
/// ```
#[derive(Debug)]
pub struct MorseBuffer<const LETTERS: usize>(Mutex<RefCell<(Color, Vec<u8, LETTERS>)>>);

impl<const LETTERS: usize> MorseBuffer<LETTERS> {
    /// An empty buffer.
    pub const fn new() -> Self {
        Self(Mutex::new(RefCell::new((Color::BLACK, Vec::new()))))
    }

    /// Copies the text in, and gives the effect that plays it as [`Effect::morse`] would. Lights that still play the
    /// earlier text fare as with [`PatternBuffer::load`].
    ///
    /// # Errors
    ///
    /// As for [`Effect::morse`], and [`Error::Capacity`] if the text is longer than `LETTERS`. The buffer is then
    /// as it was.
    pub fn load(&'static self, color: Color, text: &str, dot: Duration) -> Result<Effect, Error> {
        let period = morse::length(text.as_bytes(), Span::from_duration(dot))?;
        let text = Error::collect(text.bytes())?;
        critical_section::with(|cs| self.0.replace(cs, (color, text)));
        Ok(playing(self, period, false).forever())
    }
}

impl<const STEPS: usize> Default for PatternBuffer<STEPS> {
    fn default() -> Self {
        Self::new()
    }
}

impl<const LETTERS: usize> Default for MorseBuffer<LETTERS> {
    fn default() -> Self {
        Self::new()
    }
}

/// A buffer of any size. It is sampled on a copy, outside the critical section.
pub(super) trait Buffer: Sync + RefUnwindSafe {
    fn sample(&self, program: &Program, cue: &Cue) -> Segment;

    fn final_color(&self) -> Option<Color>;
}

// A buffer is replaced whole, so a panic cannot leave it half written. `Effect` needs these to stay unwind safe.
impl<const STEPS: usize> RefUnwindSafe for PatternBuffer<STEPS> {}
impl<const LETTERS: usize> RefUnwindSafe for MorseBuffer<LETTERS> {}

// As a supertrait, `Debug` would link the formatting code of every buffer.
impl Debug for dyn Buffer {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        f.write_str("Buffer")
    }
}

impl PartialEq for dyn Buffer {
    fn eq(&self, other: &Self) -> bool {
        core::ptr::addr_eq(self, other)
    }
}

impl<const STEPS: usize> Buffer for PatternBuffer<STEPS> {
    fn sample(&self, program: &Program, cue: &Cue) -> Segment {
        keyframe::sample(&critical_section::with(|cs| self.0.borrow_ref(cs).clone()), program, cue)
    }

    fn final_color(&self) -> Option<Color> {
        critical_section::with(|cs| self.0.borrow_ref(cs).last().map(Keyframe::color))
    }
}

impl<const LETTERS: usize> Buffer for MorseBuffer<LETTERS> {
    fn sample(&self, program: &Program, cue: &Cue) -> Segment {
        let (color, text) = critical_section::with(|cs| self.0.borrow_ref(cs).clone());
        morse::sample(&text, color, program, cue)
    }

    fn final_color(&self) -> Option<Color> {
        None
    }
}

fn playing(buffer: &'static dyn Buffer, period: Span, holds_one_color: bool) -> Effect {
    Effect::once(period, Body::Buffer { buffer, holds_one_color }, |program, cue| match program.body {
        Body::Buffer { buffer, .. } => buffer.sample(program, cue),
        _ => Segment::rest(Color::BLACK),
    })
}
