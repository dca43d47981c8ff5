//! The document around the items, its definitions, and groups and links.

use jopan_display::kurbo::{BezPath, Rect, Size};
use jopan_display::number::round_scaled;
use jopan_display::scene::{Fill, Line, MITER_LIMIT, Op, Scene};
use jopan_display::{FillRule, ImageError, PageFile, RenderError, Role, Tag, Target};
use jopan_fonts::FaceId;
use jopan_model::Limits;
use rustc_hash::{FxHashMap, FxHashSet};

use crate::Svg;
use crate::markup::{Id, Markup, PLACES};
use crate::selection::Selection;

pub(crate) struct Writer<'a> {
    pub options: &'a Svg,
    pub body: Markup,
    pub selection: Selection,
    /// `None` for a blank glyph.
    pub glyphs: FxHashMap<(FaceId, u16), Option<Id>>,
    pub broken_images: Vec<ImageError>,
    definitions: Markup,
    defined: FxHashSet<Id>,
    /// Keeps this page's ids apart from those of others, which a web page may hide or remove.
    salt: u64,
    /// They go last, so that nothing covers them.
    links: Markup,
}

impl<'a> Writer<'a> {
    pub fn new(options: &'a Svg) -> Self {
        Self {
            options,
            body: Markup::default(),
            selection: Selection::default(),
            glyphs: FxHashMap::default(),
            broken_images: Vec::new(),
            definitions: Markup::default(),
            defined: FxHashSet::default(),
            salt: 0,
            links: Markup::default(),
        }
    }

    pub fn page(mut self, scene: &Scene, limits: &Limits) -> Result<PageFile, RenderError> {
        self.salt = fingerprint(scene);
        let images = self.define_images(scene, limits)?;
        let mut described = Vec::new();
        for op in &scene.ops {
            limits.check_time()?;
            match op {
                Op::Fill(fill) => self.fill(fill),
                Op::Line(line) => self.line(line),
                Op::Text(run, transform) => self.text(run, *transform),
                Op::Image(image, transform) => self.image(images.get(&image.key()), *transform),
                Op::BeginClip(outline, rule) => self.begin_clip(outline, *rule),
                Op::BeginLayer(opacity, _) => {
                    self.body.raw("<g").attribute("opacity", (*opacity).into(), 3).raw(">");
                }
                Op::BeginTag(tag) => described.push(self.begin_description(tag)),
                Op::EndTag if described.pop() != Some(true) => {}
                Op::EndClip | Op::EndLayer | Op::EndTag => {
                    self.body.raw("</g>\n");
                }
                Op::Link(area, target) => self.link(*area, target),
                Op::Anchor(anchor, position) => {
                    let id = anchor_id(&anchor.name);
                    if self.defined.insert(id) {
                        self.links.raw("<rect id=\"").id(id).raw("\"");
                        write_area(&mut self.links, Rect::from_origin_size(*position, (1.0, 1.0)));
                        self.links.raw(" fill=\"none\"/>\n");
                    }
                }
            }
        }
        Ok(self.finish(scene.size))
    }

    /// Defines an element once. `write_rest` writes all that follows its name.
    pub fn define(&mut self, name: &str, write_rest: impl FnOnce(&mut Markup)) -> Id {
        let mut rest = Markup::default();
        write_rest(&mut rest);
        let id = Id::of(&rest.0, self.salt);
        if self.defined.insert(id) {
            self.definitions.raw("<").raw(name).open("id").id(id).raw("\"");
            self.definitions.0.append(&mut rest.0);
            self.definitions.raw("\n");
        }
        id
    }

    fn begin_clip(&mut self, outline: &BezPath, rule: FillRule) {
        let id = self.define("clipPath", |clip| {
            clip.raw("><path").outline(outline, PLACES);
            clip.raw(if rule == FillRule::EvenOdd { " clip-rule=\"evenodd\"" } else { "" })
                .raw("/></clipPath>");
        });
        self.body.raw("<g").reference("clip-path", id).raw(">");
    }

    /// Opens a group for a screen reader, if the tag has something to tell one.
    fn begin_description(&mut self, tag: &Tag) -> bool {
        match &tag.role {
            Role::Figure { description } | Role::Formula { description } if !description.is_empty() => {
                self.body.raw("<g role=\"img\" aria-label=\"").escaped(description).raw("\">");
                true
            }
            _ => false,
        }
    }

    fn link(&mut self, area: Rect, target: &Target) {
        self.links.raw("<a xlink:href=\"");
        match target {
            Target::Address(address) => self.links.escaped(address),
            Target::Anchor(name) => self.links.raw("#").id(anchor_id(name)),
        };
        write_area(self.links.raw("\"><rect"), area);
        self.links.raw(" fill-opacity=\"0\"/></a>\n");
    }

    fn finish(self, Size { width, height }: Size) -> PageFile {
        let selection = self.selection.finish();
        let parts = [&self.definitions.0, &self.body.0, &selection.0, &self.links.0];
        let mut file = Markup(Vec::with_capacity(parts.iter().map(|part| part.len()).sum::<usize>() + 512));
        file.raw("<svg xmlns=\"http://www.w3.org/2000/svg\" xmlns:xlink=\"http://www.w3.org/1999/xlink\"");
        file.open("width")
            .number(width, PLACES)
            .raw("pt\"")
            .open("height")
            .number(height, PLACES)
            .raw("pt\"");
        file.open("viewBox").numbers([0.0, 0.0, width, height], PLACES).raw("\"");
        file.attribute("stroke-miterlimit", MITER_LIMIT, 0).raw(">\n<defs>\n");
        file.0.extend_from_slice(&self.definitions.0);
        write_area(file.raw("</defs>\n<rect"), Rect::new(0.0, 0.0, width, height));
        file.raw(" fill=\"#fff\"/>\n");
        file.0.extend_from_slice(&self.body.0);
        file.0.extend_from_slice(&selection.0);
        file.0.extend_from_slice(&self.links.0);
        file.raw("</svg>\n");
        PageFile { bytes: file.0, broken_images: self.broken_images }
    }
}

/// A hash of the text of a page and of where its items lie.
fn fingerprint(scene: &Scene) -> u64 {
    let mut hasher = xxhash_rust::xxh3::Xxh3Default::new();
    for op in &scene.ops {
        let place = match op {
            Op::Fill(Fill { outline, .. }) | Op::Line(Line { outline, .. }) | Op::BeginClip(outline, _) => {
                outline.control_box().center()
            }
            Op::Text(run, transform) => {
                hasher.update(run.text.as_bytes());
                *transform * run.origin
            }
            Op::Image(_, transform) => transform.translation().to_point(),
            _ => continue,
        };
        hasher.update([place.x, place.y].map(|at| round_scaled(at, PLACES).to_le_bytes()).as_flattened());
    }
    hasher.digest()
}

/// The same on every page, so that links can lead from one to another.
fn anchor_id(name: &str) -> Id {
    Id::of(format!("anchor {name}").as_bytes(), 0)
}

fn write_area(markup: &mut Markup, area: Rect) {
    for (name, number) in [("x", area.x0), ("y", area.y0), ("width", area.width()), ("height", area.height())]
    {
        markup.attribute(name, number, PLACES);
    }
}
