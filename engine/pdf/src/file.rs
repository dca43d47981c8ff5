//! The layout of the file: streams as they come, other objects packed into object streams, and the
//! cross-reference stream.

use pdf_writer::{Chunk, Filter, Name, Ref, Settings, Str};
use rayon::prelude::*;
use xxhash_rust::xxh3::Xxh3Default;

use crate::deflate::deflate;

/// Enough to compress well, and few enough that a viewer inflates little to reach one.
const OBJECTS_PER_STREAM: usize = 1000;

/// How many full object streams are gathered, to be deflated in parallel.
const STREAMS_AT_ONCE: usize = 8;

/// Where an object is, as its row of the cross-reference stream: a kind, a location and an index.
#[derive(Clone, Copy)]
struct Place([u8; 8]);

impl Place {
    const FREE: Self = Self::new(0, 0, 0xFFFF);

    const fn new(kind: u64, location: u64, index: u64) -> Self {
        Self((kind << 56 | location << 16 | index).to_be_bytes())
    }

    fn at(offset: usize) -> Self {
        Self::new(1, offset as u64, 0)
    }

    fn packed(stream: Ref, index: usize) -> Self {
        Self::new(2, stream.get() as u64, index as u64)
    }
}

pub(crate) struct File {
    /// Those that have not been taken yet.
    bytes: Vec<u8>,
    taken: usize,
    /// Of the bytes that have been taken.
    hash: Box<Xxh3Default>,
    /// By object number.
    places: Vec<Place>,
    deflated_packs: Vec<DeflatedPack>,
    /// Those that follow them.
    packs: Vec<Pack>,
}

/// The objects of one object stream.
#[derive(Default)]
struct Pack {
    offsets: Vec<(Ref, usize)>,
    bodies: Vec<u8>,
}

struct DeflatedPack {
    ids: Vec<Ref>,
    /// The length of the index at the start of the stream.
    first: usize,
    data: Vec<u8>,
}

impl File {
    pub fn new() -> Self {
        Self {
            bytes: b"%PDF-1.7\n%\x80\x80\x80\x80\n".to_vec(),
            taken: 0,
            hash: Box::default(),
            places: vec![Place::FREE],
            deflated_packs: Vec::new(),
            packs: Vec::new(),
        }
    }

    /// The bytes that are new since the last call.
    pub fn take_bytes(&mut self) -> Vec<u8> {
        self.taken += self.bytes.len();
        self.hash.update(&self.bytes);
        std::mem::take(&mut self.bytes)
    }

    fn length(&self) -> usize {
        self.taken + self.bytes.len()
    }

    /// Reserves an object number.
    pub fn reserve(&mut self) -> Ref {
        self.places.push(Place::FREE);
        Ref::new(self.places.len() as i32 - 1)
    }

    /// Writes the object `id`, which is not a stream.
    pub fn object(&mut self, id: Ref, write: impl FnOnce(&mut Chunk)) {
        let chunk = chunk(write);
        if self.packs.last().is_none_or(|pack| pack.offsets.len() == OBJECTS_PER_STREAM) {
            if self.packs.len() == STREAMS_AT_ONCE {
                self.deflate_packs();
            }
            self.packs.push(Pack::default());
        }
        if let Some(pack) = self.packs.last_mut() {
            pack.offsets.push((id, pack.bodies.len()));
            pack.bodies.extend_from_slice(direct_object(chunk.as_bytes()));
            pack.bodies.push(b'\n');
        }
    }

    /// Writes the stream object `id`.
    pub fn stream(&mut self, id: Ref, write: impl FnOnce(&mut Chunk)) {
        self.places[id.get() as usize] = Place::at(self.length());
        self.bytes.extend_from_slice(chunk(write).as_bytes());
    }

    /// Writes a new stream of deflated data that needs no other entries.
    pub fn deflated(&mut self, data: &[u8]) -> Ref {
        let id = self.reserve();
        self.stream(id, |chunk| {
            chunk.stream(id, data).filter(Filter::FlateDecode);
        });
        id
    }

    fn deflate_packs(&mut self) {
        self.deflated_packs.par_extend(self.packs.par_drain(..).map(Pack::deflate));
    }

