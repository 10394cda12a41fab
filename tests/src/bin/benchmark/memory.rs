//! The flash and the RAM that firmware takes.

use anyhow::{Context, Result};
use pca_led_tests::firmware::{Elf, Package};

use crate::cycles::ENGINES;
use crate::limits;
use crate::table::{Figure, Unit};

pub(crate) fn flash() -> Result<Vec<Figure>> {
    let (mut figures, mut bytes) = (Vec::new(), [0.0; 6]);
    let healing = [(Package::Baselines, "bare_healing"), (Package::Rp2040, "registers")];
    for ((package, name), bytes) in ENGINES.into_iter().chain(healing).zip(&mut bytes) {
        *bytes = package.build(name)?.flash() as f64;
        figures.push(Figure::new(format!("`{name}`"), *bytes, Unit::Bytes));
    }
    let [bare, .., engine, healing, driver] = bytes;
    figures.extend([
        Figure::new("`five_fades` over `bare`", engine - bare, Unit::Bytes).limit(limits::ENGINE_FLASH),
        Figure::new("`bare_healing` over `bare`", healing - bare, Unit::Bytes),
        Figure::new("`registers` over `bare_healing`", driver - healing, Unit::Bytes)
            .limit(limits::DRIVER_FLASH),
    ]);
    Ok(figures)
}

pub(crate) fn ram() -> Result<Vec<Figure>> {
    let sizes = Package::Baselines.build("sizes")?;
    let base = size(&sizes, "BASE_STATE")?;
    let [chip, light] = [size(&sizes, "EIGHT_MORE_CHIPS")?, size(&sizes, "EIGHT_MORE_LIGHTS")?];
    let five_fades = Package::Rp2040.build("five_fades")?;
    Ok(vec![
        Figure::new("a PCA9635", (chip - base) / 8.0, Unit::Bytes).limit(limits::CHIP_RAM),
        Figure::new("an RGB light", (light - base) / 8.0, Unit::Bytes).limit(limits::LIGHT_RAM),
        Figure::new("the `State` of `five_fades`", size(&five_fades, "five_fades::STATE")?, Unit::Bytes),
        Figure::new("the runner's future, as a task", size(&five_fades, "leds::POOL")?, Unit::Bytes),
    ])
}

fn size(elf: &Elf, name: &str) -> Result<f64> {
    let symbol = elf.symbol(name).with_context(|| format!("{} has no {name}", elf.path().display()))?;
    Ok(symbol.size as f64)
}
