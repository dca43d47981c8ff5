//! Choosing pages.

use std::fmt;
use std::ops::RangeInclusive;
use std::str::FromStr;

use crate::{Error, Result};

/// A choice of pages, such as `1-3,7,10-`. They come out in the document's order, each once.
///
/// A range may run past the last page, but one that starts after it is an [`Error::NoSuchPage`].
///
/// ```
/// let pages: jopan::PageRanges = "1-3,7,10-".parse()?;
/// assert!(pages.contains(2) && pages.contains(500) && !pages.contains(8));
/// # Ok::<(), jopan::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct PageRanges {
    /// Ascending, apart from each other, and never empty.
    ranges: Vec<RangeInclusive<usize>>,
}

impl PageRanges {
    /// Every page, which is the default.
    pub fn all() -> Self {
        Self { ranges: vec![1..=usize::MAX] }
    }

    /// Whether the page with this number is chosen.
    pub fn contains(&self, number: usize) -> bool {
        self.ranges.iter().any(|range| range.contains(&number))
    }

    /// The chosen numbers, ascending. An open range has no end.
    pub fn numbers(&self) -> impl Iterator<Item = usize> + Send + '_ {
        self.ranges.iter().cloned().flatten()
    }

    pub(crate) fn last_start(&self) -> usize {
        self.ranges.last().map_or(1, |range| *range.start())
    }
}

impl Default for PageRanges {
    fn default() -> Self {
        Self::all()
    }
}

/// Writes the ranges as they are parsed.
impl fmt::Display for PageRanges {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let ranges = self.ranges.iter().map(|range| match (*range.start(), *range.end()) {
            (first, usize::MAX) => format!("{first}-"),
            (first, last) if first == last => first.to_string(),
            (first, last) => format!("{first}-{last}"),
        });
        formatter.write_str(&ranges.collect::<Vec<_>>().join(","))
    }
}

impl FromStr for PageRanges {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        let mut parsed =
            text.split(',').map(|range| parse_range(range.trim())).collect::<Result<Vec<_>>>()?;
        parsed.sort_by_key(|range| *range.start());
        let mut ranges: Vec<RangeInclusive<usize>> = Vec::new();
        for range in parsed {
            match ranges.last_mut() {
                Some(last) if last.contains(range.start()) => {
                    *last = *last.start()..=*last.end().max(range.end())
                }
                _ => ranges.push(range),
            }
        }
        Ok(Self { ranges })
    }
}

fn parse_range(text: &str) -> Result<RangeInclusive<usize>> {
    let invalid =
        |why: &str| Error::InvalidOption(format!("'{text}' is not a page or a range of pages: {why}"));
    let number = |digits: &str| digits.trim().parse().map_err(|_| invalid("write them as in 1-3,7,10-"));
    let (first, last) = match text.split_once('-') {
        None => (number(text)?, number(text)?),
        Some((first, "")) => (number(first)?, usize::MAX),
        Some(("", last)) => (1, number(last)?),
        Some((first, last)) => (number(first)?, number(last)?),
    };
    match (first, last) {
        (0, _) | (_, 0) => Err(invalid("pages count from 1")),
        _ if first > last => Err(invalid("it runs backwards")),
        _ => Ok(first..=last),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn pages_come_in_order_and_once() {
        let pages: PageRanges = "7, 2-4,-3,9-".parse().unwrap();
        assert_eq!(pages.numbers().take(8).collect::<Vec<_>>(), [1, 2, 3, 4, 7, 9, 10, 11]);
        assert_eq!(pages.to_string(), "1-4,7,9-");
    }

    #[test]
    fn nonsense_is_refused() {
        for text in ["", "-", "0", "0-2", "3-1", "1,,2", "a", "1-2-3", "99999999999999999999999"] {
            assert!(text.parse::<PageRanges>().is_err(), "{text}");
        }
    }
}
