//! The elements that HWPX and HWPML share.
//!
//! HWPX grew out of HWPML, and the two say the same things under different names. Where an element or an
//! attribute is matched by two names here, the first is that of HWPX, and the one in capitals that of HWPML.

mod body;
mod border;
mod character;
mod control;
mod form;
mod geometry;
mod head;
mod ids;
mod numbering;
mod object;
mod paragraph_shape;
mod picture;
mod section;
mod shape;
mod table;
mod values;

pub(crate) use body::Body;
pub(crate) use head::{Head, HeadReader};
pub(crate) use ids::{BinaryNames, Ids};
