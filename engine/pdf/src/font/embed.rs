//! Writing a subset as a composite font, with a CID for each sign.

use jopan_display::kurbo::BezPath;
use pdf_writer::types::{CidFontType, FontFlags, SystemInfo, UnicodeCmap};
use pdf_writer::{Filter, Name, Rect, Ref, Str};
use rustc_hash::FxHashMap;

use super::cell::renumbered;
use super::cff::CidFont;
use super::{CellGlyph, Subset, Text, thousandths, truetype};
use crate::deflate::deflate;
use crate::file::File;

const IDENTITY: SystemInfo =
    SystemInfo { registry: Str(b"Adobe"), ordering: Str(b"Identity"), supplement: 0 };

/// The most that a ToUnicode entry can hold, whatever the characters.
const MAX_CLUSTER_CHARACTERS: usize = 128;

/// The streams of a font, deflated.
pub(crate) struct Program {
    format: Format,
    length: usize,
    data: Vec<u8>,
    to_unicode: Vec<u8>,
    /// The six capitals that tell subsets of one face apart.
    tag: String,
}

enum Format {
    /// Its CIDs are its glyph ids.
    Cff,
    /// With the glyph id of each CID, deflated.
    TrueType { glyph_ids: Vec<u8> },
}

impl Subset {
    pub fn program(&self) -> Program {
        let glyphs: Vec<_> = self.signs.iter().map(|sign| sign.glyph).collect();
        let (format, data) = self.cut(&glyphs).unwrap_or_else(|| self.redrawn(&glyphs));
        let hash = xxhash_rust::xxh3::xxh3_64(&data);
        let tag = (0..6).map(|place| char::from(b'A' + (hash / 26_u64.pow(place) % 26) as u8)).collect();
        Program {
            format,
            length: data.len(),
            data: deflate(&data),
            to_unicode: deflate(&self.unicode_map()),
            tag,
        }
    }

    /// The face's own data for the glyphs. `None` if it is damaged or of a kind that PDF cannot hold.
    fn cut(&self, glyphs: &[CellGlyph]) -> Option<(Format, Vec<u8>)> {
        let ids = Vec::from_iter(glyphs.iter().map(|glyph| glyph.id));
        // Drawn beforehand, since a face that comes in pieces is locked while its file is read.
        let stretched =
            glyphs.iter().filter(|glyph| glyph.stretch != CellGlyph::UNSTRETCHED && self.face.is_cff());
        let outlines: FxHashMap<_, _> =
            stretched.map(|glyph| (glyph.id, self.face.outline(glyph.id))).collect();
        let outline = |id| outlines.get(&id).cloned().unwrap_or_default();
        self.face.with_data_of(&ids, |file| self.cut_from(file, glyphs, outline))
    }

    /// Our own cutter reads no file but those of the built-in faces.
    fn cut_from(
        &self,
        file: &[u8],
        glyphs: &[CellGlyph],
        outline: impl Fn(u16) -> BezPath,
    ) -> Option<(Format, Vec<u8>)> {
        if self.face.is_built_in()
            && let Some(font) = truetype::table(file, self.face.index(), b"CFF ").and_then(CidFont::read)
        {
            return Some((Format::Cff, font.cut(glyphs, outline)?));
        }
        self.cut_by_subsetter(file, glyphs, outline)
    }

    /// The subsetter gives each outline once and at its own width, so the cells are added to what it has written.
    fn cut_by_subsetter(
        &self,
        file: &[u8],
        glyphs: &[CellGlyph],
        outline: impl Fn(u16) -> BezPath,
    ) -> Option<(Format, Vec<u8>)> {
        let (remapper, glyphs) = renumbered(glyphs);
        let subset = || subsetter::subset(file, self.face.index(), &remapper);
        // A font embedded in the document is untrusted, and the subsetter is not ours.
        let font = std::panic::catch_unwind(std::panic::AssertUnwindSafe(subset)).ok()?.ok()?;
        if self.face.is_cff() {
            let own_ids = Vec::from_iter(remapper.remapped_gids());
            let font = CidFont::read(truetype::table(&font, 0, b"CFF ")?)?;
            Some((Format::Cff, font.cut(&glyphs, |id| outline(own_ids[usize::from(id)]))?))
        } else {
            true_type(&font, &glyphs)
        }
    }

