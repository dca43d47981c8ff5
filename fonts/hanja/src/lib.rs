//! The characters of Noto Sans CJK that Noto Sans KR leaves out.
//!
//! This crate is internal to [jopan](https://docs.rs/jopan) and changes without notice.

#![no_std]

pub static SUPPLEMENT: &[u8] = include_bytes!("../data/NotoSansCJK-Supplement.otf");
