//! The SVG backend of jopan (internal).
