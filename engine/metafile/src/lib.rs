//! The metafiles of jopan (internal).
