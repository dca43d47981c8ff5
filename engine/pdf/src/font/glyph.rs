//! A glyph of an embedded font. `cell` says why it differs from the glyph of its face.

use std::hash::{Hash, Hasher};

/// An outline of a face in a cell. Lengths are in font units, with y pointing up.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct CellGlyph {
    pub id: u16,
    /// Sideways, before the shift, in units of which [`Self::UNSTRETCHED`] are 1.
    pub stretch: i16,
    /// From the cell's origin to the outline's.
    pub shift: [i16; 2],
    /// Not negative.
    pub width: i16,
}

impl CellGlyph {
    /// As a TrueType font states it.
    pub const UNSTRETCHED: i16 = 1 << 14;

    /// The outline of a face as it is.
    pub fn plain(id: u16, width: i16) -> Self {
        Self { id, stretch: Self::UNSTRETCHED, shift: [0, 0], width }
    }

    pub fn scale_x(&self) -> f64 {
        f64::from(self.stretch) / f64::from(Self::UNSTRETCHED)
    }
}

/// Every glyph of a document is looked up by this, so it is hashed in one step. The stretch is left out: it seldom
/// differs alone.
impl Hash for CellGlyph {
    fn hash<H: Hasher>(&self, state: &mut H) {
        let words = [self.id, self.shift[0] as u16, self.shift[1] as u16, self.width as u16];
        state.write_u64(words.into_iter().fold(0, |all, word| all << 16 | u64::from(word)));
    }
}
