//! The area that can be drawn on, in points.

use std::rc::Rc;

use jopan_display::{FillRule, Group, Item};
use kurbo::{Affine, BezPath, Rect, Shape, Vec2};

use crate::bytes::{Fault, Played};

/// Each outline is one more level of groups in the display list.
const MAX_OUTLINES: usize = 12;
const MAX_RECTS: usize = 50_000;
const UNSUPPORTED: Fault = Fault::Unsupported("unions of curved clips");

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Combine {
    Intersect,
    Unite,
    Xor,
    Subtract,
    Replace,
}

impl Combine {
    pub fn new(mode: u32) -> Played<Self> {
        let all = [Self::Intersect, Self::Unite, Self::Xor, Self::Subtract, Self::Replace];
        all.get((mode as usize).wrapping_sub(1)).copied().ok_or(Fault::Damaged)
    }
}

/// What lies in one of the rectangles and in all of the outlines.
#[derive(Clone, Debug)]
pub(super) struct Clip {
    /// They do not overlap.
    rects: Vec<Rect>,
    bounds: Rect,
    outlines: Vec<Rc<(BezPath, FillRule)>>,
}

impl Clip {
    pub fn new(frame: Rect) -> Self {
        Self::of(vec![frame], Vec::new())
    }

    fn of(rects: Vec<Rect>, outlines: Vec<Rc<(BezPath, FillRule)>>) -> Self {
        let bounds = rects.iter().copied().reduce(|all, rect| all.union(rect)).unwrap_or_default();
        Self { rects, bounds, outlines }
    }

    pub fn bounds(&self) -> Rect {
        self.bounds
    }

    pub fn is_empty(&self) -> bool {
        self.rects.is_empty()
    }

    pub fn complexity(&self) -> usize {
        self.rects.len() + self.outlines.iter().map(|outline| outline.0.elements().len()).sum::<usize>()
    }

    pub fn with_rects(&self, rects: &[Rect], how: Combine, outer: &Self) -> Played<Self> {
        let base = if how == Combine::Replace { outer } else { self };
        let combined = match how {
            Combine::Intersect | Combine::Replace => intersection(&base.rects, rects)?,
            Combine::Subtract => difference(&self.rects, rects)?,
            _ if self.outlines.len() > outer.outlines.len() => return Err(UNSUPPORTED),
            Combine::Unite | Combine::Xor => {
                let mut all = difference(&intersection(&outer.rects, rects)?, &self.rects)?;
                all.extend(if how == Combine::Xor {
                    difference(&self.rects, rects)?
                } else {
                    self.rects.clone()
                });
                all
            }
        };
        Ok(Self::of(combined, base.outlines.clone()))
    }

    pub fn with_outline(
        &self,
        mut outline: BezPath,
        mut rule: FillRule,
        how: Combine,
        outer: &Self,
    ) -> Played<Self> {
        let mut clip = if how == Combine::Replace { outer.clone() } else { self.clone() };
        match how {
            Combine::Intersect | Combine::Replace if outline.is_empty() => {
                return Ok(Self::of(vec![], vec![]));
            }
            Combine::Intersect | Combine::Replace => {}
            Combine::Subtract => {
                outline.extend(self.bounds.path_elements(0.0));
                rule = FillRule::EvenOdd;
            }
            Combine::Unite | Combine::Xor => return Err(UNSUPPORTED),
        }
        if clip.outlines.len() == MAX_OUTLINES {
            return Err(Fault::Unsupported("deeply nested clips"));
        }
        clip.outlines.push(Rc::new((outline, rule)));
        Ok(clip)
    }

    pub fn moved(&self, offset: Vec2, outer: &Self) -> Self {
        let rects = self.rects.iter().map(|&rect| (rect + offset).intersect(outer.bounds));
        let outlines = self.outlines.iter().map(|old| Rc::new((Affine::translate(offset) * &old.0, old.1)));
        Self::of(rects.filter(|rect| rect.area() > 0.0).collect(), outlines.collect())
    }

    pub fn apply(&self, items: Vec<Item>) -> Item {
        let inner = self.outlines.iter().fold(items, |items, outline| {
            vec![Group { clip: Some((**outline).clone()), ..Group::new(items) }.into()]
        });
        Group::new(inner).clipped(self.rects.iter().flat_map(|rect| rect.path_elements(0.0)).collect()).into()
    }
}

fn intersection(these: &[Rect], those: &[Rect]) -> Played<Vec<Rect>> {
    let common = these.iter().flat_map(|this| those.iter().map(|&that| this.intersect(that)));
    bounded(common.filter(|rect| rect.area() > 0.0).take(MAX_RECTS + 1).collect())
}

fn difference(rects: &[Rect], holes: &[Rect]) -> Played<Vec<Rect>> {
    let mut rects = rects.to_vec();
    let mut pieces = Vec::new();
    let mut comparisons = 0;
    for &hole in holes {
        comparisons += rects.len();
        if comparisons > 1000 * MAX_RECTS {
            return Err(Fault::TooComplex);
        }
        rects.retain(|&rect| {
            let cut = rect.intersect(hole);
            if cut.area() > 0.0 {
                let around = [
                    Rect { y1: cut.y0, ..rect },
                    Rect { y0: cut.y1, ..rect },
                    Rect { x0: rect.x0, x1: cut.x0, ..cut },
                    Rect { x0: cut.x1, x1: rect.x1, ..cut },
                ];
                pieces.extend(around.into_iter().filter(|piece| piece.area() > 0.0));
            }
            cut.area() <= 0.0
        });
        rects.append(&mut pieces);
        rects = bounded(rects)?;
    }
    Ok(rects)
}

fn bounded(rects: Vec<Rect>) -> Played<Vec<Rect>> {
    if rects.len() > MAX_RECTS { Err(Fault::TooComplex) } else { Ok(rects) }
}
