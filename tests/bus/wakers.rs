//! The runner relies only on what embassy promises: the waker of the latest poll works, and a poll may come unasked.

use core::future::poll_fn;
use core::sync::atomic::AtomicBool;
use core::sync::atomic::Ordering::Relaxed;
use core::task::{Context, Waker};
use core::time::Duration;
use std::sync::Arc;
use std::task::Wake;

use pca_led_effects::{Color, Effect, Health};
use pca_led_sim::{Fault, clock};

use crate::common::signals::{pairs, pulses};
use crate::common::{dip_power, ms};
use crate::executor::Task;
use crate::rig::{Rig, Want, span};
use crate::wires::{KINDS, Kind};

/// A waker that is good until the next poll.
struct Ticket {
    task: Waker,
    is_valid: AtomicBool,
}

impl Wake for Ticket {
    fn wake(self: Arc<Self>) {
        if self.is_valid.load(Relaxed) {
            self.task.wake_by_ref();
        }
    }
}

/// Voids every earlier request for a wake at each poll, and polls unasked at this interval if there is one.
fn forgetful(mut task: Task, interval: Option<Duration>) -> Task {
    let mut latest: Option<Arc<Ticket>> = None;
    let mut stray = Box::pin(async move {
        while let Some(interval) = interval {
            clock::sleep(interval).await;
        }
        core::future::pending::<()>().await;
    });
    Box::pin(poll_fn(move |context| {
        let _ = stray.as_mut().poll(context);
        let ticket = Arc::new(Ticket { task: context.waker().clone(), is_valid: AtomicBool::new(true) });
        if let Some(earlier) = latest.replace(Arc::clone(&ticket)) {
            earlier.is_valid.store(false, Relaxed);
        }
        task.as_mut().poll(&mut Context::from_waker(&ticket.into()))
    }))
}

fn board(kind: Kind, micros: Option<u64>) -> Rig {
    let mut rig = Rig::every_model(kind);
    rig.restart_within(|runner| forgetful(runner, micros.map(Duration::from_micros)));
    rig.fill_all(150);
    rig.settled()
}

const STRAY_POLLS: [Option<u64>; 3] = [None, Some(370), Some(7300)];

#[test]
fn commands_edges_and_checks_are_served_when_only_the_latest_waker_works() {
    for (kind, micros) in pairs(KINDS, STRAY_POLLS) {
        let mut rig = board(kind, micros);
        rig.add_display(0x3C, 16, ms(17));
        rig.show(3, 0, Want::Steady(0));
        rig.run(5);
        rig.bus.clear_log();
        rig.lights[3][0].play(Effect::blink(Color::WHITE, span(70), span(30)).repeat(10));
        rig.run(700);
        let shown = pulses(&rig.chips[3], 0);
        let on_time = shown.iter().all(|length| (length - 30.0).abs() < 1.0);
        assert!(on_time && shown.len() == 10, "{kind:?}, {micros:?}: {shown:?}");

        rig.chips.iter().for_each(dip_power);
        rig.time_until(Rig::is_well);
    }
}

#[test]
fn so_is_the_time_out_of_a_transfer_that_never_ends() {
    for micros in STRAY_POLLS {
        let mut rig = board(Kind::Hardware, micros);
        rig.bus.inject(1, Fault::Stretch(Duration::MAX));
        rig.fill(0, 200);
        let time = rig.time_until(|rig| rig.health(0) == Health::BusStuck);
        assert!((ms(50)..ms(110)).contains(&time), "{micros:?}: {time:?}");
        rig.bus.clear_faults();
        rig.time_until(Rig::is_well);
    }
}
