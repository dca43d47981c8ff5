//! The equations of jopan (internal).
