//! Channels, the output stage, the OE pin and sleep.

use core::time::Duration;

use pca_led::pca963x::{ChangeOn, Drive, Model, Output, OutputEnable, WhenDisabled};
use pca_led_sim::block_on;

use crate::oracle::share;
use crate::rig::{MODELS, Rig, WIRINGS};

#[test]
fn every_channel_takes_each_state_and_no_neighbour_changes() {
    let states =
        [(Output::On, 1.0), (Output::Pwm(255), share(255)), (Output::Group(128), 0.25), (Output::Off, 0.0)];
    for model in MODELS {
        let mut rig = Rig::new(model).started();
        rig.leds.set_group_dimming(128);
        for channel in 0..model.channels() {
            for (output, light) in states {
                rig.leds.set_output(channel, output).unwrap();
                rig.flush();
                let mut expected = vec![0.0; model.channels().into()];
                expected[usize::from(channel)] = light;
                assert_eq!(rig.chip.lights(), expected);
                assert_eq!(rig.leds.is_dark(), light == 0.0);
            }
        }
    }
}

#[test]
fn every_range_lights_its_own_channels_whatever_state_they_had() {
    for model in MODELS {
        let mut rig = Rig::new(model).started();
        let count = model.channels();
        for (first, end) in (0..count).flat_map(|first| (first..=count).map(move |end| (first, end))) {
            (0..count).for_each(|at| {
                rig.leds.set_output(at, [Output::Off, Output::On][usize::from(at % 2)]).unwrap();
            });
            rig.leds.set_duties(first, &(first + 1..=end).collect::<Vec<_>>()).unwrap();
            rig.flush();
            let light = |at| if (first..end).contains(&at) { share(at + 1) } else { f64::from(at % 2) };
            assert_eq!(rig.chip.lights(), (0..count).map(light).collect::<Vec<_>>());
        }
    }
}

#[test]
fn any_output_stage_is_reached_from_any_other() {
    let disabled = [WhenDisabled::Low, WhenDisabled::High, WhenDisabled::HighImpedance];
    let settings = || (0..0x20_u8).filter(|mode2| mode2 & 3 != 3);
    for model in MODELS {
        for (held, wanted) in settings().flat_map(|held| settings().map(move |wanted| (held, wanted))) {
            for adopt in [false, true] {
                let mut rig = Rig::new(model);
                rig.poke(&[0x01, held]);
                if adopt {
                    block_on(rig.leds.adopt()).unwrap();
                }
                rig.leds.set_inverted(wanted & 0x10 != 0);
                rig.leds.set_change_on(if wanted & 8 == 0 { ChangeOn::Stop } else { ChangeOn::Ack });
                rig.leds
                    .set_drive(if wanted & 4 == 0 { Drive::OpenDrain } else { Drive::TotemPole })
                    .unwrap();
                rig.leds.set_when_disabled(disabled[usize::from(wanted & 3)]);
                rig.flush();
                let used = if model == Model::Pca9632 { 0x3C } else { 0x3F };
                assert_eq!(rig.chip.register(1) & used, wanted & used);
            }
        }
    }
}

#[test]
fn each_wiring_gets_the_inversion_and_drive_that_the_sheets_recommend() {
    for (wiring, bits) in WIRINGS.into_iter().zip([0x00, 0x00, 0x14, 0x04]) {
        assert_eq!(Rig::wired(Model::Pca9635, wiring).started().chip.register(1) & 0x14, bits);
    }
}

#[test]
fn oe_darkens_every_wiring_with_no_traffic() {
    for (model, wiring) in MODELS[1..].iter().flat_map(|&model| WIRINGS.map(|wiring| (model, wiring))) {
        let mut rig = Rig::wired(model, wiring);
        rig.leds.set_duty(0, 64).unwrap();
        rig.flush();
        let bytes = rig.bus.bytes();
        let mut oe = OutputEnable::new(rig.chip.oe_pin());
        oe.set_enabled(false).unwrap();
        assert!(rig.chip.lights().iter().all(|&light| light == 0.0));
        oe.set_enabled(true).unwrap();
        assert_eq!((rig.chip.light(0), rig.bus.bytes()), (0.25, bytes));
    }
}

#[test]
fn channels_change_together_on_stop_and_a_byte_apart_on_ack() {
    for (event, skew) in [(ChangeOn::Stop, 0), (ChangeOn::Ack, 22_500)] {
        let mut rig = Rig::new(Model::Pca9634).started();
        rig.leds.set_change_on(event);
        rig.leds.set_duties(0, &[1, 2]).unwrap();
        rig.flush();
        assert_eq!(rig.chip.history(1)[0].0, rig.chip.history(0)[0].0 + Duration::from_nanos(skew));
    }
}

#[test]
fn outputs_go_off_before_sleep_and_return_500_us_after_waking() {
    for (model, wiring) in MODELS.into_iter().flat_map(|model| WIRINGS.map(|wiring| (model, wiring))) {
        let mut rig = Rig::wired(model, wiring);
        rig.leds.set_duties(0, &[64, 255]).unwrap();
        rig.flush();
        rig.leds.set_asleep(true);
        let writes = rig.flush();
        assert!(writes[0][1..].iter().all(|&ledout| ledout == 0));
        assert_eq!(writes[1..], [[0x80, 0x10]]);

        rig.leds.set_duty(1, 128).unwrap();
        rig.flush();
        assert!(rig.chip.is_asleep() && rig.chip.lights().iter().all(|&light| light == 0.0));

        rig.leds.set_asleep(false);
        assert_eq!(rig.flush()[0], [0x80, 0x00]);
        let transfers = rig.bus.transfers();
        assert_eq!(transfers[1].start(), transfers[0].end() + Duration::from_micros(500));
        assert_eq!(rig.chip.history(1), [(transfers[1].end(), 0.5)]);
        assert_eq!(rig.chip.light(0), 0.25);
    }
}
