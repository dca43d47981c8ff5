//! Streaming XML that forgives: it gives what can be read, and tells afterwards what could not.

mod cursor;
mod element;
mod namespaces;
mod tag;
mod text;
mod tokens;
mod usual;

pub(crate) use cursor::{Node, Xml};
pub(crate) use element::{Element, Key};
pub(crate) use text::{base64, decode, utf8};
