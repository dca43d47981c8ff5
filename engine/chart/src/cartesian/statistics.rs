//! Trend lines and error bars.

use kurbo::{Point, Vec2};

use super::Plane;
use super::bars::slot;
use super::lines::x_of;
use crate::canvas::{Canvas, polyline};
use crate::label::LABEL_GAP;
use crate::model::{ErrorAmount, ErrorBars, Plot, Series, Side, Trend, TrendKind};
use crate::number::format;

const CURVE_STEPS: usize = 96;
const HALF_CAP: f64 = 2.5;

/// A point's index, and where it is drawn.
type Sample = (usize, Point);

fn samples(plot: &Plot) -> impl Iterator<Item = (usize, &Series, Vec<Sample>)> {
    let needed = plot.series.iter().any(|series| !series.trends.is_empty() || !series.error_bars.is_empty());
    let spans = if needed { plot.spans() } else { Vec::new() };
    plot.series.iter().zip(spans).enumerate().map(move |(position, (series, spans))| {
        let sample = |index: usize| Some((index, Point::new(x_of(plot, series, index)?, spans[index]?.end)));
        (position, series, (0..spans.len()).filter_map(sample).collect())
    })
}

pub(super) fn draw(canvas: &mut Canvas, plot: &Plot, plane: Plane) {
    for (position, series, samples) in samples(plot) {
        let (offset, _) = slot(plot, position);
        canvas.clipped(plane.space.front, |canvas| {
            for bars in &series.error_bars {
                let at = |point: Point| plane.at(point.x + offset, point.y);
                let cap = if bars.along_x == plane.horizontal {
                    Vec2::new(HALF_CAP, 0.0)
                } else {
                    Vec2::new(0.0, HALF_CAP)
                };
                let lines = error_lines(bars, &samples).into_iter().flat_map(|(from, to)| {
                    [Some((at(from), at(to))), bars.capped.then(|| (at(to) - cap, at(to) + cap))]
                });
                canvas.lines(lines.flatten(), bars.stroke.as_ref());
            }
            let points: Vec<_> = samples.iter().map(|&(_, point)| point).collect();
            series.trends.iter().for_each(|trend| draw_trend(canvas, trend, &points, plane));
        });
    }
}

/// The values that error bars reach.
pub(super) fn error_ends(plot: &Plot) -> Vec<f64> {
    let of_series = |(_, series, samples): (_, &Series, Vec<_>)| -> Vec<_> {
        series.error_bars.iter().flat_map(|bars| error_lines(bars, &samples)).map(|(_, end)| end.y).collect()
    };
    samples(plot).flat_map(of_series).collect()
}

fn error_lines(bars: &ErrorBars, samples: &[Sample]) -> Vec<(Point, Point)> {
    let direction = if bars.along_x { Vec2::new(1.0, 0.0) } else { Vec2::new(0.0, 1.0) };
    let values = || samples.iter().map(|(_, point)| point.to_vec2().dot(direction));
    let count = samples.len() as f64;
    let mean = values().sum::<f64>() / count;
    let deviation =
        (values().map(|value| (value - mean).powi(2)).sum::<f64>() / (count - 1.0).max(1.0)).sqrt();
    let mut lines = Vec::new();
    for (&(index, mut from), value) in samples.iter().zip(values()) {
        let (plus, minus) = match &bars.amount {
            ErrorAmount::Fixed(amount) => (*amount, *amount),
            ErrorAmount::Share(share) => (value.abs() * share, value.abs() * share),
            ErrorAmount::StandardError => (deviation / count.sqrt(), deviation / count.sqrt()),
            ErrorAmount::Deviations(times) => {
                from += direction * (mean - value);
                (deviation * times, deviation * times)
            }
            ErrorAmount::Custom { plus, minus } => {
                let own = |list: &[Option<f64>]| list.get(index).copied().flatten().unwrap_or(0.0);
                (own(plus), own(minus))
            }
        };
        lines.extend(bars.plus.then_some((from, from + direction * plus)));
        lines.extend(bars.minus.then_some((from, from - direction * minus)));
    }
    lines
}

fn draw_trend(canvas: &mut Canvas, trend: &Trend, points: &[Point], plane: Plane) {
    if let TrendKind::MovingAverage(period) = trend.kind {
        let average = |window: &[Point]| {
            plane.at(window[period - 1].x, window.iter().map(|point| point.y).sum::<f64>() / period as f64)
        };
        return canvas.stroke(polyline(points.windows(period).map(average)), trend.stroke.as_ref());
    }
    let Some(fit) = Fit::new(trend, points) else { return };
    let xs = || points.iter().map(|point| point.x);
    let from = (xs().fold(f64::MAX, f64::min) - trend.backward).max(plane.x.min());
    let to = (xs().fold(f64::MIN, f64::max) + trend.forward).min(plane.x.max());
    let steps = (0..=CURVE_STEPS).map(|step| from + (to - from) * step as f64 / CURVE_STEPS as f64);
    let curve = steps.filter(|&x| fit.at(x).is_finite()).map(|x| plane.at(x, fit.at(x)));
    canvas.stroke(polyline(curve), trend.stroke.as_ref());

    let lines = [
        trend.shows_equation.then(|| fit.equation()),
        trend.shows_fit.then(|| format!("R² = {}", short(fit.determination))),
    ];
    let text = lines.into_iter().flatten().collect::<Vec<_>>().join("\n");
    if !text.is_empty() {
        let block = canvas.block(&text, &trend.text_style);
        let end = plane.place(plane.x.clamped(to), plane.y.clamped(fit.at(to)), 0.0);
        let center = Side::Top.beside(Side::Left.beside(end, block.size(), LABEL_GAP), block.size(), 0.0);
        canvas.on_top(|canvas| canvas.text(&block, center));
    }
}

