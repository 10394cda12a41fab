//! The `stream` job on the crate smart-leds, which puts each byte through its gamma table.

#![no_std]
#![no_main]

use embassy_executor::Spawner;
use smart_leds::{RGB8, gamma};

#[embassy_executor::main]
async fn main(_spawner: Spawner) {
    let mut frame = 0;
    job::run(board::plain_bus(), |lights| {
        for (light, color) in lights.iter_mut().zip(gamma(job::next_picture(&mut frame).map(RGB8::from))) {
            *light = color.into();
        }
    })
    .await
}
