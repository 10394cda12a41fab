//! Fifty lights fade on ten chips.

#![no_std]
#![no_main]

#[embassy_executor::main]
async fn main(_spawner: embassy_executor::Spawner) {
    job::growth::run::<10, 50>(50).await
}
