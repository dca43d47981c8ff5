//! The typesetter of jopan (internal).