    fn redrawn(&self, glyphs: &[CellGlyph]) -> (Format, Vec<u8>) {
        let (remapper, glyphs) = renumbered(glyphs);
        let font = truetype::build(&self.face, &Vec::from_iter(remapper.remapped_gids()));
        true_type(&font, &glyphs).expect("a font of our own making is whole, and has room for the cells")
    }

    fn unicode_map(&self) -> Vec<u8> {
        let mut map = UnicodeCmap::<u16>::new(Name(b"Custom"), IDENTITY);
        for (sign, cid) in self.signs.iter().zip(1..=u16::MAX) {
            match &sign.text {
                Text::Character(character) => map.pair(cid, mappable(*character)),
                Text::Cluster(text) => {
                    map.pair_with_multiple(cid, text.chars().take(MAX_CLUSTER_CHARACTERS).map(mappable));
                }
            }
        }
        map.finish().into_vec()
    }

    pub fn write(&self, file: &mut File, id: Ref, program: &Program) {
        let name = format!("{}+{}", program.tag, self.face.postscript_name());
        let name = Name(name.as_bytes());
        let descriptor = self.write_descriptor(file, name, program);
        let to_unicode = file.deflated(&program.to_unicode);
        let glyph_ids = match &program.format {
            Format::Cff => None,
            Format::TrueType { glyph_ids } => Some(file.deflated(glyph_ids)),
        };
        let descendant = file.reserve();
        file.object(descendant, |chunk| {
            let mut font = chunk.cid_font(descendant);
            font.base_font(name).system_info(IDENTITY).font_descriptor(descriptor);
            match glyph_ids {
                None => font.subtype(CidFontType::Type0),
                Some(glyph_ids) => font.subtype(CidFontType::Type2).cid_to_gid_map_stream(glyph_ids),
            };
            font.widths()
                .consecutive(1, self.signs.iter().map(|sign| thousandths(&self.face, sign.glyph.width)));
        });
        file.object(id, |chunk| {
            let mut font = chunk.type0_font(id);
            font.base_font(name).encoding_predefined(Name(b"Identity-H"));
            font.descendant_font(descendant).to_unicode(to_unicode);
        });
    }

    fn write_descriptor(&self, file: &mut File, name: Name, program: &Program) -> Ref {
        let (id, data) = (file.reserve(), file.reserve());
        file.stream(data, |chunk| {
            let mut stream = chunk.stream(data, &program.data);
            stream.filter(Filter::FlateDecode);
            if matches!(program.format, Format::Cff) {
                stream.pair(Name(b"Subtype"), Name(b"CIDFontType0C"));
            } else {
                stream.pair(Name(b"Length1"), program.length as i32);
            }
        });
        let metrics = self.face.metrics();
        let scaled = |units| thousandths(&self.face, units);
        let [left, bottom, right, top] = metrics.bounds.map(scaled);
        let mut flags = FontFlags::SYMBOLIC;
        flags.set(FontFlags::ITALIC, metrics.italic);
        flags.set(FontFlags::FIXED_PITCH, metrics.monospaced);
        file.object(id, |chunk| {
            let mut descriptor = chunk.font_descriptor(id);
            descriptor.name(name).flags(flags).bbox(Rect::new(left, bottom, right, top));
            descriptor.italic_angle(metrics.italic_angle).cap_height(scaled(metrics.cap_height));
            descriptor.ascent(scaled(metrics.ascender)).descent(scaled(metrics.descender));
            // Required, but stated by no font table. Stems are about a fifth of the weight.
            descriptor.stem_v(f32::from(metrics.weight / 5));
            if matches!(program.format, Format::Cff) {
                descriptor.font_file3(data);
            } else {
                descriptor.font_file2(data);
            }
        });
        id
    }
}

fn true_type(font: &[u8], glyphs: &[CellGlyph]) -> Option<(Format, Vec<u8>)> {
    let (font, ids) = truetype::with_cells(font, glyphs)?;
    let by_cid: Vec<u8> = [0].into_iter().chain(ids).flat_map(u16::to_be_bytes).collect();
    Some((Format::TrueType { glyph_ids: deflate(&by_cid) }, font))
}

/// PDF/A-2u and PDF/UA let no code stand for these three.
fn mappable(character: char) -> char {
    match character {
        '\u{FEFF}' => '\u{2060}',
        '\0' | '\u{FFFE}' => char::REPLACEMENT_CHARACTER,
        _ => character,
    }
}
