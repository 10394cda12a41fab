//! A setting that changes while the runner runs.

/// Each value that it has had, with the time from which it held.
#[derive(Clone, Debug)]
pub(crate) struct Setting(Vec<(f64, f64)>);

impl Setting {
    pub(crate) fn new(value: f64) -> Self {
        Self(vec![(f64::MIN, value)])
    }

    pub(crate) fn set(&mut self, value: f64, now: f64) {
        self.0.push((now, value));
    }

    /// The least and the most that it has been from `start` on.
    pub(crate) fn range_since(&self, start: f64) -> [f64; 2] {
        let first = self.0.partition_point(|&(since, _)| since <= start) - 1;
        let values = self.0[first..].iter().map(|&(_, value)| value);
        values.fold([f64::INFINITY, 0.0], |[least, most], value| [least.min(value), most.max(value)])
    }
}
