//! The job as a loop written by hand: a linear blend, squared for gamma.

#![no_std]
#![no_main]

use embassy_executor::Spawner;
use embassy_time::Instant;
use job::{LIGHTS, STEP_MS, WHEEL};

#[embassy_executor::main]
async fn main(_spawner: Spawner) {
    let bus = board::plain_bus();
    let start = Instant::now();
    job::run(bus, |lights| render(start.elapsed().as_millis() as u32, lights)).await
}

fn render(millis: u32, lights: &mut [[u8; 3]]) {
    let step = (millis / STEP_MS) as usize;
    let progress = millis % STEP_MS * 256 / STEP_MS;
    for (n, light) in lights.iter_mut().enumerate() {
        let from = WHEEL[(step + n) % LIGHTS];
        let to = WHEEL[(step + n + 1) % LIGHTS];
        for (channel, duty) in light.iter_mut().enumerate() {
            let level =
                (u32::from(from[channel]) * (256 - progress) + u32::from(to[channel]) * progress) >> 8;
            *duty = ((level * (level + 1)) >> 8) as u8;
        }
    }
}