    pub fn finish(mut self, catalog: Ref, info: Ref) -> Vec<u8> {
        self.deflate_packs();
        for DeflatedPack { ids, first, data } in std::mem::take(&mut self.deflated_packs) {
            let stream = self.reserve();
            for (index, id) in ids.iter().enumerate() {
                self.places[id.get() as usize] = Place::packed(stream, index);
            }
            self.stream(stream, |chunk| {
                chunk
                    .stream(stream, &data)
                    .filter(Filter::FlateDecode)
                    .pair(Name(b"Type"), Name(b"ObjStm"))
                    .pair(Name(b"N"), ids.len() as i32)
                    .pair(Name(b"First"), first as i32);
            });
        }
        self.write_cross_references(catalog, info);
        self.bytes
    }

    fn write_cross_references(&mut self, catalog: Ref, info: Ref) {
        let (id, start) = (self.reserve(), self.length());
        self.places[id.get() as usize] = Place::at(start);
        let (size, table) = (self.places.len() as i32, deflate(&self.cross_references()));
        self.hash.update(&self.bytes);
        let identity = self.hash.digest128().to_be_bytes();
        self.stream(id, |chunk| {
            let mut stream = chunk.stream(id, &table);
            stream.filter(Filter::FlateDecode).pair(Name(b"Type"), Name(b"XRef")).pair(Name(b"Size"), size);
            stream.insert(Name(b"DecodeParms")).dict().pair(Name(b"Predictor"), 12).pair(Name(b"Columns"), 8);
            stream.insert(Name(b"W")).array().items([1, 5, 2]);
            stream.insert(Name(b"ID")).array().items([Str(&identity); 2]);
            stream.pair(Name(b"Root"), catalog).pair(Name(b"Info"), info);
        });
        self.bytes.extend_from_slice(format!("startxref\n{start}\n%%EOF\n").as_bytes());
    }

    /// Each row as its difference from the row before, which compresses to nearly nothing.
    fn cross_references(&self) -> Vec<u8> {
        const FILTER_UP: u8 = 2;
        let mut table = Vec::with_capacity(self.places.len() * 9);
        let mut above = [0; 8];
        for &Place(row) in &self.places {
            table.push(FILTER_UP);
            table.extend(row.iter().zip(above).map(|(byte, above)| byte.wrapping_sub(above)));
            above = row;
        }
        table
    }
}

impl Pack {
    fn deflate(self) -> DeflatedPack {
        let mut data = Vec::with_capacity(self.bodies.len() + self.offsets.len() * 12);
        for &(id, offset) in &self.offsets {
            for number in [id.get().into(), offset as i64] {
                jopan_display::number::write_scaled(&mut data, number, 0);
                data.push(b' ');
            }
        }
        let first = data.len();
        data.extend_from_slice(&self.bodies);
        let mut data = deflate(&data);
        data.shrink_to_fit();
        DeflatedPack { ids: self.offsets.iter().map(|(id, _)| *id).collect(), first, data }
    }
}

/// What stands between the keywords `obj` and `endobj`, however it is spaced. An object stream holds only that,
/// and pdf-writer writes only whole indirect objects.
fn direct_object(indirect: &[u8]) -> &[u8] {
    let start = indirect.windows(3).position(|bytes| bytes == b"obj").map_or(0, |keyword| keyword + 3);
    let rest = indirect[start..].trim_ascii_end();
    rest.strip_suffix(b"endobj").unwrap_or(rest).trim_ascii()
}

fn chunk(write: impl FnOnce(&mut Chunk)) -> Chunk {
    let mut chunk = Chunk::with_settings_and_capacity(Settings { pretty: false }, 256);
    write(&mut chunk);
    chunk
}

#[cfg(test)]
mod tests {
    #[test]
    fn an_object_is_found_however_it_is_framed() {
        for indirect in [
            "7 0 obj\n(obj endobj)\nendobj\n",
            "7 0 obj(obj endobj)endobj",
            "7 0 obj\r\n (obj endobj) endobj\n\n",
        ] {
            assert_eq!(super::direct_object(indirect.as_bytes()), b"(obj endobj)");
        }
    }
}
