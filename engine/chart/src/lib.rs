//! The charts of jopan (internal).
