//! From logical units, through the world transform, the window and the viewport, to points.

use kurbo::{Affine, Point, Rect, Vec2};

const TEXT: u32 = 1;
const ISOTROPIC: u32 = 7;
const ANISOTROPIC: u32 = 8;

#[derive(Clone, Copy, Debug)]
pub(crate) struct Mapping {
    pub world: Affine,
    pub window_origin: Point,
    pub viewport_origin: Point,
    window_extent: Vec2,
    viewport_extent: Vec2,
    mode: u32,
    /// From device units to points.
    device: Affine,
    /// `None` for a WMF, which knows no device.
    units_per_millimetre: Option<Vec2>,
}

impl Mapping {
    /// Logical units start out as the device's.
    pub fn for_device(device: Affine, units_per_millimetre: Vec2) -> Self {
        let unit = Rect::new(0.0, 0.0, 1.0, 1.0);
        Self {
            mode: TEXT,
            units_per_millimetre: Some(units_per_millimetre),
            ..Self::for_window(unit, unit, device)
        }
    }

    /// Either rectangle may be reversed.
    pub fn for_window(window: Rect, viewport: Rect, device: Affine) -> Self {
        Self {
            world: Affine::IDENTITY,
            window_origin: window.origin(),
            viewport_origin: viewport.origin(),
            window_extent: window.size().to_vec2(),
            viewport_extent: viewport.size().to_vec2(),
            mode: ANISOTROPIC,
            device,
            units_per_millimetre: None,
        }
    }

    pub fn set_mode(&mut self, mode: u32) {
        let Some(density) = self.units_per_millimetre else { return };
        let metric = |millimetres: f64| Vec2::new(density.x, -density.y) * millimetres;
        let viewport_extent = match mode {
            TEXT => Some(Vec2::new(1.0, 1.0)),
            ISOTROPIC if self.mode == ISOTROPIC => None,
            2 | ISOTROPIC => Some(metric(0.1)),
            3 => Some(metric(0.01)),
            4 => Some(metric(0.254)),
            5 => Some(metric(0.0254)),
            6 => Some(metric(25.4 / 1440.0)),
            ANISOTROPIC => None,
            _ => return,
        };
        if let Some(extent) = viewport_extent {
            (self.window_extent, self.viewport_extent) = (Vec2::new(1.0, 1.0), extent);
        }
        self.mode = mode;
    }

    fn accepts(&self, extent: Vec2) -> bool {
        self.mode >= ISOTROPIC && extent.x.is_normal() && extent.y.is_normal()
    }

    pub fn set_window_extent(&mut self, extent: Vec2) {
        if self.accepts(extent) {
            self.window_extent = extent;
        }
    }

    pub fn set_viewport_extent(&mut self, extent: Vec2) {
        if self.accepts(extent) {
            self.viewport_extent = extent;
        }
    }

    pub fn scale_window(&mut self, x: f64, y: f64) {
        self.set_window_extent(Vec2::new(self.window_extent.x * x, self.window_extent.y * y));
    }

    pub fn scale_viewport(&mut self, x: f64, y: f64) {
        self.set_viewport_extent(Vec2::new(self.viewport_extent.x * x, self.viewport_extent.y * y));
    }

    /// From logical units to points.
    pub fn transform(&self) -> Affine {
        let mut x = self.viewport_extent.x / self.window_extent.x;
        let mut y = self.viewport_extent.y / self.window_extent.y;
        if self.mode == ISOTROPIC {
            let both = x.abs().min(y.abs());
            (x, y) = (both.copysign(x), both.copysign(y));
        }
        self.device
            * Affine::translate(self.viewport_origin.to_vec2())
            * Affine::scale_non_uniform(x, y)
            * Affine::translate(-self.window_origin.to_vec2())
            * self.world
    }

    /// From the units of a clipping region to points.
    pub fn region_transform(&self) -> Affine {
        if self.units_per_millimetre.is_some() { self.device } else { self.transform() }
    }
}

pub(super) fn is_upright(transform: Affine) -> bool {
    let [_, b, c, ..] = transform.as_coeffs();
    b == 0.0 && c == 0.0
}

/// Whether an area in points is within what the backends can compute with.
pub(super) fn is_sane(area: Rect) -> bool {
    [area.x0, area.y0, area.x1, area.y1].iter().all(|coordinate| coordinate.abs() < 1e9)
}
