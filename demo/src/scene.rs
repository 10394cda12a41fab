//! What the show is made of.

use embassy_time::Duration;

use crate::board::Lights;

/// A named part of the show.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Scene {
    /// A word or two.
    pub name: &'static str,
    /// What to look for, in one short line.
    pub about: &'static str,
    /// How long it lasts.
    pub length: Duration,
    /// In the order of their times.
    pub(crate) cues: &'static [Cue],
}

/// The milliseconds into a scene, and the commands to give then.
pub(crate) type Cue = (u32, fn(&Lights<'_>));
