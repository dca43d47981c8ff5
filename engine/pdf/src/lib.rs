//! The PDF backend of jopan (internal).
