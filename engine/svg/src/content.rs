//! The children of an element, written as soon as each is complete.
//!
//! The `svg` crate writes and drops a tree by recursion, and a node takes ten times the memory of its markup. So no
//! tree of the whole page is kept, and neither deep groups nor a million glyphs can exhaust the stack or the memory.

use std::fmt::Write;

use svg::Node;
use svg::node::Blob;

#[derive(Default)]
pub(crate) struct Content(String);

impl Content {
    pub fn add(&mut self, node: &impl Node) {
        let line_break = if self.0.is_empty() { "" } else { "\n" };
        // A string takes whatever is written.
        _ = write!(self.0, "{line_break}{node}");
    }

    /// Makes this the last children of an element.
    pub fn within<Parent: Node>(self, mut parent: Parent) -> Parent {
        if !self.is_empty() {
            parent.append(Blob::new(self.0));
        }
        parent
    }

    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }
}
