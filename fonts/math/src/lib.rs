//! Latin Modern Math. This crate is internal to [jopan](https://docs.rs/jopan) and changes without notice.

#![no_std]

pub static REGULAR: &[u8] = include_bytes!("../data/latinmodern-math.otf");
