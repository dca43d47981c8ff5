//! The range of an axis, and its ticks.

use crate::model::Axis;

/// An automatic step never divides an axis into more parts.
const MAX_INTERVALS: f64 = 10.0;
/// A step that the author chose is ignored if it gives more ticks.
const MAX_TICKS: usize = 500;

/// On a logarithmic scale, the bounds and the step are exponents.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Scale {
    min: f64,
    max: f64,
    step: f64,
    log_base: Option<f64>,
    reversed: bool,
}

/// The least and the greatest of some values.
#[derive(Clone, Copy)]
pub(crate) struct Extent {
    pub low: f64,
    pub high: f64,
    /// The axis goes on a little past the data.
    pub headroom: bool,
}

impl Extent {
    pub fn of(values: impl Iterator<Item = f64>, axis: &Axis) -> Self {
        let shown = values.filter(|&value| value.is_finite() && (axis.log_base.is_none() || value > 0.0));
        let bounds =
            shown.map(|value| (value, value)).reduce(|all, one| (all.0.min(one.0), all.1.max(one.1)));
        let (low, high) = bounds.unwrap_or(if axis.log_base.is_some() { (1.0, 1.0) } else { (0.0, 0.0) });
        Self { low, high, headroom: true }
    }
}

impl Scale {
    /// Category `n` is at the value `n`.
    pub fn categories(count: usize, between: bool, reversed: bool) -> Self {
        let margin = if between || count < 2 { 0.5 } else { 0.0 };
        Self { min: 1.0 - margin, max: count.max(1) as f64 + margin, step: 1.0, log_base: None, reversed }
    }

    /// Takes the finest step of 1, 2 or 5 times a power of ten at which the labels `fit`.
    pub fn values(axis: &Axis, extent: Extent, fits: impl Fn(&Self) -> bool) -> Self {
        let exponent =
            |value: f64| axis.log_base.map_or(Some(value), |base| (value > 0.0).then(|| value.log(base)));
        let (fixed_min, fixed_max) = (axis.min.and_then(exponent), axis.max.and_then(exponent));
        let fixed_max = fixed_max.filter(|&max| fixed_min.is_none_or(|min| max > min));
        let (low, high) = match axis.log_base {
            Some(base) => {
                (extent.low.log(base).min(extent.high.log(base).ceil() - 1.0).min(0.0), extent.high.log(base))
            }
            None => padded(extent, fixed_min, fixed_max),
        };
        let (mut low, mut high) = (fixed_min.unwrap_or(low), fixed_max.unwrap_or(high));
        let least_span = (low.abs().max(high.abs()) * 1e-12).max(1e-100);
        if high - low < least_span {
            let span = low.abs().max(high.abs()).max(1.0);
            (low, high) = if fixed_max.is_some() { (high - span, high) } else { (low, low + span) };
        }
        let with_step = |step: f64| {
            let min = if fixed_min.is_some() { low } else { (low / step + 1e-9).floor() * step };
            let steps = ((high - min) / step - 1e-9).ceil().max(1.0);
            let max = if fixed_max.is_some() { high } else { min + steps * step };
            Self { min, max, step, log_base: axis.log_base, reversed: axis.reversed }
        };
        let chosen = axis
            .major_unit
            .and_then(exponent)
            .filter(|&step| step > 0.0 && (high - low) / step < MAX_TICKS as f64 - 2.0);
        if let Some(step) = chosen {
            return with_step(step);
        }
        let finest = ((high - low) / MAX_INTERVALS).log10().floor() as i32;
        let finest = if axis.log_base.is_some() { finest.max(0) } else { finest };
        let mut steps =
            (finest..finest + 3).flat_map(|power| [1.0, 2.0, 5.0].map(|digit| digit * 10_f64.powi(power)));
        let suits = |scale: Self| scale.intervals() <= MAX_INTERVALS + 1e-6 && fits(&scale);
        with_step(steps.find(|&step| step >= high - low || suits(with_step(step))).unwrap_or(high - low))
    }

    pub fn intervals(&self) -> f64 {
        (self.max - self.min) / self.step
    }

    fn value_at(&self, position: f64) -> f64 {
        self.log_base.map_or(position, |base| base.powf(position))
    }

    pub fn min(&self) -> f64 {
        self.value_at(self.min)
    }

    pub fn max(&self) -> f64 {
        self.value_at(self.max)
    }

    /// 0 at the left or bottom and 1 at the other end. Values far outside are drawn nearer.
    pub fn fraction(&self, value: f64) -> f64 {
        let position = self.log_base.map_or(value, |base| value.max(f64::MIN_POSITIVE).log(base));
        let fraction = ((position - self.min) / (self.max - self.min)).clamp(-100.0, 100.0);
        if self.reversed { 1.0 - fraction } else { fraction }
    }

    /// The fraction of the nearest value that is on the axis.
    pub fn clamped(&self, value: f64) -> f64 {
        self.fraction(value).clamp(0.0, 1.0)
    }

    pub fn contains(&self, value: f64) -> bool {
        (-1e-9..=1.0 + 1e-9).contains(&self.fraction(value))
    }

    /// The values from the minimum on, `step` apart.
    pub fn every(&self, step: f64) -> Vec<f64> {
        let count = ((self.max - self.min) / step + 1e-6) as usize;
        let position = |index: usize| {
            Some(self.min + index as f64 * step).filter(|at| at.abs() > step * 1e-9).unwrap_or(0.0)
        };
        (0..=count.min(MAX_TICKS)).map(|index| self.value_at(position(index))).collect()
    }

    pub fn major_ticks(&self) -> Vec<f64> {
        self.every(self.step)
    }

    pub fn minor_ticks(&self, unit: Option<f64>) -> Vec<f64> {
        if let Some(base) = self.log_base {
            let multiples =
                |start: f64| (1..base.min(10.0) as u32).map(move |times| start * f64::from(times));
            return self
                .major_ticks()
                .into_iter()
                .flat_map(multiples)
                .filter(|&value| self.contains(value))
                .collect();
        }
        let sparse = |unit: &f64| (self.max - self.min) / unit <= MAX_TICKS as f64;
        unit.into_iter().chain([self.step / 5.0]).find(sparse).map_or_else(Vec::new, |unit| self.every(unit))
    }
}

/// An axis reaches zero unless all values lie within a sixth of the farthest from it, and goes on for a
/// twentieth of its length past the data.
fn padded(
    Extent { low, high, headroom }: Extent,
    fixed_min: Option<f64>,
    fixed_max: Option<f64>,
) -> (f64, f64) {
    let spread = high - low;
    let narrow = spread > 0.0 && spread < low.abs().max(high.abs()) / 6.0;
    let start = if low < 0.0 {
        low
    } else if narrow {
        low - spread / 2.0
    } else {
        0.0
    };
    let end = if high > 0.0 {
        high
    } else if narrow {
        high + spread / 2.0
    } else {
        0.0
    };
    let margin =
        if headroom { (fixed_max.unwrap_or(end) - fixed_min.unwrap_or(start)).max(0.0) / 20.0 } else { 0.0 };
    (if low < 0.0 { start - margin } else { start }, if high > 0.0 { end + margin } else { end })
}