fn short(value: f64) -> String {
    format(value, if (1e-3..1e7).contains(&value.abs()) { "0.####" } else { "0.##E+00" })
        .trim_end_matches('.')
        .to_owned()
}

/// A polynomial of least squares, between the logarithms where the kind of trend asks for them.
struct Fit {
    log_x: bool,
    log_y: bool,
    /// Powers are taken of `(x - center) / spread`, which keeps them near 1.
    center: f64,
    spread: f64,
    /// From the constant up.
    coefficients: Vec<f64>,
    determination: f64,
}

impl Fit {
    fn new(trend: &Trend, points: &[Point]) -> Option<Self> {
        let log_x = matches!(trend.kind, TrendKind::Logarithmic | TrendKind::Power);
        let log_y = matches!(trend.kind, TrendKind::Exponential | TrendKind::Power);
        let log = |wanted: bool, value: f64| if wanted { value.ln() } else { value };
        let points: Vec<_> = points
            .iter()
            .map(|point| Point::new(log(log_x, point.x), log(log_y, point.y)))
            .filter(|point| point.is_finite())
            .collect();
        let degree = if let TrendKind::Polynomial(degree) = trend.kind { degree } else { 1 }
            .min(points.len().checked_sub(1)?);
        let intercept = trend.intercept.filter(|_| !log_x).map(|value| log(log_y, value));
        let mean = points.iter().fold(Vec2::ZERO, |sum, point| sum + point.to_vec2()) / points.len() as f64;
        let center = if intercept.is_some() { 0.0 } else { mean.x };
        let spread = points.iter().map(|point| (point.x - center).abs()).fold(0.0, f64::max);

        let powers = || usize::from(intercept.is_some())..=degree;
        let moment = |power: usize, weight: &dyn Fn(&Point) -> f64| -> f64 {
            points.iter().map(|point| ((point.x - center) / spread).powi(power as i32) * weight(point)).sum()
        };
        let equation = |row| -> Vec<_> {
            let right = moment(row, &|point| point.y - intercept.unwrap_or(0.0));
            powers().map(|column| moment(row + column, &|_| 1.0)).chain([right]).collect()
        };
        let coefficients: Vec<_> =
            intercept.into_iter().chain(solve(powers().map(equation).collect())).collect();
        let mut fit = Self { log_x, log_y, center, spread, coefficients, determination: 0.0 };
        let residual: f64 = points.iter().map(|point| (point.y - fit.polynomial(point.x)).powi(2)).sum();
        let total: f64 = points.iter().map(|point| (point.y - mean.y).powi(2)).sum();
        fit.determination = if total > 0.0 { 1.0 - residual / total } else { 1.0 };
        (degree > 0 && residual.is_finite()).then_some(fit)
    }

    fn polynomial(&self, x: f64) -> f64 {
        self.coefficients
            .iter()
            .rev()
            .fold(0.0, |sum, coefficient| sum * (x - self.center) / self.spread + coefficient)
    }

    fn at(&self, x: f64) -> f64 {
        let y = self.polynomial(if self.log_x { x.ln() } else { x });
        if self.log_y { y.exp() } else { y }
    }

    fn equation(&self) -> String {
        const POWERS: [&str; 7] = ["", "x", "x²", "x³", "x⁴", "x⁵", "x⁶"];
        // Horner's rule again, on the coefficients of x itself.
        let mut plain = vec![0.0; self.coefficients.len()];
        for coefficient in self.coefficients.iter().rev() {
            for power in (0..plain.len()).rev() {
                let lower = if power == 0 { coefficient * self.spread } else { plain[power - 1] };
                plain[power] = (lower - plain[power] * self.center) / self.spread;
            }
        }
        if self.log_y {
            let (factor, rate) = (short(plain[0].exp()), short(plain[1]));
            return if self.log_x {
                format!("y = {factor}x^{rate}")
            } else {
                format!("y = {factor}e^({rate}x)")
            };
        }
        let term = |(power, &value): (usize, &f64)| {
            format!("{}{}", short(value), if self.log_x && power == 1 { "ln(x)" } else { POWERS[power] })
        };
        let terms: Vec<_> =
            plain.iter().enumerate().rev().filter(|(_, value)| value.abs() > 1e-12).map(term).collect();
        format!("y = {}", if terms.is_empty() { "0".into() } else { terms.join(" + ").replace("+ -", "- ") })
    }
}

/// Gauss-Jordan elimination. Normal equations need no pivoting; singular ones give values that are not finite.
fn solve(mut rows: Vec<Vec<f64>>) -> Vec<f64> {
    for pivot in 0..rows.len() {
        let unit: Vec<_> = rows[pivot].iter().map(|value| value / rows[pivot][pivot]).collect();
        for row in &mut rows {
            let factor = row[pivot];
            row.iter_mut().zip(&unit).for_each(|(value, unit)| *value -= factor * unit);
        }
        rows[pivot] = unit;
    }
    rows.iter().filter_map(|row| row.last().copied()).collect()
}
