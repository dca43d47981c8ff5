//! The encryption of documents with a password.

use des::Des;
use des::cipher::{Block, BlockCipherDecrypt, KeyInit};
use jopan_model::{LimitExceeded, Limits};

/// Comes before the content, and holds nothing that is needed.
pub(super) const CHECK_BLOCK_SIZE: usize = 256;

pub(super) fn decrypt(ciphertext: &[u8], password: &str, limits: &Limits) -> Result<Vec<u8>, LimitExceeded> {
    let cipher = cipher(password);
    let mut plain = ciphertext.to_vec();
    for chunk in plain.chunks_mut(1 << 16) {
        limits.check_time()?;
        cipher.decrypt_blocks(Block::<Des>::slice_as_chunks_mut(chunk).0);
    }
    Ok(plain)
}

/// The password is folded into 56 bits, which fill the top seven bits of each byte of the key.
pub(super) fn cipher(password: &str) -> Des {
    let mut ring = [0u8; 7];
    for (index, byte) in password.encode_utf16().flat_map(u16::to_le_bytes).enumerate() {
        ring[index % 7] = (ring[index % 7] ^ byte).rotate_left(1);
    }
    let bits = ring.iter().fold(0u64, |bits, byte| bits << 8 | u64::from(*byte));
    Des::new(&std::array::from_fn::<u8, 8, _>(|index| ((bits >> (49 - 7 * index)) << 1) as u8).into())
}
