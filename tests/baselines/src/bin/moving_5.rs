//! Five lights fade on one chip.

#![no_std]
#![no_main]

use static_cell::StaticCell;

static STATE: StaticCell<pca_led_effects::State<1, 5>> = StaticCell::new();

#[embassy_executor::main]
async fn main(spawner: embassy_executor::Spawner) {
    job::growth::run(spawner, &STATE, 5).await;
}
