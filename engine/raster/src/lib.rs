//! The pixel backend of jopan (internal).
