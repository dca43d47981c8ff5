//! One allowance of memory for all parts of a file, and inflating within it.

use std::sync::atomic::{AtomicU32, AtomicU64, Ordering};

use flate2::{Decompress, FlushDecompress, Status};
use jopan_model::{Limit, LimitExceeded, Limits};

/// The lazy parts of a document share one of these, in an `Arc`.
#[derive(Debug)]
pub(crate) struct Budget {
    pub limits: Limits,
    spent: AtomicU64,
    paragraphs: AtomicU32,
}

/// What a deflate stream gave.
#[derive(Debug)]
pub(crate) struct Inflated {
    pub bytes: Vec<u8>,
    /// The stream came to its proper end. If not, `bytes` is what came before the damage.
    pub complete: bool,
    /// How much of the input the stream took.
    pub consumed: usize,
}

impl Budget {
    pub fn new(limits: Limits) -> Self {
        Self { limits, spent: AtomicU64::new(0), paragraphs: AtomicU32::new(0) }
    }

    /// Counts memory against the limit on inflated bytes. Readers also count the model that they build,
    /// which a hostile file can make many times larger than its own bytes.
    pub fn spend(&self, bytes: usize) -> Result<(), LimitExceeded> {
        self.spend_as(Limit::DocumentMemory, bytes)
    }

    pub fn spend_as(&self, limit: Limit, bytes: usize) -> Result<(), LimitExceeded> {
        let before = self.spent.fetch_add(bytes as u64, Ordering::Relaxed);
        self.limits.check(limit, before.saturating_add(bytes as u64))
    }

    /// Counts the memory of a paragraph, and looks at the clock now and then.
    pub fn spend_on_paragraph(&self, bytes: usize) -> Result<(), LimitExceeded> {
        const PARAGRAPHS_PER_LOOK: u32 = 32;
        self.spend(bytes)?;
        let is_due = self.paragraphs.fetch_add(1, Ordering::Relaxed).is_multiple_of(PARAGRAPHS_PER_LOOK);
        if is_due { self.limits.check_time() } else { Ok(()) }
    }

    /// Counts the memory of `count` values.
    pub fn spend_on<T>(&self, count: usize) -> Result<(), LimitExceeded> {
        self.spend(count.saturating_mul(size_of::<T>()))
    }

    /// Fails if there is no room for memory that is needed only for a while.
    pub fn check_room(&self, bytes: usize) -> Result<(), LimitExceeded> {
        self.limits
            .check(Limit::DocumentMemory, self.spent.load(Ordering::Relaxed).saturating_add(bytes as u64))
    }

    /// Readers recurse, so no setting of the limit allows more depth than a thread's stack has room for.
    pub fn check_nesting(&self, depth: u64) -> Result<(), LimitExceeded> {
        const DEEPEST: u64 = 128;
        let allowed = self.limits.nesting.min(DEEPEST);
        if depth <= allowed { Ok(()) } else { Err(LimitExceeded::Amount { limit: Limit::Nesting, allowed }) }
    }

    /// Inflates a raw deflate stream and ignores what follows it. `expected` is only a hint of the size.
    pub fn inflate(&self, deflated: &[u8], expected: Option<usize>) -> Result<Inflated, LimitExceeded> {
        /// The limits are checked after this many bytes at most.
        const LARGEST_STEP: usize = 8 << 20;
        let mut inflater = Decompress::new(false);
        let mut bytes = Vec::new();
        let mut step = expected.map_or(deflated.len().saturating_mul(4), |size| size.saturating_add(1));
        loop {
            let (consumed, written) = (inflater.total_in() as usize, bytes.len());
            bytes.reserve_exact(step.clamp(256, LARGEST_STEP));
            let input = deflated.get(consumed..).unwrap_or_default();
            let status = inflater.decompress_vec(input, &mut bytes, FlushDecompress::None);
            self.spend_as(Limit::InflatedBytes, bytes.len() - written)?;
            self.limits.check_time()?;
            let complete = matches!(status, Ok(Status::StreamEnd));
            if complete || status.is_err() || bytes.len() < bytes.capacity() {
                // Pictures stay in this vector, and the budget does not count its spare room.
                bytes.shrink_to_fit();
                return Ok(Inflated { bytes, complete, consumed: inflater.total_in() as usize });
            }
            step = bytes.len();
        }
    }
}

/// The first `length` bytes of a raw deflate stream, if it has that many.
pub(crate) fn inflate_start(deflated: &[u8], length: usize) -> Option<Vec<u8>> {
    let mut bytes = Vec::with_capacity(length);
    Decompress::new(false).decompress_vec(deflated, &mut bytes, FlushDecompress::None).ok()?;
    bytes.truncate(length);
    (bytes.len() == length).then_some(bytes)
}

/// All of a raw deflate stream, if it comes to its proper end within the capacity of `bytes`.
pub(crate) fn inflate_into(deflated: &[u8], mut bytes: Vec<u8>) -> Option<Vec<u8>> {
    let status = Decompress::new(false).decompress_vec(deflated, &mut bytes, FlushDecompress::None).ok()?;
    (status == Status::StreamEnd).then_some(bytes)
}

#[cfg(test)]
pub(crate) mod tests {
    use std::io::Write;

    use flate2::Compression;
    use flate2::write::DeflateEncoder;

    use super::*;

    pub(crate) fn deflate(bytes: &[u8]) -> Vec<u8> {
        let mut encoder = DeflateEncoder::new(Vec::new(), Compression::fast());
        encoder.write_all(bytes).unwrap();
        encoder.finish().unwrap()
    }

    fn sample() -> Vec<u8> {
        (0..20_000u32).flat_map(|number| number.to_string().into_bytes()).collect()
    }

    #[test]
    fn bytes_after_the_stream_are_ignored() {
        let stream = deflate(&sample());
        let padded = [&stream[..], b"trailer"].concat();
        let inflated = Budget::new(Limits::default()).inflate(&padded, Some(1)).unwrap();
        assert_eq!((inflated.complete, inflated.consumed), (true, stream.len()));
        assert_eq!(inflated.bytes, sample());
    }

    #[test]
    fn a_false_size_reserves_nothing_for_long() {
        let inflated = Budget::new(Limits::default()).inflate(&deflate(&[7; 100]), Some(1 << 30)).unwrap();
        assert!(inflated.bytes.capacity() < 1000, "{} bytes are held", inflated.bytes.capacity());
    }

    #[test]
    fn a_cut_stream_gives_its_beginning() {
        let stream = deflate(&sample());
        let inflated = Budget::new(Limits::default()).inflate(&stream[..stream.len() / 2], None).unwrap();
        assert!(!inflated.complete && !inflated.bytes.is_empty());
        assert!(sample().starts_with(&inflated.bytes));
    }

    #[test]
    fn streams_share_one_limit() {
        let budget = Budget::new(Limits { inflated_bytes: 1500, ..Limits::default() });
        let stream = deflate(&[0; 1000]);
        assert!(budget.inflate(&stream, None).is_ok());
        let exceeded = LimitExceeded::Amount { limit: Limit::InflatedBytes, allowed: 1500 };
        assert_eq!(budget.inflate(&stream, None).unwrap_err(), exceeded);
    }
}
