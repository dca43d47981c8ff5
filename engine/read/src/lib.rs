//! The file readers of jopan (internal).
