//! Every byte that is sent is in RAM, since the DMA of an nRF cannot read flash.

use core::ops::Range;

use embedded_hal_async::i2c::{ErrorType, I2c, Operation};
use pca_led::pca963x::{Model, Wiring, software_reset};
use pca_led::{Driver, Frame, Pca963x, Pca9551};
use pca_led_sim::{self as sim, Bus, Delay, block_on};

/// Notes where each write's bytes lie.
struct Spy(sim::I2c, Vec<Range<usize>>);

impl ErrorType for Spy {
    type Error = sim::Error;
}

impl I2c for Spy {
    async fn transaction(&mut self, address: u8, operations: &mut [Operation<'_>]) -> Result<(), sim::Error> {
        for operation in operations.iter() {
            if let Operation::Write(bytes) = operation {
                self.1.push(bytes.as_ptr().addr()..bytes.as_ptr().addr() + bytes.len());
            }
        }
        self.0.transaction(address, operations).await
    }
}

#[test]
fn every_write_comes_from_the_memory_of_its_future() {
    let bus = Bus::new(400_000);
    bus.add(sim::Model::Pca9633, 0x62);
    bus.add(sim::Model::Pca9551, 0x60);
    let mut spy = Spy(bus.i2c(), Vec::new());
    let future = Box::pin(async {
        let mut chip = [Pca963x::new(Model::Pca9633, 0x62, Wiring::Direct).unwrap()];
        let mut leds = Driver::new(&mut spy, Delay, &mut chip[0]);
        leds.init().await.unwrap();
        leds.check().await.unwrap();
        leds.adopt().await.unwrap();
        pca_led::probe(&mut spy, [0x62]).await.unwrap();
        software_reset(&mut spy, &mut chip).await.unwrap();
        Frame::new(&mut chip).flush(&mut spy, &mut Delay).await.unwrap();
        Driver::new(&mut spy, Delay, Pca9551::new(0x60).unwrap()).read_input(0).await.unwrap();
    });
    let start = (&raw const *future).addr();
    let memory = start..start + size_of_val(&*future);
    block_on(future);

    assert_eq!(spy.1.len(), bus.transfers().iter().filter(|transfer| !transfer.is_read()).count());
    for (index, bytes) in spy.1.iter().enumerate() {
        assert!(memory.start <= bytes.start && bytes.end <= memory.end, "write {index} is a constant");
    }
}
