//! The fonts of jopan (internal).

/// A font file's face. Clones share its data.
#[derive(Clone, Debug)]
pub struct Face;
