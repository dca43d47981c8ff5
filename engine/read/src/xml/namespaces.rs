//! Tells the elements of the formats from those that other programs add.
//!
//! Every edition of the formats has new namespaces for the same names, so all of them count as one.

/// Parts of the names of the namespaces that Hangul documents and their packages use.
const OURS: [&str; 5] =
    ["hancom.co", "owpml.org", "idpf.org", "purl.org/dc", "urn:oasis:names:tc:opendocument"];

/// Bindings beyond this many are taken for ours, which keeps looking one up cheap.
const MOST_BINDINGS: usize = 64;

/// Holds only foreign bindings and those that hide one, so it is empty for nearly every file.
#[derive(Default)]
pub(super) struct Namespaces<'a> {
    bindings: Vec<Binding<'a>>,
}

struct Binding<'a> {
    prefix: &'a str,
    foreign: bool,
    depth: usize,
}

impl<'a> Namespaces<'a> {
    /// Notes a declaration on an element that has `depth` ancestors. The default namespace has no prefix.
    pub fn bind(&mut self, prefix: &'a str, name: &str, depth: usize) {
        let foreign = !name.is_empty() && !OURS.iter().any(|part| name.contains(part));
        if foreign != self.is_foreign(prefix) && self.bindings.len() < MOST_BINDINGS {
            self.bindings.push(Binding { prefix, foreign, depth });
        }
    }

    /// Forgets the declarations of elements with `depth` ancestors or more.
    pub fn leave(&mut self, depth: usize) {
        while self.bindings.pop_if(|binding| binding.depth >= depth).is_some() {}
    }

    #[inline]
    pub fn is_foreign(&self, prefix: &str) -> bool {
        self.bindings.iter().rfind(|binding| binding.prefix == prefix).is_some_and(|binding| binding.foreign)
    }
}
