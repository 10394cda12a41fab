//! Light as a few points: sampled into columns, then thinned out.

use core::ops::Range;
use core::time::Duration;

use crate::chip::Chip;
use crate::clock::Nanos;

/// A channel's mean light in each of `columns` equal parts of `range`. The mean keeps a short flash visible.
#[track_caller]
pub(super) fn sample(chip: &Chip, channel: usize, range: &Range<Nanos>, columns: usize) -> Vec<f64> {
    let span = u128::from(range.end - range.start);
    let border = |column: usize| range.start + (span * column as u128 / columns as u128) as Nanos;
    let mut light = chip.light_at(channel, Duration::from_nanos(range.start));
    let mut changes = chip.changes(channel, range.start, range.end).into_iter().peekable();
    let mean = |column| {
        let (start, end) = (border(column), border(column + 1));
        let mut mean = light;
        while let Some((time, next)) = changes.next_if(|&(time, _)| time < end) {
            mean += (next - light) * (end - time) as f64 / (end - start) as f64;
            light = next;
        }
        mean
    };
    (0..columns).map(mean).collect()
}

/// The indices of a few `values` such that straight lines between them miss no value by more than `tolerance`.
pub(super) fn corners<const N: usize>(values: &[[u8; N]], tolerance: f64) -> Vec<usize> {
    let fits = |from: usize, to: usize| {
        (from + 1..to).all(|index| {
            let along = (index - from) as f64 / (to - from) as f64;
            (0..N).all(|component| {
                let [first, actual, last] = [from, index, to].map(|at| f64::from(values[at][component]));
                (first + (last - first) * along - actual).abs() <= tolerance
            })
        })
    };
    let mut corners = vec![0];
    let mut from = 0;
    for to in 2..values.len() {
        if !fits(from, to) {
            from = to - 1;
            corners.push(from);
        }
    }
    corners.push(values.len() - 1);
    corners
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn ramps_shrink_to_their_ends_and_steps_stay_sharp() {
        let values = [0, 10, 20, 30, 30, 30, 200, 200, 200].map(|value| [value]);
        assert_eq!(corners(&values, 1.0), [0, 3, 5, 6, 8]);
    }
}
