//! `bare` on the healing controller, to show what that costs.

#![no_std]
#![no_main]

use embassy_executor::Spawner;

#[embassy_executor::main]
async fn main(_spawner: Spawner) {
    job::run(board::bus(), |_| {}).await
}
