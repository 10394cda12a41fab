//! Five lights fade on one chip.

#![no_std]
#![no_main]

#[embassy_executor::main]
async fn main(_spawner: embassy_executor::Spawner) {
    job::growth::run::<1, 5>(5).await
}
