//! A document as its inflated parts, because a change to compressed bytes gets no further than the inflater.
//!
//! A fuzzer's input is the parts in a row, each after a mark and a line with its name. Bytes without a mark are
//! a file as it is, so that the containers are fuzzed too.

use std::io::{self, Cursor, Read, Write};

use fastrand::Rng;
use flate2::read::DeflateDecoder;
use jopan_read::Format;
use memchr::memmem;
use zip::write::SimpleFileOptions;
use zip::{CompressionMethod, ZipArchive, ZipWriter};

use crate::mutation;

const MARK: &[u8] = b"\n=part= ";
/// The name of the one part of a format that has no container.
const WHOLE: &str = "";

const HWP5_FLAGS: usize = 36;
const HWP3_COMPRESSED: usize = 154;
const HWP3_EXTRA_LENGTH: usize = 156;
const HWP3_HEADER_SIZE: usize = 1166;

#[derive(Clone)]
pub struct Part {
    pub name: String,
    pub bytes: Vec<u8>,
}

impl Part {
    /// Whether it holds text or styles.
    pub fn is_main(&self) -> bool {
        self.name == WHOLE
            || ["Section", "DocInfo", "section", "header", "masterpage"]
                .iter()
                .any(|word| self.name.contains(word))
    }
}

pub fn join(parts: &[Part]) -> Vec<u8> {
    match parts {
        [part] if part.name == WHOLE => part.bytes.clone(),
        _ => parts
            .iter()
            .flat_map(|part| [MARK, part.name.as_bytes(), b"\n", &part.bytes])
            .collect::<Vec<_>>()
            .concat(),
    }
}

pub fn split(input: &[u8]) -> Vec<Part> {
    let marks: Vec<_> = memmem::find_iter(input, MARK).chain([input.len()]).collect();
    let part = |pair: &[usize]| {
        let mut lines = input[pair[0] + MARK.len()..pair[1]].splitn(2, |byte| *byte == b'\n');
        Some(Part {
            name: String::from_utf8_lossy(lines.next()?).into_owned(),
            bytes: lines.next()?.to_vec(),
        })
    };
    let parts: Vec<_> = marks.windows(2).filter_map(part).collect();
    if parts.is_empty() { whole(input.to_vec()) } else { parts }
}

fn whole(bytes: Vec<u8>) -> Vec<Part> {
    vec![Part { name: WHOLE.into(), bytes }]
}

/// Changes one part of an input, and mostly one with text or styles.
pub fn mutate(input: &mut Vec<u8>, random: &mut Rng) {
    let mut parts = split(input);
    let any = random.u8(..8) == 0;
    let choices: Vec<_> = parts.iter_mut().filter(|part| any || part.is_main()).collect();
    let Some(part) = random.choice(choices) else { return };
    let is_xml = part.bytes.iter().take(4).any(|byte| *byte == b'<');
    let mutation = match part.name.to_lowercase() {
        _ if random.u8(..16) == 0 => mutation::bytes,
        _ if is_xml => mutation::xml,
        name if name.ends_with(".wmf") || name.ends_with(".emf") => mutation::metafile,
        name if name != WHOLE && part.is_main() => mutation::hwp5_records,
        _ => mutation::bytes,
    };
    mutation::repeat(mutation, &mut part.bytes, random);
    *input = join(&parts);
}

/// The file that an input stands for, with nothing compressed. `None` if no container can have such names.
pub fn pack(format: Format, input: &[u8]) -> Option<Vec<u8>> {
    let parts = split(input);
    match format {
        _ if parts[0].name == WHOLE => Some(input.to_vec()),
        Format::Hwp5 if !parts.iter().all(|part| part.name.split('/').all(is_entry_name)) => None,
        Format::Hwp5 => pack_compound(&parts).ok(),
        Format::Hwpx => pack_zip(&parts).ok(),
        Format::Hwp3 | Format::Hwpml => Some(input.to_vec()),
    }
}

