//! Form objects, whose properties are written as text.

use jopan_model::{CharShapeId, Form, FormKind};

use super::shapes::ALIGNS;
use crate::bytes::Bytes;
use crate::codes;

pub(super) fn form(mut data: Bytes) -> Form {
    let kind = match &data.id() {
        b"+cbt" => FormKind::CheckBox,
        b"+rbt" => FormKind::RadioButton,
        b"+edt" => FormKind::Edit,
        b"+cob" => FormKind::ComboBox,
        b"+lsb" | b"+lst" => FormKind::ListBox,
        b"+scb" | b"+scr" => FormKind::ScrollBar,
        _ => FormKind::Button,
    };
    let text = data.at(8).string();
    let properties = properties(&text);
    let value = |key: &str| properties.iter().find(|(name, _)| *name == key).map(|(_, value)| *value);
    let number = |key: &str| value(key)?.parse::<i64>().ok().map(|number| number as u32);
    let is = |key: &str, default: bool| number(key).map_or(default, |number| number != 0);
    Form {
        kind,
        text: value("Caption").or(value("Text")).unwrap_or_default().to_owned(),
        items: Vec::new(),
        checked: number("Value") == Some(1),
        char_shape: number("CharShapeID").filter(|_| !is("FollowContext", false)).map(CharShapeId),
        foreground: codes::color(number("ForeColor").unwrap_or_default()),
        background: number("BackColor").filter(|_| is("BackStyle", true)).and_then(codes::optional_color),
        border: number("BorderType").and_then(|border| border.try_into().ok()).unwrap_or_default(),
        draw_frame: is("DrawFrame", true),
        enabled: is("Enabled", true),
        printable: is("Printable", true),
        multiline: is("MultiLine", false),
        password_char: value("PasswordChar").and_then(|text| text.chars().next()),
        align: number("AlignText").and_then(|align| codes::pick(&ALIGNS, align)).unwrap_or_default(),
    }
}

/// The names and values in `Key:int:1 Key:wstring:3:a b Key:set:9:…`. Names are unique across the sets.
fn properties(mut rest: &str) -> Vec<(&str, &str)> {
    let mut next = || {
        let (name, typed) = rest.trim_start().split_once(':')?;
        let (value, after) = match typed.split_once(':')? {
            ("set", sized) => sized.split_once(':')?,
            ("wstring", sized) => {
                let (units, text) = sized.split_once(':')?;
                split_after_units(text, units.parse().ok()?)
            }
            (_, text) => text.split_once(' ').unwrap_or((text, "")),
        };
        rest = after;
        Some((name, value))
    };
    std::iter::from_fn(&mut next).collect()
}

fn split_after_units(text: &str, units: usize) -> (&str, &str) {
    let mut counted = 0;
    let end = text.find(|character: char| {
        counted += character.len_utf16();
        counted > units
    });
    text.split_at(end.unwrap_or(text.len()))
}
