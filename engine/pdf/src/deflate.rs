//! The compression of streams.

use std::cell::RefCell;

use flate2::{Compress, Compression, FlushCompress, Status};

/// Level 1 makes streams a quarter larger. Level 3 takes a sixth longer, and saves a twenty-fifth.
const LEVEL: u32 = 2;

thread_local! {
    /// A new compressor has more memory to clear than most streams have bytes, and glibc finds no use for the
    /// aligned block that an old one leaves.
    static COMPRESSOR: RefCell<Compress> = RefCell::new(compressor());
}

fn compressor() -> Compress {
    Compress::new(Compression::new(LEVEL), true)
}

pub(crate) fn deflate(data: &[u8]) -> Vec<u8> {
    COMPRESSOR.with_borrow_mut(|compressor| deflate_with(compressor, data))
}

fn deflate_with(compressor: &mut Compress, data: &[u8]) -> Vec<u8> {
    const FIRST_ROOM: usize = 256 << 10;
    compressor.reset();
    let mut deflated = Vec::with_capacity(FIRST_ROOM.min(data.len() / 2) + 64);
    loop {
        let rest = &data[compressor.total_in() as usize..];
        match compressor.compress_vec(rest, &mut deflated, FlushCompress::Finish) {
            Ok(Status::Ok | Status::BufError) => deflated.reserve(deflated.capacity()),
            // Only misuse is an error.
            Ok(Status::StreamEnd) | Err(_) => return deflated,
        }
    }
}

#[cfg(test)]
mod tests {
    use std::io::Read;

    use super::*;

    /// Which streams a thread has had before differs from run to run.
    #[test]
    fn a_stream_does_not_depend_on_the_ones_before_it() {
        let mut state = 1_u32;
        let mut noise = |levels| {
            state = state.wrapping_mul(1_664_525).wrapping_add(1_013_904_223);
            ((state >> 16) % levels) as u8
        };
        for levels in [2, 3, 256] {
            let long: Vec<_> = (0..70_000).map(|_| noise(levels)).collect();
            for length in [70_000, 66_000].into_iter().chain((0..300).rev()) {
                let (deflated, mut inflated) = (deflate(&long[..length]), Vec::new());
                assert!(deflated == deflate_with(&mut compressor(), &long[..length]), "{length} bytes");
                flate2::read::ZlibDecoder::new(&deflated[..]).read_to_end(&mut inflated).unwrap();
                assert!(inflated == long[..length]);
            }
        }
    }
}