/// The writer of compound files asserts this.
fn is_entry_name(name: &str) -> bool {
    name.encode_utf16().count() < 32 && !name.contains(['\\', ':', '!', '\0'])
}

fn pack_compound(parts: &[Part]) -> io::Result<Vec<u8>> {
    let mut file = cfb::CompoundFile::create_with_version(cfb::Version::V3, Cursor::new(Vec::new()))?;
    for Part { name, bytes } in parts {
        if let Some((storage, _)) = name.rsplit_once('/') {
            file.create_storage_all(storage)?;
        }
        file.create_new_stream(name)?.write_all(bytes)?;
    }
    file.flush()?;
    Ok(file.into_inner().into_inner())
}

fn pack_zip(parts: &[Part]) -> io::Result<Vec<u8>> {
    let mut archive = ZipWriter::new(Cursor::new(Vec::new()));
    for Part { name, bytes } in parts {
        archive.start_file(name, SimpleFileOptions::DEFAULT.compression_method(CompressionMethod::Stored))?;
        archive.write_all(bytes)?;
    }
    Ok(archive.finish()?.into_inner())
}

/// The parts of a sound file. `None` if they are encrypted.
pub fn unpack(format: Format, file: &[u8]) -> Option<Vec<Part>> {
    match format {
        Format::Hwp5 => unpack_compound(file),
        Format::Hwpx => unpack_zip(file),
        Format::Hwp3 => unpack_hwp3(file).map(whole),
        Format::Hwpml => Some(whole(file.to_vec())),
    }
}

fn unpack_compound(file: &[u8]) -> Option<Vec<Part>> {
    let mut file = cfb::CompoundFile::open(Cursor::new(file)).ok()?;
    let paths: Vec<_> =
        file.walk().filter(cfb::Entry::is_stream).map(|entry| entry.path().to_owned()).collect();
    let part = |path: &std::path::PathBuf| {
        let name = path.to_str()?.replace('\\', "/").trim_start_matches('/').to_owned();
        Some(Part { name, bytes: read(file.open_stream(path).ok()?)? })
    };
    let mut parts: Vec<_> = paths.iter().filter_map(part).collect();
    let flags = parts.iter_mut().find(|part| part.name == "FileHeader")?.bytes.get_mut(HWP5_FLAGS)?;
    let (is_compressed, is_encrypted) = (*flags & 1 != 0, *flags & 6 != 0);
    *flags &= !1;
    for part in parts.iter_mut().filter(|part| part.is_main() || part.name.starts_with("BinData")) {
        if is_compressed && let Some(inflated) = read(DeflateDecoder::new(&part.bytes[..])) {
            part.bytes = inflated;
        }
    }
    (!is_encrypted).then_some(parts)
}

fn unpack_zip(file: &[u8]) -> Option<Vec<Part>> {
    let mut archive = ZipArchive::new(Cursor::new(file)).ok()?;
    let count = archive.len();
    let part = |index| {
        let entry = archive.by_index(index).ok()?;
        Some(Part { name: String::from_utf8_lossy(entry.name_raw()).into_owned(), bytes: read(entry)? })
    };
    (0..count).map(part).collect()
}

fn unpack_hwp3(file: &[u8]) -> Option<Vec<u8>> {
    let extra = u16::from_le_bytes(*file.get(HWP3_EXTRA_LENGTH..)?.first_chunk()?);
    let (header, rest) = file.split_at_checked(HWP3_HEADER_SIZE + usize::from(extra))?;
    let mut plain = header.to_vec();
    let is_compressed = std::mem::take(&mut plain[HWP3_COMPRESSED]) != 0;
    plain.extend(if is_compressed { read(DeflateDecoder::new(rest))? } else { rest.to_vec() });
    Some(plain)
}

fn read(mut source: impl Read) -> Option<Vec<u8>> {
    let mut bytes = Vec::new();
    source.read_to_end(&mut bytes).ok().map(|_| bytes)
}
