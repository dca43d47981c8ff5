//! Symbols, and scripts other than Korean and Latin.
//!
//! This crate is internal to [jopan](https://docs.rs/jopan) and changes without notice.

#![no_std]

pub static PRIVATE_USE: &[u8] = include_bytes!("../data/JopanSymbols-Regular.ttf");
pub static DEJAVU: &[u8] = include_bytes!("../data/DejaVuSans.ttf");
pub static SYMBOLA: &[u8] = include_bytes!("../data/Symbola.ttf");
pub static ARABIC: &[u8] = include_bytes!("../data/NotoNaskhArabic-Regular.ttf");
pub static DEVANAGARI: &[u8] = include_bytes!("../data/NotoSansDevanagari-Regular.ttf");
pub static KHMER: &[u8] = include_bytes!("../data/NotoSansKhmer-Regular.ttf");
pub static THAI: &[u8] = include_bytes!("../data/NotoSansThai-Regular.ttf");
