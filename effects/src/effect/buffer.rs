//! Room for effects that are made at run time.
//!
//! An effect is `Copy` and outlives the call that plays it, so it cannot borrow from the stack. It points to one of
//! these in place of a table in flash. A light goes on reading the effect that it has, even to find the colour from
//! which the next starts. So a buffer has two *banks*, and loads the one that it did not load last.

use core::cell::RefCell;
use core::fmt::{self, Debug, Formatter};
use core::panic::RefUnwindSafe;
use core::sync::atomic::AtomicBool;
use core::sync::atomic::Ordering::Relaxed;

use critical_section::Mutex;
use embassy_time::Duration;
use heapless::Vec;

use super::program::{Body, Cue, Likeness, Program};
use super::segment::Segment;
use super::{Effect, Keyframe, keyframe, morse};
use crate::time::Span;
use crate::{Color, Error};

/// Room for a pattern of up to `STEPS` keyframes that is made at run time, such as one received over a radio.
///
/// It keeps the last two patterns, so that a light plays on undisturbed until it is given the new one. Use one buffer
/// for each light, or for each set of lights that always get the same pattern.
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
pub struct PatternBuffer<const STEPS: usize>(Banks<Vec<Keyframe, STEPS>>);

impl<const STEPS: usize> PatternBuffer<STEPS> {
    /// An empty buffer.
    pub const fn new() -> Self {
        Self(Banks::new(Vec::new(), Vec::new()))
    }

    /// Copies the keyframes in, and gives the effect that plays them as [`Effect::pattern`] would. The same keyframes
    /// as last time give the same effect, which [`Light::trigger`](crate::Light::trigger) leaves playing.
    ///
    /// They take the place of the pattern before the last. A light that still has that one as an effect, playing or
    /// finished, shows the new keyframes within the old period.
    ///
    /// # Errors
    ///
    /// [`Error::Capacity`] if there are more than `STEPS`. The buffer is then as it was.
    pub fn load(&'static self, keyframes: impl IntoIterator<Item = Keyframe>) -> Result<Effect, Error> {
        let frames = Error::collect("keyframes", keyframes)?;
        let likeness = if keyframe::holds_one_color(&frames) {
            Likeness::Flash
        } else if keyframe::is_fade(&frames) {
            Likeness::Fade
        } else {
            Likeness::None
        };
        let period = keyframe::length(&frames);
        Ok(playing(self.0.load(frames), period, likeness))
    }
}

/// Room for up to `LETTERS` characters of Morse text that is made at run time. It keeps the last two texts, as a
/// [`PatternBuffer`] does.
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
pub struct MorseBuffer<const LETTERS: usize>(Banks<(Color, Vec<u8, LETTERS>)>);

impl<const LETTERS: usize> MorseBuffer<LETTERS> {
    /// An empty buffer.
    pub const fn new() -> Self {
        Self(Banks::new((Color::BLACK, Vec::new()), (Color::BLACK, Vec::new())))
    }

    /// Copies the text in, and gives the effect that plays it as [`Effect::morse`] would. It takes the place of the
    /// text before the last, as in [`PatternBuffer::load`].
    ///
    /// # Errors
    ///
    /// As for [`Effect::morse`], and [`Error::Capacity`] if the text is longer than `LETTERS`. The buffer is then
    /// as it was.
    pub fn load(&'static self, color: Color, text: &str, dot: Duration) -> Result<Effect, Error> {
        let period = morse::length(text.as_bytes(), Span::from_duration(dot))?;
        let text = Error::collect("characters", text.bytes())?;
        Ok(playing(self.0.load((color, text)), period, Likeness::None).forever())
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

#[derive(Debug)]
struct Banks<T> {
    banks: [Bank<T>; 2],
    second_is_latest: AtomicBool,
}

#[derive(Debug)]
struct Bank<T>(Mutex<RefCell<T>>);

impl<T: PartialEq> Banks<T> {
    const fn new(first: T, second: T) -> Self {
        let banks = [Bank(Mutex::new(RefCell::new(first))), Bank(Mutex::new(RefCell::new(second)))];
        Self { banks, second_is_latest: AtomicBool::new(false) }
    }

    /// Gives a bank that holds `content`, and leaves the latest as it is.
    fn load(&self, content: T) -> &Bank<T> {
        critical_section::with(|cs| {
            let (second_is_latest, [first, second]) = (self.second_is_latest.load(Relaxed), &self.banks);
            let (latest, other) = if second_is_latest { (second, first) } else { (first, second) };
            if *latest.0.borrow_ref(cs) == content {
                return latest;
            }
            other.0.replace(cs, content);
            self.second_is_latest.store(!second_is_latest, Relaxed);
            other
        })
    }
}

/// A bank of any kind and size. It is sampled on a copy, outside the critical section.
pub(super) trait Buffer: Sync + RefUnwindSafe {
    fn sample(&self, program: &Program, cue: &Cue) -> Segment;

    fn final_color(&self) -> Option<Color> {
        None
    }
}

// A bank is replaced whole, so a panic cannot leave it half written. `Effect` needs this to stay unwind safe.
impl<T> RefUnwindSafe for Bank<T> {}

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

impl<const STEPS: usize> Buffer for Bank<Vec<Keyframe, STEPS>> {
    fn sample(&self, program: &Program, cue: &Cue) -> Segment {
        keyframe::sample(&critical_section::with(|cs| self.0.borrow_ref(cs).clone()), program, cue)
    }

    fn final_color(&self) -> Option<Color> {
        critical_section::with(|cs| self.0.borrow_ref(cs).last().map(Keyframe::color))
    }
}

impl<const LETTERS: usize> Buffer for Bank<(Color, Vec<u8, LETTERS>)> {
    fn sample(&self, program: &Program, cue: &Cue) -> Segment {
        let (color, text) = critical_section::with(|cs| self.0.borrow_ref(cs).clone());
        morse::sample(&text, color, program, cue)
    }
}

fn playing(buffer: &'static dyn Buffer, period: Span, likeness: Likeness) -> Effect {
    Effect::once(period, Body::Buffer(buffer, likeness), |program, cue| match program.body {
        Body::Buffer(buffer, _) => buffer.sample(program, cue),
        _ => Segment::rest(Color::BLACK),
    })
}
