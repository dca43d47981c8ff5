//! Pictures and their effects.

use jopan_model::{Color, Glow, Hu, Picture, PictureEffects, PictureShadow, Rect, Reflection, Sides, Size};

use super::{Body, border};
use crate::xml::{Element, Key};

/// The parts of an effect, which HWPML has in attributes and HWPX in children.
struct Effect {
    color: Color,
    scale: (f32, f32),
    skew: (f32, f32),
    transparency: (f32, f32),
    position: (f32, f32),
}

impl<'a> Body<'a, '_> {
    /// Takes in a child of a picture, and tells whether it is one that only pictures have.
    pub(super) fn picture_part(&mut self, element: &Element<'a>, picture: &mut Picture) -> bool {
        match element.name {
            "img" | "IMAGE" => picture.image = border::image(element, &self.ids.binaries),
            "imgClip" | "IMAGECLIP" => {
                let Sides { left, right, top, bottom } = element.sides();
                picture.crop = Rect { left, top, right, bottom };
            }
            "imgDim" | "IMAGEDIM" => {
                let size =
                    Size::new(element.length(["dimwidth", "Width"]), element.length(["dimheight", "Height"]));
                picture.full_size = (size.width > Hu::ZERO && size.height > Hu::ZERO).then_some(size);
            }
            "inMargin" | "INSIDEMARGIN" => picture.margins = element.sides(),
            "effects" | "EFFECTS" => picture.effects = self.effects(element),
            _ => return false,
        }
        true
    }

    fn effects(&mut self, element: &Element<'a>) -> PictureEffects {
        let mut effects = PictureEffects::default();
        while let Some(child) = self.xml.child(element) {
            let Effect { color, scale, skew, transparency, position } = self.effect(&child);
            let (radius, distance) = (child.length("radius"), child.length("distance"));
            let own_opacity = opacity(fraction(&child, "alpha", 0.0));
            match child.name {
                "shadow" | "SHADOWEFFECT" => {
                    effects.shadow = Some(PictureShadow {
                        inside: child.code("style", &["OUTSIDE", "INSIDE"]) == Some(1),
                        color,
                        opacity: own_opacity,
                        blur: radius,
                        direction: fraction(&child, "direction", 0.0),
                        distance,
                        scale,
                        skew,
                    });
                }
                "glow" | "GLOW" => effects.glow = Some(Glow { color, opacity: own_opacity, radius }),
                "softEdge" | "SOFTEDGE" => effects.soft_edge = Some(radius),
                "reflection" | "REFLECTION" => {
                    let opacity = (opacity(transparency.0), opacity(transparency.1));
                    effects.reflection = Some(Reflection { distance, opacity, position });
                }
                _ => {}
            }
        }
        effects
    }

    fn effect(&mut self, element: &Element<'a>) -> Effect {
        let mut effect = Effect {
            color: Color::BLACK,
            scale: pair(element, "ScaleX", "ScaleY", 1.0),
            skew: pair(element, "SkewX", "SkewY", 0.0),
            transparency: pair(element, "StartAlpha", "EndAlpha", 0.0),
            position: pair(element, "StartPos", "EndPos", 0.0),
        };
        while let Some(child) = self.xml.child(element) {
            match child.name {
                "scale" => effect.scale = pair(&child, "x", "y", 1.0),
                "skew" => effect.skew = pair(&child, "x", "y", 0.0),
                "alpha" => effect.transparency = pair(&child, "start", "end", 0.0),
                "pos" => effect.position = pair(&child, "start", "end", 0.0),
                "effectsColor" | "EFFECTSCOLOR" => {
                    let rgb = self.xml.child_named(&child, &["rgb"]).unwrap_or(child);
                    let [red, green, blue] = [["r", "ColorR"], ["g", "ColorG"], ["b", "ColorB"]]
                        .map(|key| rgb.number(key).unwrap_or(0));
                    effect.color = Color::rgb(red, green, blue);
                }
                _ => {}
            }
        }
        effect
    }
}

fn fraction(element: &Element<'_>, key: impl Key, default: f32) -> f32 {
    element.float(key).map(|number| number as f32).filter(|number| number.is_finite()).unwrap_or(default)
}

fn pair(element: &Element<'_>, first: &str, second: &str, default: f32) -> (f32, f32) {
    (fraction(element, first, default), fraction(element, second, default))
}

fn opacity(transparency: f32) -> f32 {
    1.0 - transparency.clamp(0.0, 1.0)
}
