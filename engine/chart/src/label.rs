//! The labels of data points.

use jopan_display::{Rgba, Stroke};
use kurbo::{Line, Point, Rect, Size, Vec2};

use crate::canvas::Canvas;
use crate::legend::Key;
use crate::model::{Label, LabelPosition, Plot, Series, Side};
use crate::number::format;

/// Between a label and what it names.
pub(crate) const LABEL_GAP: f64 = 4.0;

/// A point of a series.
#[derive(Clone, Copy)]
pub(crate) struct Datum<'a> {
    pub plot: &'a Plot,
    pub series: &'a Series,
    pub index: usize,
    pub value: f64,
    /// Its share of a pie, and the point on the rim that a leader line starts from.
    pub slice: Option<(f64, Point)>,
}

impl<'a> Datum<'a> {
    pub fn new(plot: &'a Plot, series: &'a Series, index: usize) -> Self {
        Self { plot, series, index, value: series.value(index).unwrap_or(0.0), slice: None }
    }

    fn text(&self, label: &Label) -> String {
        let (series, shows) = (self.series, label.shows);
        let share = self.slice.map(|(share, _)| share);
        // A label has one format, which goes to the percentage if it shows one and the format suits it.
        let percent_format =
            label.format.as_deref().filter(|code| shows.percent && share.is_some() && code.contains('%'));
        let value_format = label.format.as_deref().filter(|_| percent_format.is_none());
        let value = format(self.value, value_format.unwrap_or(&series.value_format));
        let percent = share.map(|share| format(share, percent_format.unwrap_or("0%")));
        let category =
            if self.index < self.plot.point_count() { series.category(self.index) } else { "기타".into() };
        if let Some(text) = &label.text {
            let fields = [
                ("[VALUE]", &value),
                ("[PERCENT]", &percent.unwrap_or_default()),
                ("[CATEGORY]", &category),
                ("[SERIES]", &series.name),
            ];
            return fields
                .iter()
                .fold(text.to_string(), |text, (field, content)| text.replacen(field, content, 2));
        }
        let size = series.sizes.get(self.index).copied().flatten().map(|size| format(size, ""));
        let parts = [
            shows.series.then(|| series.name.clone()),
            shows.category.then_some(category),
            shows.value.then_some(value),
            percent.filter(|_| shows.percent),
            size.filter(|_| shows.size),
        ];
        let separator =
            label.separator.as_deref().unwrap_or(if shows.percent && !shows.value { "\n" } else { ", " });
        parts.into_iter().flatten().collect::<Vec<_>>().join(separator)
    }

    /// Draws the label, if the point has one, around the centre that `place` gives for its position and size.
    pub fn label(&self, canvas: &mut Canvas, place: impl FnOnce(Option<LabelPosition>, Size) -> Point) {
        let Some(label) = self.series.label(self.index).filter(|_| canvas.has_room_for_text()) else {
            return;
        };
        let block = canvas.block(&self.text(label), &label.text_style).wrapped(canvas.size.width / 4.0);
        let em = label.text_style.size;
        let key = label.shows.key.then(|| Key::new(self.plot, self.series.look(self.index)));
        let key_width = key.as_ref().map_or(0.0, |key| key.width(em));
        let size = block.size() + Size::new(key_width, 0.0);
        let wanted = label.layout.moved(place(label.position, size), size, canvas.size);
        let inside = |at: f64, length: f64, whole: f64| at.min(whole - length / 2.0).max(length / 2.0);
        let center = Point::new(
            inside(wanted.x, size.width, canvas.size.width),
            inside(wanted.y, size.height, canvas.size.height),
        );
        let area = Rect::from_center_size(center, size).inflate(2.0, 0.5);
        canvas.on_top(|canvas| {
            if let Some((_, rim)) = self.slice.filter(|_| label.leader_lines && label.layout.x.is_some()) {
                let nearest = Point::new(rim.x.max(area.x0).min(area.x1), rim.y.max(area.y0).min(area.y1));
                if nearest.distance(rim) > 2.0 * LABEL_GAP {
                    canvas.stroke(Line::new(rim, nearest), Some(&Stroke::new(Rgba::BLACK, 0.5)));
                }
            }
            canvas.shape(area, &label.style);
            if let Some(key) = key {
                key.draw(canvas, center + Vec2::new(key_width - size.width / 2.0, 0.0), em);
            }
            canvas.text(&block, center + Vec2::new(key_width / 2.0, 0.0));
        });
    }

    /// For a marker or bubble of `radius` at `point`.
    pub fn label_beside(&self, canvas: &mut Canvas, point: Point, radius: f64, default: Side) {
        self.label(canvas, |position, size| match position {
            Some(LabelPosition::Center) => point,
            Some(LabelPosition::Beside(side)) => side.beside(point, size, radius + LABEL_GAP / 2.0),
            _ => default.beside(point, size, radius + LABEL_GAP / 2.0),
        });
    }
}
