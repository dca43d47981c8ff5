//! Lays out Hancom Hangul documents and renders them to PDF, SVG and PNG.
