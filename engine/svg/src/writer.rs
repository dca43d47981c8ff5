//! The document around the items, its definitions, and groups and links.

use jopan_display::kurbo::{BezPath, Point, Rect, Size};
use jopan_display::number::round_scaled;
use jopan_display::scene::{Fill, Line, MITER_LIMIT, Op, Scene};
use jopan_display::{FillRule, ImageError, PageFile, RenderError, Role, Tag, Target};
use jopan_fonts::FaceId;
use jopan_model::Limits;
use rustc_hash::{FxHashMap, FxHashSet};
use svg::node::element::{Anchor, ClipPath, Definitions, Group, Path};
use svg::{Document, Node};

use crate::content::Content;
use crate::selection::Selection;
use crate::value::{Id, PLACES, legal_text, number, numbers, rectangle};
use crate::{Svg, path};

/// Reading the clock takes as long as some operations do.
const OPS_PER_TIME_CHECK: usize = 16;

pub(crate) struct Writer<'a> {
    pub options: &'a Svg,
    /// Of the innermost open group, or else of the page.
    pub body: Content,
    pub selection: Selection,
    /// `None` for a blank glyph.
    pub glyphs: FxHashMap<(FaceId, u16), Option<Id>>,
    pub broken_images: Vec<ImageError>,
    /// The open groups, each with what came before it in its parent. A tag may need no group.
    open: Vec<Option<(Group, Content)>>,
    definitions: Content,
    defined: FxHashSet<Id>,
    /// Keeps this page's ids apart from those of others, which a web page may hide or remove.
    salt: u64,
    /// They go last, so that nothing covers them.
    links: Content,
}

impl<'a> Writer<'a> {
    pub fn new(options: &'a Svg) -> Self {
        Self {
            options,
            body: Content::default(),
            selection: Selection::default(),
            glyphs: FxHashMap::default(),
            broken_images: Vec::new(),
            open: Vec::new(),
            definitions: Content::default(),
            defined: FxHashSet::default(),
            salt: 0,
            links: Content::default(),
        }
    }

    pub fn page(mut self, scene: &Scene, limits: &Limits) -> Result<PageFile, RenderError> {
        self.salt = fingerprint(scene);
        let images = self.define_images(scene, limits)?;
        for (index, op) in scene.ops.iter().enumerate() {
            if index.is_multiple_of(OPS_PER_TIME_CHECK) {
                limits.check_time()?;
            }
            match op {
                Op::Fill(fill) => self.fill(fill),
                Op::Line(line) => self.line(line),
                Op::Text(run, transform) => self.text(run, *transform),
                Op::Image(image, transform) => self.image(images.get(&image.key()), *transform),
                Op::BeginClip(outline, rule) => self.begin_clip(outline, *rule),
                Op::BeginLayer(opacity, _) => {
                    self.begin(Group::new().set("opacity", number((*opacity).into(), 3)))
                }
                Op::BeginTag(tag) => self.begin_tag(tag),
                Op::EndClip | Op::EndLayer | Op::EndTag => self.end(),
                Op::Link(area, target) => self.link(*area, target),
                Op::Anchor(anchor, position) => self.anchor(&anchor.name, *position),
            }
        }
        Ok(self.finish(scene.size))
    }

    /// Defines an element once. `essence` tells it from all others, and `build` makes the element of it.
    pub fn define<Defined: Node>(&mut self, essence: String, build: impl FnOnce(String) -> Defined) -> Id {
        let id = Id::of(&essence, self.salt);
        if self.defined.insert(id) {
            let mut element = build(essence);
            element.assign("id", id.as_str());
            self.definitions.add(&element);
        }
        id
    }

    fn begin(&mut self, group: Group) {
        self.open.push(Some((group, std::mem::take(&mut self.body))));
    }

    fn end(&mut self) {
        if let Some((group, before)) = self.open.pop().flatten() {
            let group = std::mem::replace(&mut self.body, before).within(group);
            self.body.add(&group);
        }
    }

    fn begin_clip(&mut self, outline: &BezPath, rule: FillRule) {
        let mut shape = Path::new().set("d", path::data(outline, PLACES));
        if rule == FillRule::EvenOdd {
            shape.assign("clip-rule", "evenodd");
        }
        let id = self.define(shape.to_string(), |_| ClipPath::new().add(shape));
        self.begin(Group::new().set("clip-path", id.url()));
    }

    /// Opens a group for a screen reader, if the tag has something to tell one.
    fn begin_tag(&mut self, tag: &Tag) {
        match &tag.role {
            Role::Figure { description } | Role::Formula { description } if !description.is_empty() => {
                self.begin(Group::new().set("role", "img").set("aria-label", legal_text(description)));
            }
            _ => self.open.push(None),
        }
    }

    fn link(&mut self, area: Rect, target: &Target) {
        let address = match target {
            Target::Address(address) => legal_text(address),
            Target::Anchor(name) => anchor_id(name).fragment(),
        };
        self.links
            .add(&Anchor::new().set("xlink:href", address).add(rectangle(area).set("fill-opacity", "0")));
    }

    fn anchor(&mut self, name: &str, position: Point) {
        let id = anchor_id(name);
        if self.defined.insert(id) {
            let spot = rectangle(Rect::from_origin_size(position, (1.0, 1.0)));
            self.links.add(&spot.set("id", id.as_str()).set("fill", "none"));
        }
    }

    fn finish(self, size: Size) -> PageFile {
        let mut document = Document::new()
            .set("xmlns:xlink", "http://www.w3.org/1999/xlink")
            .set("width", number(size.width, PLACES) + "pt")
            .set("height", number(size.height, PLACES) + "pt")
            .set("viewBox", numbers(&[0.0, 0.0, size.width, size.height], PLACES))
            .set("stroke-miterlimit", number(MITER_LIMIT, 0))
            .add(self.definitions.within(Definitions::new()))
            .add(rectangle(size.to_rect()).set("fill", "#fff"))
            // Black is the default, but a web page that holds this one may have set another.
            .add(self.body.within(Group::new().set("fill", "#000")));
        if let Some(selection) = self.selection.finish() {
            document.append(selection);
        }
        let file = format!("{}\n", self.links.within(document));
        PageFile { bytes: file.into_bytes(), broken_images: self.broken_images }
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
    Id::of(&format!("anchor {name}"), 0)
}
