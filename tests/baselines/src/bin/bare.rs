//! The floor: sends the same burst every frame and computes nothing.

#![no_std]
#![no_main]

use embassy_executor::Spawner;

#[embassy_executor::main]
async fn main(_spawner: Spawner) {
    job::run(board::plain_bus(), |_| {}).await
}
