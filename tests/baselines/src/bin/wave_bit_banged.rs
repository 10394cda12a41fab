//! The wave on the bit-banged controller, with one STOP a frame.

#![no_std]
#![no_main]

use embassy_sync::mutex::Mutex;
use embassy_time::Delay;
use pca_led::bit_bang::{BitBang, Speed};

#[embassy_executor::main]
async fn main(_spawner: embassy_executor::Spawner) {
    let (scl, sda) = board::pins();
    let bus = Mutex::new(BitBang::new(scl, sda, Delay, Speed::Fast));
    job::wave::start(&bus).run_one_stop().await
}
