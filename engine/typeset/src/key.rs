//! Tells the parts of a document apart.

use std::hash::{Hash, Hasher};

use jopan_display::{Role, Tag};

/// One part of the document, such as a paragraph or an object. Two keys are equal only if they are of the very
/// same part, and not of one that looks alike.
///
/// The type keeps a paragraph's key from being looked up among those of controls. The borrow keeps a key from
/// outliving its part, whose address another could then take.
pub(crate) struct Key<'a, T>(pub &'a T);

impl<T> Key<'_, T> {
    /// Marks what is drawn of the part. Pieces on different pages with the same tag are read as one. The
    /// part must be of the document and not of a frame, whose address a later page may take.
    pub fn tag(self, role: Role) -> Tag {
        Tag { role, key: self.address() }
    }

    /// For telling parts apart where the key itself cannot go.
    pub fn address(self) -> usize {
        std::ptr::from_ref(self.0).addr()
    }
}

impl<T> Clone for Key<'_, T> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<T> Copy for Key<'_, T> {}

impl<T> PartialEq for Key<'_, T> {
    fn eq(&self, other: &Self) -> bool {
        std::ptr::eq(self.0, other.0)
    }
}

impl<T> Eq for Key<'_, T> {}

impl<T> Hash for Key<'_, T> {
    fn hash<H: Hasher>(&self, state: &mut H) {
        std::ptr::hash(self.0, state);
    }
}
