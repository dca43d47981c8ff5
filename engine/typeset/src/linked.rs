//! The text of boxes, which may run on from each into the next. [rule:linked-boxes]

use std::cell::RefCell;
use std::collections::{HashMap, HashSet};

use jopan_model::{Size, TextBox};

use crate::Result;
use crate::context::Context;
use crate::flow::{self, Flow, NARROWEST_LINE, Region, Room, WhenFull};
use crate::frame::Frame;
use crate::key::Key;

#[derive(Default)]
pub(crate) struct LinkedBoxes<'a> {
    chains: Vec<Chain<'a>>,
    /// The chain of each box, and its position there.
    places: HashMap<Key<'a, TextBox>, (usize, usize)>,
    /// Those in a circle included.
    count: usize,
}

struct Chain<'a> {
    /// Each with the room for its text.
    boxes: Vec<(&'a TextBox, Size)>,
    /// What is left of the text at the start of each box, as far as any has been set.
    starts: RefCell<Vec<Flow<'a>>>,
}

impl<'a> LinkedBoxes<'a> {
    pub fn is_empty(&self) -> bool {
        self.count == 0
    }

    /// Links the boxes of one section. Boxes that form a circle have no first one, and each keeps its own text.
    pub fn link(&mut self, boxes: &[(&'a TextBox, Size)]) {
        self.count += boxes.len();
        let onward =
            |text_box: &TextBox| Some(text_box.next_link_id).filter(|id| *id != 0 && *id != text_box.link_id);
        let followers: HashSet<u32> = boxes.iter().filter_map(|(text_box, _)| onward(text_box)).collect();
        let mut unclaimed: HashMap<_, _> = boxes.iter().map(|entry| (entry.0.link_id, *entry)).collect();
        for first in boxes.iter().filter(|(text_box, _)| !followers.contains(&text_box.link_id)) {
            let boxes: Vec<_> =
                std::iter::successors(Some(*first), |(last, _)| unclaimed.remove(&onward(last)?)).collect();
            let places = (0..).map(|position| (self.chains.len(), position));
            self.places.extend(boxes.iter().map(|(text_box, _)| Key(*text_box)).zip(places));
            self.chains
                .push(Chain { boxes, starts: RefCell::new(vec![Flow::new(&first.0.text.paragraphs)]) });
        }
    }
}

impl<'a> Chain<'a> {
    fn text_from(&self, context: &Context<'a, '_>, position: usize) -> Result<Flow<'a>> {
        let mut starts = self.starts.borrow_mut();
        for &(text_box, room) in self.boxes.iter().take(position).skip(starts.len() - 1) {
            let mut text = starts[starts.len() - 1].clone();
            flow::fill(context, &mut text, &cut_region(text_box, room))?;
            starts.push(text);
        }
        Ok(starts[position].clone())
    }
}

/// The last box of a chain, like a box on its own, takes all that is left.
pub(crate) fn box_text<'a>(
    context: &Context<'a, '_>,
    text_box: &'a TextBox,
    room: Size,
) -> Result<Frame<'a>> {
    let linked = &context.numbers.linked_boxes;
    let (mut text, mut area) = (Flow::new(&text_box.text.paragraphs), region(text_box, room));
    if let Some(&(chain, position)) = linked.places.get(&Key(text_box)) {
        let chain = &linked.chains[chain];
        text = chain.text_from(context, position)?;
        if position + 1 < chain.boxes.len() {
            area = cut_region(text_box, room);
        }
    }
    flow::fill_box(context, text, &text_box.text, &area, room.height)
}

fn region(text_box: &TextBox, room: Size) -> Region {
    Region::enclosed(Size::new(room.width.max(NARROWEST_LINE), room.height), text_box.text.wrap)
}

fn cut_region(text_box: &TextBox, room: Size) -> Region {
    region(text_box, room).cut_to(Room::new(room.height, WhenFull::Wait))
}
