//! One light: its layers, and what commands do to them.

use std::rc::Rc;

use super::Unclear;
use super::color::{BLACK, Color};
use super::effect::{Look, Path, Step, is_fade, steps};
use crate::script::{Curve, Repeat, Shape, Show};

#[derive(Clone, Debug)]
struct Playing {
    show: Rc<Show>,
    /// When its delay is over.
    start: f64,
    /// What a base effect shows until then.
    from: Color,
    steps: Rc<[Step]>,
    in_software: bool,
}

/// An endless blink that is being shown, and that the chip may be making.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Blink {
    layer: usize,
    pub(crate) color: Color,
    pub(crate) period: f64,
    pub(crate) lit: f64,
}

#[derive(Clone, Debug)]
pub(crate) struct Light {
    layers: [Option<Playing>; 3],
    rest: Color,
    paused_at: Option<f64>,
    pub(crate) on: bool,
    pub(crate) brightness: f64,
}

impl Light {
    pub(crate) const DARK: Self =
        Self { layers: [const { None }; 3], rest: BLACK, paused_at: None, on: true, brightness: 1.0 };

    /// Takes out the effects that are over.
    pub(crate) fn move_to(&mut self, now: f64) {
        for layer in 0..3 {
            let elapsed = self.elapsed(layer, now);
            let over = self.layers[layer].take_if(|playing| elapsed >= playing.steps.last().unwrap().end());
            if let Some(Shape::Pattern(keys)) =
                over.as_ref().map(|playing| &playing.show.shape).filter(|_| layer == 0)
            {
                self.rest = keys.last().unwrap().0.into();
            }
        }
    }

    pub(crate) fn look(&self, now: f64) -> Look {
        self.look_from(2, now)
    }

    /// What `top` and the layers under it show.
    fn look_from(&self, top: usize, now: f64) -> Look {
        let layer = self.shown_layer(top, now);
        let elapsed = self.elapsed(layer, now);
        match &self.layers[layer] {
            _ if layer == 0 && !self.on => BLACK.into(),
            None => self.rest.into(),
            Some(playing) if elapsed < 0.0 => playing.from.into(),
            Some(playing) => {
                playing.steps[playing.steps.partition_point(|step| step.end() <= elapsed)].look(elapsed)
            }
        }
    }

    fn shown_layer(&self, top: usize, now: f64) -> usize {
        (1..=top)
            .rfind(|&layer| self.layers[layer].as_ref().is_some_and(|alert| alert.start <= now))
            .unwrap_or(0)
    }

    fn elapsed(&self, layer: usize, now: f64) -> f64 {
        let clock = self.paused_at.filter(|_| layer == 0).unwrap_or(now);
        self.layers[layer].as_ref().map_or(0.0, |playing| clock - playing.start)
    }

    pub(crate) fn blink(&self, now: f64) -> Option<Blink> {
        let layer = self.shown_layer(2, now);
        let playing = self.layers[layer].as_ref().filter(|playing| !playing.in_software)?;
        let Shape::Blink { paint, period, lit } = playing.show.shape else { return None };
        let running = layer > 0 || (self.on && self.paused_at.is_none());
        let blinks = playing.show.repeat == Repeat::Forever && lit < period && paint.1 > 0;
        (running && blinks).then(|| Blink {
            layer,
            color: paint.into(),
            period: period.into(),
            lit: lit.into(),
        })
    }

    pub(crate) fn keep_in_software(&mut self, blink: Blink) {
        self.layers[blink.layer].as_mut().unwrap().in_software = true;
    }

    /// Gives the start of a base effect that is running, and keeps that effect in software.
    pub(crate) fn lead(&mut self) -> Option<f64> {
        let playing = self.layers[0].as_mut()?;
        playing.in_software = true;
        self.paused_at.is_none().then_some(playing.start)
    }

    /// Starts an effect as if at `origin`. The blink `on_chip` counts as black.
    pub(crate) fn play(
        &mut self,
        layer: usize,
        show: &Show,
        [now, origin]: [f64; 2],
        on_chip: Option<Blink>,
    ) -> Result<(), Unclear> {
        // A delayed alert starts from the colour that the layers under it are due to reach.
        let (top, then) =
            if layer > 0 && show.delay > 0 { (layer - 1, now + f64::from(show.delay)) } else { (layer, now) };
        let mut ahead = self.clone();
        ahead.move_to(then);
        let after_chip = on_chip.is_some_and(|blink| blink.layer == ahead.shown_layer(top, then));
        let from = if after_chip { BLACK } else { ahead.look_from(top, then).color };

        if layer == 0 {
            self.resume(now);
            self.on = true;
            if let Shape::Solid(paint) | Shape::Fade(paint, ..) = show.shape {
                self.rest = paint.into();
            }
        }
        let same =
            |playing: &Playing| Show { in_software: show.in_software, ..(*playing.show).clone() } == *show;
        if is_fade(show) && self.layers[layer].as_ref().is_some_and(same) {
            return if origin < now { Err(Unclear) } else { Ok(()) };
        }
        let steps: Rc<[Step]> = steps(show, from).into();
        let is_round_hue = matches!(steps[0].path, Path::Fade(Curve::RoundHue(_)));
        if is_nearly_black(from) || is_round_hue && from.has_no_clear_way_to(steps[0].to) {
            return Err(Unclear);
        }
        let (start, in_software) = (origin + f64::from(show.delay), show.in_software || show.delay > 0);
        self.layers[layer] = Some(Playing { show: Rc::new(show.clone()), start, from, steps, in_software });
        self.move_to(now);
        Ok(())
    }

    /// Makes the base effect wait out its delay in the dark.
    pub(crate) fn wait_in_the_dark(&mut self) {
        self.layers[0].as_mut().unwrap().from = BLACK;
    }

    pub(crate) fn end(&mut self, layer: usize, now: f64) {
        let shape = self.layers[layer].as_ref().map(|playing| &playing.show.shape);
        if layer == 0 && matches!(shape, Some(Shape::Solid(_) | Shape::Fade(..))) {
            self.rest = Self { on: true, ..self.clone() }.look_from(0, now).color;
        }
        self.layers[layer] = None;
    }

    /// A blink that is on the chip is held at its start, where it is lit.
    pub(crate) fn pause(&mut self, now: f64, on_chip: Option<Blink>) {
        if on_chip.is_some_and(|blink| blink.layer == 0) {
            self.layers[0].as_mut().unwrap().start = now;
        }
        self.paused_at.get_or_insert(now);
    }

    pub(crate) fn resume(&mut self, now: f64) {
        if let (Some(paused_at), Some(playing)) = (self.paused_at.take(), &mut self.layers[0]) {
            playing.start += now - paused_at;
        }
    }

    /// The shortest time for which any of its effects holds a colour.
    pub(crate) fn shortest_hold(&self) -> f64 {
        let steps = self.layers.iter().flatten().flat_map(|playing| playing.steps.iter());
        let holds = steps.filter(|step| matches!(step.path, Path::Jump) && step.length > 0.0);
        holds.map(|step| step.length).fold(f64::INFINITY, f64::min)
    }
}

/// Whether 16 bits might round a colour to black. A fade from it would then take another tint.
pub(crate) fn is_nearly_black(color: Color) -> bool {
    !color.is_black() && color.level < 1e-3
}
