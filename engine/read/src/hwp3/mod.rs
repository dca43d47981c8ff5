//! HWP 3.x: a fixed header, then one deflated run of fonts, styles, paragraphs and embedded files.
//!
//! Everything goes into the model as Hangul converts it when it opens such a file. Shapes stand inside the
//! text and are gathered into tables on the way, so the body is not read on demand.

mod attachments;
mod body;
mod charset;
mod control;
mod date;
mod drawing;
mod frame;
mod header;
mod outline;
mod picture;
mod shapes;
mod table;
#[cfg(test)]
mod tests;

use std::sync::Arc;

use jopan_model::{Document, Hu, Lazy, LinkTarget, Paragraph, Section, WarningKind};

use self::attachments::Attachments;
use self::body::Body;
use self::header::Header;
use crate::budget::Budget;
use crate::bytes::Bytes;
use crate::des_key::{DesKey, SALT_SIZE};
use crate::{Format, Opened, Protection, ReadError, ReadOptions};

pub(crate) fn read(bytes: &[u8], options: &ReadOptions) -> Result<Opened, ReadError> {
    let budget = Arc::new(Budget::new(options.limits.clone()));
    let header = Header::new(bytes)?;
    let (content, complete) = content(&header, options, &budget)?;
    let content = Arc::new(content);

    let (mut body, mut paragraphs) = read_body(&header, &content, &budget, Vec::new())?;
    let attachments = Attachments::new(&content, body.data, &budget)?;
    // The targets of links come after the text that they belong in.
    if body.link_count > 0 && !attachments.links.is_empty() {
        (body, paragraphs) = read_body(&header, &content, &budget, attachments.links.clone())?;
    }
    if paragraphs.is_empty() {
        return Err(ReadError::damaged("none of the body text can be read"));
    }
    if !complete || body.data.overrun() {
        body.warnings.add(WarningKind::Damaged, "the end of the document is missing or cannot be read");
    }
    if let Some(message) = charset::unknown_codes(&body.unknown_codes) {
        body.warnings.add(WarningKind::Unsupported, &message);
    }

    let mut binaries: Vec<_> = body.files.iter().map(|file| attachments.binary(file)).collect();
    let background = attachments.background(&mut binaries);
    let setup = header.section_setup(&mut body.shapes, background);
    let document = Document {
        metadata: header.metadata(),
        settings: header.settings(),
        styles: body.shapes.styles,
        sections: vec![Lazy::ready(Section { setup, master_pages: Vec::new(), paragraphs })],
        opening: None,
        binaries,
        warnings: body.warnings.into(),
    };
    Ok(Opened { document, format: Format::Hwp3, signed: false, other_text: None })
}

/// All that follows the header, decrypted and inflated, and whether it is whole.
fn content(header: &Header, options: &ReadOptions, budget: &Budget) -> Result<(Vec<u8>, bool), ReadError> {
    let unpack = |stored: &[u8]| -> Result<_, ReadError> {
        if header.is_compressed() {
            Ok(budget.inflate(stored, None).map(|inflated| (inflated.bytes, inflated.complete))?)
        } else {
            Ok(budget.spend(stored.len()).map(|()| (stored.to_vec(), true))?)
        }
    };
    if !header.has_password() {
        return unpack(header.rest);
    }
    let password = options.password.as_deref().ok_or(Protection::PasswordNeeded)?;
    budget.spend(header.rest.len())?;
    let (mut content, complete) = unpack(&DesKey::new(password).decrypt(header.rest, &budget.limits)?)?;
    content.drain(..content.len().min(SALT_SIZE));
    if shapes::starts_with_fonts(&content) {
        Ok((content, complete))
    } else {
        Err(Protection::WrongPassword.into())
    }
}

fn read_body<'a>(
    header: &Header,
    content: &'a [u8],
    budget: &'a Budget,
    links: Vec<Option<LinkTarget>>,
) -> Result<(Body<'a>, Vec<Paragraph>), ReadError> {
    let mut body = Body::new(header, content, budget, links)?;
    let paragraphs = body.paragraphs()?;
    Ok((body, paragraphs))
}

/// The format measures in 1/1800 inch.
trait Lengths {
    fn length(&mut self) -> Hu;
    fn signed_length(&mut self) -> Hu;
    fn long_length(&mut self) -> Hu;
}

impl Lengths for Bytes<'_> {
    fn length(&mut self) -> Hu {
        Hu(self.u16().into()) * 4
    }

    fn signed_length(&mut self) -> Hu {
        self.hu16() * 4
    }

    fn long_length(&mut self) -> Hu {
        self.hu() * 4
    }
}
