//! A tree of elements by their local names.

use std::borrow::Cow;

use quick_xml::events::{BytesStart, Event};
use quick_xml::{Reader, XmlVersion, escape};

use crate::ChartError;

const MAX_DEPTH: usize = 64;
const MAX_ELEMENTS: usize = 1_000_000;
/// Beyond this, sums and products of values could overflow.
const MAX_MAGNITUDE: f64 = 1e100;

#[derive(Debug, Default)]
pub(super) struct Element {
    pub name: String,
    pub text: String,
    pub children: Vec<Element>,
    attributes: Vec<(String, String)>,
}

/// Stands in for an element that is not there, so that look-ups can be chained.
pub(super) static ABSENT: Element =
    Element { name: String::new(), text: String::new(), children: Vec::new(), attributes: Vec::new() };

impl Element {
    pub fn find(&self, name: &str) -> Option<&Self> {
        self.children.iter().find(|child| child.name == name)
    }

    pub fn child(&self, name: &str) -> &Self {
        self.find(name).unwrap_or(&ABSENT)
    }

    pub fn all(&self, name: &'static str) -> impl Iterator<Item = &Self> {
        self.children.iter().filter(move |child| child.name == name)
    }

    pub fn attribute(&self, name: &str) -> Option<&str> {
        self.attributes.iter().find(|(key, _)| key == name).map(|(_, value)| value.as_str())
    }

    pub fn number_attribute(&self, name: &str) -> Option<f64> {
        number(self.attribute(name)?)
    }

    pub fn flag_attribute(&self, name: &str) -> Option<bool> {
        self.attribute(name).map(|value| matches!(value, "1" | "true"))
    }

    /// The `val` of a child.
    pub fn value(&self, name: &str) -> Option<&str> {
        self.find(name)?.attribute("val")
    }

    pub fn number(&self, name: &str) -> Option<f64> {
        number(self.value(name)?)
    }

    pub fn index(&self, name: &str) -> Option<usize> {
        self.value(name)?.parse::<u32>().ok().map(|index| index as usize)
    }

    /// A percentage as a fraction.
    pub fn percent(&self, name: &str, default: f64, min: f64, max: f64) -> f64 {
        self.number(name).unwrap_or(default).clamp(min, max) / 100.0
    }

    /// A child without a value is true.
    pub fn flag(&self, name: &str) -> Option<bool> {
        self.find(name).map(|child| child.flag_attribute("val").unwrap_or(true))
    }

    pub fn is(&self, name: &str) -> bool {
        self.flag(name) == Some(true)
    }
}

pub(super) fn number(text: &str) -> Option<f64> {
    text.trim().trim_end_matches('%').parse().ok().filter(|value: &f64| value.abs() <= MAX_MAGNITUDE)
}

fn decode(bytes: &[u8]) -> Cow<'_, str> {
    match bytes {
        [0xFF, 0xFE, ..] | [b'<', 0, ..] => {
            let units: Vec<u16> = bytes.as_chunks().0.iter().map(|&unit| u16::from_le_bytes(unit)).collect();
            String::from_utf16_lossy(&units).into()
        }
        _ => String::from_utf8_lossy(bytes),
    }
}

/// The root element. Whatever follows it is ignored: a stream may be padded.
pub(super) fn parse(bytes: &[u8]) -> Result<Element, ChartError> {
    let source = decode(bytes);
    let mut reader = Reader::from_str(&source);
    reader.config_mut().expand_empty_elements = true;
    let mut open: Vec<Element> = Vec::new();
    let mut count = 0;
    loop {
        let event = reader.read_event().map_err(|error| ChartError::Xml(error.to_string()))?;
        match (event, open.last_mut()) {
            (Event::Start(tag), _) => {
                count += 1;
                if open.len() == MAX_DEPTH {
                    return Err(ChartError::TooLarge { what: "levels of elements", allowed: MAX_DEPTH });
                } else if count > MAX_ELEMENTS {
                    return Err(ChartError::TooLarge { what: "elements", allowed: MAX_ELEMENTS });
                }
                open.push(element(&tag));
            }
            (Event::End(_), _) => match (open.pop(), open.last_mut()) {
                (Some(mut closed), Some(parent)) if closed.name == "AlternateContent" => {
                    closed.children.retain(|branch| branch.name == "Fallback");
                    parent.children.extend(closed.children.into_iter().flat_map(|branch| branch.children));
                }
                (Some(closed), Some(parent)) => parent.children.push(closed),
                (root, _) => return root.ok_or(ChartError::NotChart),
            },
            (Event::Text(text), Some(parent)) => parent.text += &text.xml10_content(),
            (Event::CData(text), Some(parent)) => parent.text += &text.xml10_content(),
            (Event::GeneralRef(reference), Some(parent)) => match reference.resolve_char_ref() {
                Ok(Some(character)) => parent.text.push(character),
                _ => parent.text += escape::resolve_predefined_entity(&reference).unwrap_or_default(),
            },
            (Event::Eof, None) => return Err(ChartError::NotChart),
            (Event::Eof, Some(parent)) => {
                return Err(ChartError::Xml(format!("it ends inside <{:.40}>", parent.name)));
            }
            _ => {}
        }
    }
}

fn element(tag: &BytesStart) -> Element {
    const MAX_ATTRIBUTES: usize = 32;
    let mut attributes = tag.attributes();
    let attributes = attributes.with_checks(false).take(MAX_ATTRIBUTES).flatten().filter_map(|attribute| {
        let value = attribute.normalized_value(XmlVersion::Implicit1_0).ok()?;
        Some((attribute.key.local_name().into_inner().to_owned(), super::shortened(&value)))
    });
    Element {
        name: tag.local_name().into_inner().to_owned(),
        attributes: attributes.collect(),
        ..Element::default()
    }
}
