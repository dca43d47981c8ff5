//! Noto Serif KR. This crate is internal to [jopan](https://docs.rs/jopan) and changes without notice.

#![no_std]

pub static REGULAR: &[u8] = include_bytes!("../data/NotoSerifKR-Regular.otf");
pub static BOLD: &[u8] = include_bytes!("../data/NotoSerifKR-Bold.otf");
