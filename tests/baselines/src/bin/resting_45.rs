//! Five lights fade on one chip, and 45 rest on nine others.

#![no_std]
#![no_main]

#[embassy_executor::main]
async fn main(_spawner: embassy_executor::Spawner) {
    job::growth::run::<10, 50>(5).await
}
