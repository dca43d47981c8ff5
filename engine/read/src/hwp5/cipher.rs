//! The encryption of distribution documents (배포용 문서) and of documents with a password.

use aes::cipher::{BlockCipherDecrypt, BlockCipherEncrypt, KeyInit};
use aes::{Aes128, Block};
use jopan_model::{LimitExceeded, Limits};
use sha1::{Digest, Sha1};

use super::records::{Records, tag};
use crate::des_key::DesKey;

/// Decrypts a section of a distribution document, which carries its own key. `None` if it has none.
pub(super) fn open_distribution(stream: &[u8]) -> Option<Vec<u8>> {
    let record = Records::new(stream).next().filter(|record| record.tag == tag::DISTRIBUTION_DATA)?;
    let cipher = Aes128::new(&distribution_key(record.data.rest().try_into().ok()?).into());
    let mut plain = stream.get(4 + 256..)?.to_vec();
    cipher.decrypt_blocks(Block::slice_as_chunks_mut(&mut plain).0);
    Some(plain)
}

/// The key lies in a block that is masked in runs, drawn from the C library's `rand`.
fn distribution_key(block: &[u8; 256]) -> [u8; 16] {
    let mut state = u32::from_le_bytes([block[0], block[1], block[2], block[3]]);
    let mut draw = || {
        state = state.wrapping_mul(214_013).wrapping_add(2_531_011);
        (state >> 16) as u8
    };
    let masks =
        std::iter::repeat_with(|| std::iter::repeat_n(draw(), usize::from(draw() & 0xF) + 1)).flatten();
    let mut plain =
        block.iter().zip(masks).map(|(byte, mask)| byte ^ mask).skip(4 + usize::from(block[0] & 0xF));
    std::array::from_fn(|_| plain.next().unwrap_or_default())
}

pub(super) enum PasswordKey {
    Des(DesKey),
    Aes(Box<AesKey>),
}

impl PasswordKey {
    /// The keys that a password may stand for. Which bytes spell one that is not ASCII is not published.
    pub fn candidates(password: &str, is_aes: bool) -> Vec<Self> {
        if !is_aes {
            return vec![Self::Des(DesKey::new(password))];
        }
        let (legacy, _, _) = encoding_rs::EUC_KR.encode(password);
        [password.as_bytes(), &legacy].map(|spelling| Self::Aes(Box::new(AesKey::new(spelling)))).into()
    }

    pub fn decrypt(&self, ciphertext: &[u8], limits: &Limits) -> Result<Vec<u8>, LimitExceeded> {
        match self {
            Self::Des(key) => key.decrypt(ciphertext, limits),
            Self::Aes(key) => key.decrypt(ciphertext, limits),
        }
    }
}

pub(super) struct AesKey(Aes128);

impl AesKey {
    fn new(password: &[u8]) -> Self {
        let previous = std::iter::once(&0xEC_u8).chain(password);
        let mixed: Vec<u8> =
            previous.zip(password).flat_map(|(before, byte)| [before.rotate_left(1), *byte]).collect();
        let digest = Sha1::digest(&mixed);
        Self(Aes128::new(&std::array::from_fn::<u8, 16, _>(|index| digest[index]).into()))
    }

    /// AES in one-bit cipher feedback mode. Each bit needs a block of its own, but only ciphertext feeds back,
    /// so many blocks are worked on at once.
    fn decrypt(&self, ciphertext: &[u8], limits: &Limits) -> Result<Vec<u8>, LimitExceeded> {
        let mut plain = Vec::with_capacity(ciphertext.len());
        let mut register = 0u128;
        let mut blocks = Vec::new();
        for chunk in ciphertext.chunks(128) {
            limits.check_time()?;
            blocks.clear();
            for bit in chunk.iter().flat_map(|byte| (0..8).rev().map(move |shift| byte >> shift & 1)) {
                blocks.push(Block::from(register.to_be_bytes()));
                register = register << 1 | u128::from(bit);
            }
            self.0.encrypt_blocks(&mut blocks);
            let masks =
                blocks.chunks(8).map(|bits| bits.iter().fold(0, |mask, block| mask << 1 | block[0] >> 7));
            plain.extend(chunk.iter().zip(masks).map(|(byte, mask)| byte ^ mask));
        }
        Ok(plain)
    }
}
