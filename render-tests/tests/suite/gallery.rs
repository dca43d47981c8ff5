//! Shows variants of one thing side by side.

use render_tests::*;

/// Objects in rows, a space apart, on a page of the default width.
pub fn gallery(height: u32, objects: impl IntoIterator<Item = Node>) -> Node {
    let spaced: Vec<_> = objects.into_iter().flat_map(|object| [t("  "), t(object)]).skip(1).collect();
    doc(p(spaced).align("LEFT")).paper(200, height)
}
