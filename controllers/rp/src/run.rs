//! What the DMA sends in one go, as words, and what its echoes mean.

use crate::Error;
use crate::program::{Symbol, acknowledged, word_to_send};

/// Some symbols, then bytes to write, then perhaps a STOP. The bytes are most of a frame, so they skip being symbols.
pub(crate) struct Run<'a> {
    pub(crate) symbols: &'a [Symbol],
    pub(crate) bytes: &'a [u8],
    pub(crate) stop: bool,
}

impl Run<'_> {
    pub(crate) fn len(&self) -> usize {
        self.symbols.len() + self.bytes.len() + usize::from(self.stop)
    }

    // On their own, these loops keep to the few registers of a Cortex-M0+.
    #[inline(never)]
    pub(crate) fn encode(&self, words: &mut [u32]) {
        if let (true, Some(last)) = (self.stop, words.last_mut()) {
            *last = Symbol::Stop.word();
        }
        let (head, tail) = words.split_at_mut_checked(self.symbols.len()).unwrap_or_default();
        head.iter_mut().zip(self.symbols).for_each(|(word, symbol)| *word = symbol.word());
        tail.iter_mut().zip(self.bytes).for_each(|(word, &byte)| *word = word_to_send(byte));
    }

    #[inline(never)]
    pub(crate) fn check(&self, echoes: &[u16]) -> Result<(), Error> {
        // After a wrong echo the program gives only zeros, so a last byte that is right vouches for all before it.
        let (head, tail) = echoes.split_at_checked(self.symbols.len()).unwrap_or_default();
        let last = self.bytes.iter().zip(tail).next_back();
        if last.is_some_and(|(&byte, &echo)| echo != 0 && echo == acknowledged(byte)) {
            return self.check_stop(echoes);
        }
        self.symbols.iter().zip(head).try_for_each(|(symbol, &echo)| symbol.check(echo))?;
        let refused = self.bytes.iter().zip(tail).find(|&(&byte, &echo)| echo != acknowledged(byte));
        refused.map_or_else(|| self.check_stop(echoes), |(&byte, &echo)| Symbol::Write(byte).check(echo))
    }

    fn check_stop(&self, echoes: &[u16]) -> Result<(), Error> {
        echoes.last().filter(|_| self.stop).map_or(Ok(()), |&echo| Symbol::Stop.check(echo))
    }
}
