//! Pictures and their effects.

use jopan_model::{
    Color, Glow, Hu, Outline, Picture, PictureEffects, PictureShadow, Rect, Reflection, Transparency,
};

use super::doc_info::Catalog;
use super::{drawing, fill};
use crate::bytes::Bytes;

pub(super) fn border(data: Bytes) -> Option<Outline> {
    let transparency = Transparency(data.at(73).u8());
    drawing::outline(&mut data.at(0)).map(|outline| Outline { transparency, ..outline })
}

pub(super) fn picture(mut data: Bytes, catalog: &Catalog) -> Picture {
    data.skip(12);
    let corners = std::array::from_fn(|_| data.point());
    let crop = Rect { left: data.hu(), top: data.hu(), right: data.hu(), bottom: data.hu() };
    let margins = data.sides(Bytes::hu16);
    let mut image = fill::image_ref(&mut data, catalog);
    data.skip(5);
    let effects = effects(&mut data);
    let full_size = Some(data.size()).filter(|size| size.width > Hu::ZERO && size.height > Hu::ZERO);
    image.transparency = Transparency(data.u8());
    Picture { image, corners, crop, full_size, margins, effects }
}

fn effects(data: &mut Bytes) -> PictureEffects {
    let present = data.bits();
    PictureEffects {
        shadow: present.has(0).then(|| shadow(data)),
        glow: present.has(1).then(|| Glow {
            opacity: opacity(data),
            radius: length(data),
            color: color(data),
        }),
        soft_edge: present.has(2).then(|| length(data)),
        reflection: present.has(3).then(|| reflection(data.part(56))),
    }
}

fn shadow(data: &mut Bytes) -> PictureShadow {
    let (inside, opacity, blur) = (data.u32() == 1, opacity(data), length(data));
    let (direction, distance, _alignment) = (data.f32(), length(data), data.u32());
    let (skew, scale, _rotates) = ((data.f32(), data.f32()), (data.f32(), data.f32()), data.u32());
    PictureShadow { inside, color: color(data), opacity, blur, direction, distance, scale, skew }
}

fn reflection(data: Bytes) -> Reflection {
    let mut fade = data.at(36);
    let (start, end) = ((opacity(&mut fade), fade.f32()), (opacity(&mut fade), fade.f32()));
    Reflection { distance: length(&mut data.at(12)), opacity: (start.0, end.0), position: (start.1, end.1) }
}

fn opacity(data: &mut Bytes) -> f32 {
    1.0 - data.f32().clamp(0.0, 1.0)
}

fn length(data: &mut Bytes) -> Hu {
    Hu(data.f32().round() as i32)
}

/// A colour in one of several models, and adjustments to it. Hangul writes RGB.
fn color(data: &mut Bytes) -> Color {
    const RGB: u32 = 0;
    const THREE_NUMBERS: u32 = 5;
    let model = data.u32();
    let [blue, green, red, _] = data.part(if model >= THREE_NUMBERS { 12 } else { 4 }).array();
    let adjustments = data.u32() as usize;
    data.skip(adjustments.saturating_mul(8));
    if model == RGB { Color::rgb(red, green, blue) } else { Color::BLACK }
}
