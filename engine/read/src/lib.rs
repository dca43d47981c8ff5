//! Reads HWP 5, HWPX, HWP 3 and HWPML files into one [`Document`].
//!
//! This crate is internal to [jopan](https://docs.rs/jopan) and changes without notice.
//!
//! 본 제품은 한글과컴퓨터의 한글 문서 파일(.hwp) 공개 문서를 참고하여 개발하였습니다.

mod budget;
mod bytes;
mod codes;
mod compound;
mod des_key;
mod detect;
mod error;
mod hwp3;
mod hwp5;
mod hwpml;
mod hwpx;
mod markup;
mod ole;
mod paragraph;
#[cfg(test)]
mod test_support;
mod tracked;
mod warnings;
mod xml;

use std::sync::Arc;

use jopan_model::{Document, Limit, Limits};

use crate::detect::Container;
pub use crate::error::{Protection, ReadError};

#[derive(Clone, Default)]
pub struct ReadOptions {
    pub password: Option<String>,
    pub limits: Limits,
    /// Whether another thread of the rayon pool may inflate a long part of an HWPX file.
    pub second_thread: bool,
}

#[derive(Debug)]
pub struct Opened {
    pub document: Document,
    pub format: Format,
    /// The file carries a digital signature, which is not verified.
    pub signed: bool,
    /// Where the file holds text that is not in the document's body, such as "its preview".
    pub other_text: Option<&'static str>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Format {
    Hwp5,
    Hwpx,
    Hwp3,
    Hwpml,
}

/// Tells the format from the bytes and reads the styles. Sections and pictures are read on demand.
pub fn read(bytes: Arc<[u8]>, options: &ReadOptions) -> Result<Opened, ReadError> {
    options.limits.check(Limit::FileBytes, bytes.len() as u64)?;
    options.limits.check_time()?;
    match detect::container(&bytes)? {
        Container::Compound => hwp5::read(bytes, options),
        Container::Hwp3 => hwp3::read(&bytes, options),
        Container::Zip => hwpx::read(bytes, options),
        Container::Hwpml => hwpml::read(bytes, options),
    }
}
