//! Never run: the sizes of its statics tell what a chip and a light take of RAM on a 32-bit target.

#![no_std]
#![no_main]

use core::hint::black_box;

use board as _;
use pca_led_effects::State;
use static_cell::StaticCell;

// Eight more of each, so that padding cancels.
static BASE_STATE: StaticCell<State<8, 8>> = StaticCell::new();
static EIGHT_MORE_CHIPS: StaticCell<State<16, 8>> = StaticCell::new();
static EIGHT_MORE_LIGHTS: StaticCell<State<8, 16>> = StaticCell::new();

#[cortex_m_rt::entry]
fn main() -> ! {
    loop {
        black_box((BASE_STATE.uninit(), EIGHT_MORE_CHIPS.uninit(), EIGHT_MORE_LIGHTS.uninit()));
    }
}
