//! One page as a content stream, with what the document must learn of it. Pages are encoded apart from each
//! other, on any thread.

mod stream;
mod text;

use jopan_display::kurbo::{Affine, Rect, Size};
use jopan_display::scene::{Fill, Line, Op, Scene, side_lengths};
use jopan_display::{Anchor, FillRule, GradientShape, Image, Paint, Rgba, Role, Target};
use jopan_model::{LimitExceeded, Limits};
use stream::Stream;

use crate::font::Codes;
use crate::language::Letters;
use crate::resources::{Content, Resource, Shading};
use crate::structure::{Event, Excerpt};

/// Reading the clock takes as long as some operations do.
const OPS_PER_TIME_CHECK: usize = 16;

pub(crate) struct EncodedPage {
    pub size: Size,
    pub content: Content,
    pub structure: Vec<Event>,
    pub letters: Letters,
    pub links: Vec<(Rect, Target)>,
    pub anchors: Vec<Anchor>,
}

/// What a piece of the content is to a reader.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Mark {
    Artifact,
    Content,
}

struct Encoder<'a> {
    codes: &'a Codes,
    tagged: bool,
    stream: Stream,
    /// The streams around open layers, each with the layer's opacity and bounds.
    outer: Vec<(Stream, f32, Rect)>,
    /// For each open tag, what it makes of everything within it, if anything.
    tags: Vec<Option<Mark>>,
    mark: Option<Mark>,
    next_id: u32,
    structure: Vec<Event>,
    letters: Letters,
    links: Vec<(Rect, Target)>,
    anchors: Vec<Anchor>,
}

pub(crate) fn encode(
    scene: &Scene,
    codes: &Codes,
    tagged: bool,
    limits: &Limits,
) -> Result<EncodedPage, LimitExceeded> {
    let mut encoder = Encoder {
        codes,
        tagged,
        stream: Stream::new(),
        outer: Vec::new(),
        tags: Vec::new(),
        mark: None,
        next_id: 0,
        structure: Vec::new(),
        letters: Letters::default(),
        links: Vec::new(),
        anchors: Vec::new(),
    };
    encoder.stream.transform(Affine::new([1.0, 0.0, 0.0, -1.0, 0.0, scene.size.height]));
    let mut ops = &scene.ops[..];
    while !ops.is_empty() {
        limits.check_time()?;
        ops = (0..OPS_PER_TIME_CHECK).fold(ops, |ops, _| encoder.advance(ops));
    }
    encoder.set_mark(None);
    let Encoder { stream, structure, letters, links, anchors, .. } = encoder;
    Ok(EncodedPage { size: scene.size, content: stream.finish(), structure, letters, links, anchors })
}

