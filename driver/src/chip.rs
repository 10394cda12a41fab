use embedded_hal::i2c::ErrorKind;

use crate::burst::span;
use crate::cache::Job;

pub(crate) use sealed::{Family, Map, RegisterOf};

/// The state of one chip: what is wanted of it, and what it is known to hold. It does not own the bus.
///
/// A [`Driver`](crate::Driver) flushes one chip and a [`Frame`](crate::Frame) flushes many. Both take chips
/// by value or by `&mut`. To mix models in one slice, use [`AnyChip`](crate::AnyChip) or `&mut dyn Chip`.
///
/// This trait is sealed.
pub trait Chip: Family {
    /// The 7-bit address.
    fn address(&self) -> u8 {
        self.cache().address
    }

    /// How many channels the chip has.
    fn channels(&self) -> u8 {
        self.cache().channels
    }

    /// Whether a flush has anything to send.
    #[inline]
    fn is_pending(&self) -> bool {
        self.cache().pending() != 0
    }

    /// Why the chip's last flush failed, if it did. After a [`Frame`](crate::Frame), this tells which
    /// chips were hit.
    #[inline]
    fn last_error(&self) -> Option<ErrorKind> {
        (self.cache().job == Job::Failed).then_some(self.cache().error)
    }

    /// Forgets what the chip holds, so that the next flush writes all of it. Call this when something
    /// other than this driver has written to the chip or reset it.
    fn invalidate(&mut self) {
        let map = self.map();
        self.cache_mut().forget(span(map.first, map.count));
    }

    /// Has the next [`check`](crate::Driver::check) read every register. This is for `pca-led-effects`.
    #[doc(hidden)]
    fn doubt(&mut self) {
        self.cache_mut().unconfirmed = true;
    }

    #[doc(hidden)]
    fn is_doubted(&self) -> bool {
        self.cache().unconfirmed
    }
}

impl<C: Chip + ?Sized> Chip for &mut C {}

/// A register under its data-sheet name: a [`pca963x::Register`](crate::pca963x::Register) or a
/// [`pca9551::Register`](crate::pca9551::Register). `C` is a chip that has it.
///
/// This trait is sealed.
pub trait Register<C>: RegisterOf<C> {}

impl<C, R: RegisterOf<C>> Register<C> for R {}

mod sealed {
    use crate::Invalid;
    use crate::cache::{Cache, Job};

    /// The registers that a chip keeps, and how to read them in one go.
    #[derive(Clone, Copy)]
    pub struct Map {
        pub(crate) first: u8,
        pub(crate) count: u8,
        /// The bits of the control byte that step through all registers.
        pub(crate) increment: u8,
    }

    /// What differs between the PCA963x and the PCA9551.
    pub trait Family {
        #[doc(hidden)]
        fn cache(&self) -> &Cache;

        #[doc(hidden)]
        fn cache_mut(&mut self) -> &mut Cache;

        #[doc(hidden)]
        fn map(&self) -> Map;

        /// The next step from what is known towards what is wanted. Its write goes into the cache.
        #[doc(hidden)]
        fn plan(&mut self) -> Job;

        /// Takes every register as it is known to be for what is wanted.
        #[doc(hidden)]
        fn mirror(&mut self);

        /// Takes the light that the chip is known to give for what is wanted.
        #[doc(hidden)]
        fn adopt(&mut self) {
            self.mirror();
        }

        /// A value that was read, without the bits that say nothing about the chip's state.
        #[doc(hidden)]
        fn significant(&self, _register: u8, value: u8) -> u8 {
            value
        }

        /// A register that a reset would change and that flushes of outputs leave alone.
        #[doc(hidden)]
        fn witness(&self) -> Option<u8> {
            None
        }

        #[doc(hidden)]
        fn takes_broadcasts(&self) -> bool {
            false
        }
    }

    pub trait RegisterOf<C>: Copy {
        #[doc(hidden)]
        fn locate(self, chip: &C) -> Result<u8, Invalid>;

        /// Stages a raw value.
        #[doc(hidden)]
        fn stage(self, chip: &mut C, value: u8) -> Result<(), Invalid>;
    }
}

/// Implements [`Family`] for a type that holds a chip. `$with!(self, chip.method())` calls it.
macro_rules! forward_family {
    ($with:ident) => {
        #[inline]
        fn cache(&self) -> &$crate::cache::Cache {
            $with!(self, chip.cache())
        }

        #[inline]
        fn cache_mut(&mut self) -> &mut $crate::cache::Cache {
            $with!(self, chip.cache_mut())
        }

        fn map(&self) -> $crate::chip::Map {
            $with!(self, chip.map())
        }

        #[inline]
        fn plan(&mut self) -> $crate::cache::Job {
            $with!(self, chip.plan())
        }

        fn mirror(&mut self) {
            $with!(self, chip.mirror());
        }

        fn adopt(&mut self) {
            $with!(self, chip.adopt());
        }

        fn significant(&self, register: u8, value: u8) -> u8 {
            $with!(self, chip.significant(register, value))
        }

        fn witness(&self) -> Option<u8> {
            $with!(self, chip.witness())
        }

        #[inline]
        fn takes_broadcasts(&self) -> bool {
            $with!(self, chip.takes_broadcasts())
        }
    };
}
pub(crate) use forward_family;

macro_rules! with_target {
    ($this:ident, $chip:ident . $method:ident $arguments:tt) => {
        (**$this).$method $arguments
    };
}

impl<C: Family + ?Sized> Family for &mut C {
    forward_family!(with_target);
}
