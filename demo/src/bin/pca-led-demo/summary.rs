//! A run, in plain text.

use std::fmt::{self, Display, Formatter};

use pca_led_demo::board::BUS_HZ;

use crate::run::Run;

pub(crate) struct Summary<'a>(pub(crate) &'a Run);

impl Display for Summary<'_> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        let Run { rig, meter, scenes, one_stop, recordings, recorded, .. } = self.0;
        let elapsed = self.0.elapsed();
        let stops = if *one_stop { "bit-banged, one STOP a frame" } else { "one STOP a write" };
        let seconds = elapsed.as_secs_f64();
        writeln!(f, "Played {seconds:.3} s on the simulated board: {} kHz, {stops}.", BUS_HZ / 1000)?;
        writeln!(f, "Scenes: {}", scenes.join(", "))?;

        writeln!(f, "\nchip     address    writes   reads  at the end")?;
        for part in &rig.parts {
            let (model, address) = (part.chip.model(), part.chip.address());
            let traffic = meter.traffic(address);
            writeln!(
                f,
                "{model}  {address:#04x}  {:12} {:7}  {:?}, {}",
                traffic.writes,
                traffic.reads,
                self.0.health(part),
                part.state()
            )?;
        }

        let load = rig.bus.busy().as_secs_f64() / seconds.max(f64::MIN_POSITIVE);
        let [mean, peak] = [load, meter.peak_load.max(load)].map(|load| 100.0 * load.min(1.0));
        writeln!(f, "\nBus: {} bytes, {mean:.1} % load on average, {peak:.1} % at most", rig.bus.bytes())?;
        let misuse = rig.bus.misuse();
        match misuse.first() {
            Some(first) => writeln!(f, "Misuse: {}, starting with: {first}", misuse.len())?,
            None => writeln!(f, "Misuse: none")?,
        }
        let cut = recorded.filter(|&recorded| recorded < elapsed);
        let note = cut.map(|cut| format!(" (the first {} s)", cut.as_secs())).unwrap_or_default();
        recordings.iter().try_for_each(|recording| writeln!(f, "Wrote {}{note}", recording.path.display()))
    }
}
