//! The password encryption of HWP 3, which HWP 5 keeps for its "normal" level of security.

use des::Des;
use des::cipher::{Block, BlockCipherDecrypt, KeyInit};
use jopan_model::{LimitExceeded, Limits};

/// The random bytes that stand at the start of an encrypted document, whatever its cipher.
pub(crate) const SALT_SIZE: usize = 256;

pub(crate) struct DesKey(Des);

impl DesKey {
    /// The password is folded into 56 bits, which fill the top seven bits of each byte of the key.
    pub fn new(password: &str) -> Self {
        let mut ring = [0u8; 7];
        for (index, byte) in password.encode_utf16().flat_map(u16::to_le_bytes).enumerate() {
            ring[index % 7] = (ring[index % 7] ^ byte).rotate_left(1);
        }
        let bits = ring.iter().fold(0u64, |bits, byte| bits << 8 | u64::from(*byte));
        let key: [u8; 8] = std::array::from_fn(|index| ((bits >> (49 - 7 * index)) << 1) as u8);
        Self(Des::new(&key.into()))
    }

    pub fn decrypt(&self, ciphertext: &[u8], limits: &Limits) -> Result<Vec<u8>, LimitExceeded> {
        let mut plain = ciphertext.to_vec();
        for chunk in plain.chunks_mut(1 << 16) {
            limits.check_time()?;
            self.0.decrypt_blocks(Block::<Des>::slice_as_chunks_mut(chunk).0);
        }
        Ok(plain)
    }

    #[cfg(test)]
    pub fn encrypt(&self, bytes: &mut Vec<u8>) {
        use des::cipher::BlockCipherEncrypt;
        bytes.resize(bytes.len().next_multiple_of(8), 0);
        self.0.encrypt_blocks(Block::<Des>::slice_as_chunks_mut(bytes).0);
    }
}