impl Encoder<'_> {
    /// Encodes the first operation or more, and returns the rest.
    fn advance<'a, 'b>(&mut self, ops: &'a [Op<'b>]) -> &'a [Op<'b>] {
        match ops {
            // One mark cannot overlap itself, and needs no transparency group.
            [
                Op::BeginLayer(opacity, _),
                op @ (Op::Fill(_) | Op::Line(_) | Op::Image(..)),
                Op::EndLayer,
                rest @ ..,
            ] => {
                self.op(op, *opacity, rest);
                rest
            }
            [op, rest @ ..] => {
                self.op(op, 1.0, rest);
                rest
            }
            [] => ops,
        }
    }

    fn op(&mut self, op: &Op, opacity: f32, rest: &[Op]) {
        match op {
            Op::Fill(fill) => self.marked(false).fill(fill, opacity),
            Op::Line(line) => self.marked(false).line(line, opacity),
            Op::Image(image, transform) => self.marked(false).image(image, *transform, opacity),
            Op::Text(run, transform) => {
                let codes = self.codes;
                self.marked(!run.text.is_empty()).text(run, *transform, codes);
                self.read(&run.text);
            }
            Op::BeginClip(outline, rule) => {
                self.set_mark(None);
                self.stream.save().area(outline).raw(clip_operator(*rule));
            }
            Op::EndClip => {
                self.set_mark(None);
                self.stream.restore();
            }
            Op::BeginLayer(opacity, bounds) => {
                self.marked(layer_is_read(rest));
                self.outer.push((std::mem::replace(&mut self.stream, Stream::new()), *opacity, *bounds));
            }
            Op::EndLayer => self.end_layer(),
            Op::BeginTag(tag) => {
                let imposed = match tag.role {
                    _ if self.imposed_mark() == Some(Mark::Artifact) => Some(Mark::Artifact),
                    Role::Artifact => Some(Mark::Artifact),
                    Role::Figure { .. } | Role::Formula { .. } => Some(Mark::Content),
                    _ => None,
                };
                self.tags.push(imposed);
                self.note(|| Event::Begin((*tag).clone()));
            }
            Op::EndTag => {
                self.note(|| Event::End);
                self.tags.pop();
            }
            Op::Link(area, target) => {
                if self.tagged {
                    self.structure.push(Event::Link(self.links.len()));
                }
                self.links.push((*area, target.clone()));
            }
            Op::Anchor(anchor, position) => {
                self.anchors.push(Anchor { position: *position, ..(*anchor).clone() })
            }
        }
    }

    /// Takes note of text that has just been shown.
    fn read(&mut self, text: &str) {
        let letters = Letters::of(text);
        self.letters += letters;
        if self.mark == Some(Mark::Content)
            && let Some(Event::Content(_, excerpt)) =
                self.structure.iter_mut().rfind(|event| !matches!(event, Event::Link(_)))
        {
            excerpt.push(text, letters);
        }
    }

    fn end_layer(&mut self) {
        let Some((outer, opacity, bounds)) = self.outer.pop() else { return };
        let content = std::mem::replace(&mut self.stream, outer).finish();
        let alpha = faded(Rgba::BLACK, opacity).alpha;
        self.stream.end_text().set_alpha(Some(alpha), Some(alpha));
        self.stream.resource(Resource::Layer(content, bounds)).raw("Do\n");
    }

    fn imposed_mark(&self) -> Option<Mark> {
        self.tags.last().copied().flatten()
    }

    /// Records the start or end of an element. A layer is marked as a whole, and an artifact has no parts.
    fn note(&mut self, event: impl FnOnce() -> Event) {
        if self.tagged && self.outer.is_empty() && self.imposed_mark() != Some(Mark::Artifact) {
            if self.mark == Some(Mark::Content) {
                self.set_mark(None);
            }
            self.structure.push(event());
        }
    }

    /// The stream, within the marked content that the next item belongs in.
    fn marked(&mut self, is_read: bool) -> &mut Stream {
        let own = if is_read { Mark::Content } else { Mark::Artifact };
        self.set_mark(Some(self.imposed_mark().unwrap_or(own)));
        &mut self.stream
    }

    fn set_mark(&mut self, mark: Option<Mark>) {
        if !self.tagged || !self.outer.is_empty() || mark == self.mark {
            return;
        }
        self.stream.end_text();
        if std::mem::replace(&mut self.mark, mark).is_some() {
            self.stream.raw("EMC ");
        }
        match mark {
            Some(Mark::Artifact) => {
                self.stream.raw("/Artifact BMC ");
            }
            Some(Mark::Content) => {
                self.stream.raw("/P<</MCID ").number(self.next_id.into(), 0).raw(">>BDC ");
                self.structure.push(Event::Content(self.next_id, Excerpt::default()));
                self.next_id += 1;
            }
            None => {}
        }
    }
}

/// Whether the layer that these operations begin with has anything for a reader.
fn layer_is_read(ops: &[Op]) -> bool {
    let mut depth = 0;
    for op in ops {
        match op {
            Op::Text(run, _) if !run.text.is_empty() => return true,
            Op::BeginLayer(..) => depth += 1,
            Op::EndLayer if depth == 0 => break,
            Op::EndLayer => depth -= 1,
            _ => {}
        }
    }
    false
}

fn clip_operator(rule: FillRule) -> &'static str {
    match rule {
        FillRule::NonZero => "W n\n",
        FillRule::EvenOdd => "W* n\n",
    }
}

fn faded(color: Rgba, opacity: f32) -> Rgba {
    color.with_alpha((f32::from(color.alpha) * opacity + 0.5) as u8)
}

impl Stream {
    fn fill(&mut self, fill: &Fill, opacity: f32) {
        match &fill.paint {
            Paint::Solid(color) => {
                self.set_fill(faded(*color, opacity));
                self.area(&fill.outline).raw(if fill.rule == FillRule::EvenOdd { "f*\n" } else { "f\n" });
            }
            Paint::Gradient(gradient) => {
                let is_radial = matches!(gradient.shape, GradientShape::Radial { .. });
                self.set_alpha(gradient.stops.first().map(|(_, color)| faded(*color, opacity).alpha), None);
                self.save().area(&fill.outline).raw(clip_operator(fill.rule)).transform(gradient.transform);
                self.resource(Resource::Shading(Shading::new(is_radial, &gradient.stops))).raw("sh ");
                self.restore();
            }
        }
    }

    fn line(&mut self, line: &Line, opacity: f32) {
        let color = faded(line.stroke.color, opacity);
        self.set_stroke(&jopan_display::Stroke { color, ..line.stroke.clone() });
        if let Some(distortion) = line.distortion {
            self.save().transform(distortion).outline(&line.outline).raw("S ");
            self.restore();
        } else {
            self.outline(&line.outline).raw("S\n");
        }
    }

    fn image(&mut self, image: &Image, transform: Affine, opacity: f32) {
        let first_row_on_top = Affine::new([1.0, 0.0, 0.0, -1.0, 0.0, 1.0]);
        self.set_alpha(Some(faded(Rgba::BLACK, opacity).alpha), None);
        self.save().transform(transform * first_row_on_top);
        self.resource(Resource::Image(image.clone(), side_lengths(transform))).raw("Do ");
        self.restore();
    }
}
