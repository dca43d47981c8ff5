//! Warns of what a painted page lacks: characters, text beyond its edges, and fonts that the document embeds in vain.

use std::collections::{BTreeSet, HashSet};

use jopan_display::kurbo::{Affine, Point, Rect, Size, Vec2};
use jopan_display::{Glyph, Item, Page, TextRun};
use jopan_model::{Binary, FontFace, FontId, LoadError, Warning, WarningKind};

use crate::frame::MASTER_PAGE;
use crate::resources::Resources;

/// The characters of a page that no font has. Only the first few are named: warnings are sorted and printed after
/// the last look at the clock, so a document must not be able to ask for a million.
#[derive(Default)]
pub(super) struct MissingCharacters {
    named: Vec<String>,
    has_more: bool,
}

impl MissingCharacters {
    pub fn note(&mut self, cluster: &str) {
        const MOST_NAMED: usize = 16;
        if self.named.iter().any(|named| named == cluster) {
            return;
        }
        if self.named.len() < MOST_NAMED {
            self.named.push(cluster.into());
        } else {
            self.has_more = true;
        }
    }

    pub fn warnings(&self) -> impl Iterator<Item = Warning> {
        let named = self.named.iter().map(|cluster| {
            let codes: Vec<_> =
                cluster.chars().map(|character| format!("U+{:04X}", u32::from(character))).collect();
            format!("no font has {}; a box is drawn in its place", codes.join(" "))
        });
        let more =
            self.has_more.then(|| "no font has further characters; boxes are drawn in their place".into());
        named.chain(more).map(|message| Warning::new(WarningKind::MissingGlyph, message))
    }
}

/// Looks at the finished page, so it does not matter what moved or turned the text. [rule:off-page]
pub(super) fn text_off_paper(page: &Page) -> impl Iterator<Item = Warning> + use<> {
    let mut edges = BTreeSet::new();
    let everywhere = Rect::new(f64::MIN, f64::MIN, f64::MAX, f64::MAX);
    find_edges(&page.items, Affine::IDENTITY, everywhere, page.size, &mut edges);
    edges
        .into_iter()
        .map(|edge| Warning::new(WarningKind::OffPage, format!("text lies beyond the {edge} of the paper")))
}

/// `uncropped` is in the coordinates of the paper.
fn find_edges(
    items: &[Item],
    transform: Affine,
    uncropped: Rect,
    paper: Size,
    edges: &mut BTreeSet<&'static str>,
) {
    for item in items {
        match item {
            // Authors park the lines of a master page off the paper.
            Item::Group(group) if group.tag != MASTER_PAGE => {
                let transform = transform * group.transform;
                let clip =
                    group.clip.as_ref().map(|(path, _)| transform.transform_rect_bbox(path.control_box()));
                let uncropped = clip.map_or(uncropped, |clip| clip.intersect(uncropped));
                find_edges(&group.items, transform, uncropped, paper, edges);
            }
            Item::Text(run) => {
                let to_middle = Vec2::new(0.25, -0.35) * f64::from(run.size);
                for glyph in &run.glyphs {
                    // If about its middle is off the paper, a character cannot be read.
                    let middle =
                        transform * (run.origin + Vec2::new(glyph.x.into(), glyph.y.into()) + to_middle);
                    if let Some(edge) = edge(middle, paper)
                        && uncropped.contains(middle)
                        && is_seen(run, glyph)
                    {
                        edges.insert(edge);
                    }
                }
            }
            _ => {}
        }
    }
}

fn is_seen(run: &TextRun, glyph: &Glyph) -> bool {
    let source = run.text.get(glyph.source.start as usize..glyph.source.end as usize);
    source.is_some_and(|source| !source.starts_with(' ') && !source.is_empty())
}

fn edge(point: Point, paper: Size) -> Option<&'static str> {
    let edges = [
        ("foot", point.y > paper.height),
        ("top", point.y < 0.0),
        ("right edge", point.x > paper.width),
        ("left edge", point.x < 0.0),
    ];
    edges.into_iter().find_map(|(name, is_beyond)| is_beyond.then_some(name))
}

/// `used` holds the embedded fonts that the page's text names.
pub(super) fn embedded_fonts(resources: &Resources<'_>, used: HashSet<FontId>) -> Vec<Warning> {
    let warning = |face: &FontFace| {
        let (name, cause) = (face.name.replace(char::is_control, "\u{FFFD}"), fault(resources, face)?);
        Some(Warning::new(WarningKind::Damaged, format!("the embedded font \"{name}\" {cause}")))
    };
    used.into_iter().filter_map(|id| warning(&resources.styles[id])).collect()
}

fn fault(resources: &Resources<'_>, face: &FontFace) -> Option<String> {
    let Some(Binary::Embedded(data)) = resources.document.binary(face.embedded?) else {
        return Some("is not in the file, and another is used".into());
    };
    match data.get() {
        Err(LoadError::Damaged(cause)) => Some(format!("cannot be read, and another is used: {cause}")),
        Err(LoadError::Limit(_)) => Some("is over a limit, and another is used".into()),
        Ok(file) if !file.value.file().is_some_and(|file| resources.fonts.can_embed(file)) => {
            Some("is damaged, and another is used".into())
        }
        Ok(file) => file.warnings.first().map(|damage| format!("may lack glyphs: {}", damage.message)),
    }
}
