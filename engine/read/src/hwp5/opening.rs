//! Finds the start of a long section that can be read without the rest.

use super::records::{Records, tag};

/// About ten pages of text, or one of a dense form.
const OPENING_BYTES: usize = 48 << 10;
/// A shorter section is read whole before the opening would pay.
const LONG_SECTION: usize = 5 * OPENING_BYTES;

/// The records of the first paragraphs. There are none if a later paragraph brings a master page, which may be one
/// for the first page.
pub(super) fn records(stream: &[u8]) -> Option<&[u8]> {
    if stream.len() < LONG_SECTION {
        return None;
    }
    let (mut records, mut end) = (Records::new(stream), 0);
    while let Some(record) = records.next() {
        if record.tag != tag::PARA_HEADER {
            continue;
        }
        let (mut children, mut has_master_page, mut is_memo) = (record.children(), false, false);
        while let Some(mut child) = records.next_child(&mut children) {
            match child.tag {
                tag::MEMO_LIST => is_memo = true,
                tag::LIST_HEADER => has_master_page |= !is_memo,
                tag::CTRL_HEADER => has_master_page |= &child.data.id() == b"secd",
                _ => {}
            }
        }
        match stream.len() - records.unread() {
            read @ ..=OPENING_BYTES => end = read,
            _ if has_master_page => return None,
            _ => {}
        }
    }
    Some(&stream[..end])
}
