//! The symbols on the points of a line.

use kurbo::{Circle, Point, Rect, Vec2};

use crate::canvas::{Canvas, polygon};
use crate::model::{Marker, Symbol};

impl Marker {
    /// `size` includes the outline.
    pub fn draw(&self, canvas: &mut Canvas, center: Point, size: f64) {
        let outline = self.style.stroke.as_ref().map_or(0.0, |stroke| stroke.width);
        let radius = (size - outline).max(size / 2.0) / 2.0;
        let at = |(x, y): (f64, f64)| center + Vec2::new(x, y) * radius;
        let mut bar = |left, half_height: f64| {
            canvas.shape(Rect::from_points(at((left, -half_height)), at((1.0, half_height))), &self.style)
        };
        let strokes: &[(f64, f64)] = match self.symbol {
            Symbol::Square => return bar(-1.0, 1.0),
            Symbol::Dash => return bar(-1.0, 0.2),
            Symbol::Dot => return bar(0.0, 0.2),
            Symbol::Circle => return canvas.shape(Circle::new(center, radius), &self.style),
            Symbol::Diamond => {
                return canvas
                    .shape(polygon([(0.0, -1.0), (1.0, 0.0), (0.0, 1.0), (-1.0, 0.0)].map(at)), &self.style);
            }
            Symbol::Triangle => {
                return canvas.shape(polygon([(0.0, -1.0), (1.0, 1.0), (-1.0, 1.0)].map(at)), &self.style);
            }
            Symbol::Cross => &[(1.0, 1.0), (1.0, -1.0)],
            Symbol::Star => &[(1.0, 1.0), (1.0, -1.0), (0.0, 1.0)],
            Symbol::Plus => &[(1.0, 0.0), (0.0, 1.0)],
        };
        canvas.lines(strokes.iter().map(|&(x, y)| (at((-x, -y)), at((x, y)))), self.style.stroke.as_ref());
    }
}
