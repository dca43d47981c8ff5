#![no_main]

use jopan_fuzz::{document, parts};
use jopan_read::Format;

jopan_fuzz::target!(|input| document::fuzz(Format::Hwpml, input), parts::mutate);
