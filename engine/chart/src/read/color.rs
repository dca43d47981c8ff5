//! Colours, against Hancom Office's default theme: a chart in a Hangul document comes without one.

use jopan_display::Rgba;

use super::xml::Element;

const ACCENTS: [u32; 6] = [0x61_82D6, 0xFF_843A, 0xB2_B2B2, 0xFF_D700, 0x28_9B6E, 0x9D_5CBB];

pub(super) const fn rgb(value: u32) -> Rgba {
    let [_, red, green, blue] = value.to_be_bytes();
    Rgba::opaque(red, green, blue)
}

/// The colour of the series or point at `index`: the accents, then darker and lighter rounds of them.
pub(crate) fn automatic(index: usize) -> Rgba {
    const ROUNDS: [(f64, f64); 7] =
        [(1.0, 0.0), (0.6, 0.0), (0.8, 0.2), (0.8, 0.0), (0.6, 0.4), (0.5, 0.0), (0.7, 0.3)];
    let (factor, offset) = ROUNDS[index / ACCENTS.len() % ROUNDS.len()];
    with_lightness(rgb(ACCENTS[index % ACCENTS.len()]), |lightness| lightness * factor + offset)
}

fn named(name: &str) -> Option<Rgba> {
    if let Some(number) = name.strip_prefix("accent") {
        return ACCENTS.get(number.parse::<usize>().ok()?.checked_sub(1)?).copied().map(rgb);
    }
    Some(rgb(match name {
        "tx1" | "dk1" | "black" | "windowText" => 0,
        "bg1" | "lt1" | "white" | "window" => 0xFF_FFFF,
        "tx2" | "dk2" => 0x3A_3C84,
        "bg2" | "lt2" => 0xFA_F3DB,
        "hlink" | "blue" => 0xFF,
        "folHlink" | "purple" => 0x80_0080,
        "red" => 0xFF_0000,
        "green" => 0x8000,
        "yellow" => 0xFF_FF00,
        "orange" => 0xFF_A500,
        "gray" | "grey" => 0x80_8080,
        _ => return None,
    }))
}

/// The colour that is a child of `parent`.
pub(super) fn color(parent: &Element) -> Option<Rgba> {
    let element = parent.children.iter().find(|child| child.name.ends_with("Clr"))?;
    let hex = |name| u32::from_str_radix(element.attribute(name)?, 16).ok().map(rgb);
    let base = match element.name.as_str() {
        "srgbClr" => hex("val")?,
        "scrgbClr" => {
            let linear = ["r", "g", "b"].map(|name| element.number_attribute(name).unwrap_or(0.0) / 1e5);
            from_channels(linear.map(|value| value.max(0.0).powf(1.0 / GAMMA)), 255)
        }
        _ => hex("lastClr").or_else(|| named(element.attribute("val")?))?,
    };
    Some(element.children.iter().fold(base, transformed))
}

const GAMMA: f64 = 2.2;

fn transformed(color: Rgba, transform: &Element) -> Rgba {
    let amount = transform.number_attribute("val").unwrap_or(1e5) / 1e5;
    let in_linear_light = |change: &dyn Fn(f64) -> f64| {
        from_channels(
            channels(color).map(|value| change(value.powf(GAMMA)).max(0.0).powf(1.0 / GAMMA)),
            color.alpha,
        )
    };
    match transform.name.as_str() {
        "alpha" => color.with_alpha((amount * 255.0).round() as u8),
        "lumMod" => with_lightness(color, |lightness| lightness * amount),
        "lumOff" => with_lightness(color, |lightness| lightness + amount),
        "satMod" => {
            let (lightness, _) = lightness_and_room(color);
            from_channels(channels(color).map(|value| lightness + (value - lightness) * amount), color.alpha)
        }
        "shade" => in_linear_light(&|value| value * amount),
        "tint" => in_linear_light(&|value| 1.0 - (1.0 - value) * amount),
        _ => color,
    }
}

fn channels(color: Rgba) -> [f64; 3] {
    [color.red, color.green, color.blue].map(|value| f64::from(value) / 255.0)
}

fn from_channels(channels: [f64; 3], alpha: u8) -> Rgba {
    let [red, green, blue] = channels.map(|value| (value * 255.0).round() as u8);
    Rgba { red, green, blue, alpha }
}

/// The lightness of HSL, and how far a channel can be from it.
fn lightness_and_room(color: Rgba) -> (f64, f64) {
    let [red, green, blue] = channels(color);
    let lightness = (red.max(green).max(blue) + red.min(green).min(blue)) / 2.0;
    (lightness, lightness.min(1.0 - lightness))
}

/// Keeps the hue and the saturation.
fn with_lightness(color: Rgba, change: impl Fn(f64) -> f64) -> Rgba {
    let (old, room) = lightness_and_room(color);
    let new = change(old).clamp(0.0, 1.0);
    let spread = if room > 0.0 { new.min(1.0 - new) / room } else { 0.0 };
    from_channels(channels(color).map(|value| new + (value - old) * spread), color.alpha)
}

pub(crate) fn mixed(first: Rgba, second: Rgba, share_of_first: f64) -> Rgba {
    let (one, other) = (channels(first), channels(second));
    from_channels(
        std::array::from_fn(|i| one[i] * share_of_first + other[i] * (1.0 - share_of_first)),
        first.alpha,
    )
}
