//! Brightness, contrast and tone.

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct Adjustments {
    /// From -100 to 100.
    pub brightness: i8,
    /// From -100 to 100.
    pub contrast: i8,
    pub tone: Tone,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub enum Tone {
    #[default]
    Color,
    Gray,
    BlackAndWhite,
}
