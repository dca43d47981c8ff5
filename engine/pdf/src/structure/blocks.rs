//! Holds the elements. A long table has hundreds of thousands, which all wait for the last page.

use std::ops::{Index, IndexMut};

/// A list that grows block by block. A vector would leave behind as much freed memory as it holds.
pub(super) struct Blocks<T>(Vec<Vec<T>>);

impl<T> Blocks<T> {
    const BLOCK: usize = 1024;

    pub fn of(first: T) -> Self {
        Self(vec![vec![first]])
    }

    pub fn len(&self) -> usize {
        (self.0.len() - 1) * Self::BLOCK + self.0.last().map_or(0, Vec::len)
    }

    pub fn push(&mut self, item: T) {
        match self.0.last_mut().filter(|block| block.len() < Self::BLOCK) {
            Some(block) => block.push(item),
            None => {
                let mut block = Vec::with_capacity(Self::BLOCK);
                block.push(item);
                self.0.push(block);
            }
        }
    }

    pub fn iter(&self) -> impl Iterator<Item = &T> {
        self.0.iter().flatten()
    }
}

impl<T> Index<usize> for Blocks<T> {
    type Output = T;

    fn index(&self, index: usize) -> &T {
        &self.0[index / Self::BLOCK][index % Self::BLOCK]
    }
}

impl<T> IndexMut<usize> for Blocks<T> {
    fn index_mut(&mut self, index: usize) -> &mut T {
        &mut self.0[index / Self::BLOCK][index % Self::BLOCK]
    }
}

#[cfg(test)]
mod tests {
    #[test]
    fn items_keep_their_places_across_blocks() {
        let mut blocks = super::Blocks::of(0);
        for item in 1..2500 {
            assert_eq!(blocks.len(), item);
            blocks.push(item);
        }
        assert!(blocks.iter().copied().eq(0..2500) && (0..2500).all(|index| blocks[index] == index));
    }
}
