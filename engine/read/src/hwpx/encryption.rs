//! Documents with a password, which are encrypted part by part as in OpenDocument.

use std::collections::HashMap;

use aes::Aes256;
use aes::cipher::block_padding::NoPadding;
use aes::cipher::{BlockModeDecrypt, KeyIvInit};
use jopan_model::LimitExceeded;
use sha1::Sha1;
use sha2::{Digest, Sha256};

use super::archive::{Part, folded};
use crate::Protection;
use crate::budget::Budget;
use crate::xml::{Element, Xml, base64};

/// Hangul takes 1024. The rounds for one part cannot be interrupted.
const MOST_ROUNDS: u32 = 200_000;
/// Rounds count as inflated bytes, which bounds the work for all parts together.
const BYTES_PER_ROUND: usize = 32;

/// The encrypted parts of a package.
pub(super) struct Encryption {
    start_key: [u8; 32],
    parts: HashMap<String, Cipher>,
}

/// How one part is encrypted.
pub(super) struct Cipher {
    salt: Vec<u8>,
    rounds: u32,
    vector: [u8; 16],
    /// SHA-256 of the first 1024 inflated bytes.
    checksum: Vec<u8>,
    size: Option<usize>,
}

impl Encryption {
    /// Reads the root of `META-INF/manifest.xml`. `None` if no part is encrypted.
    pub fn read<'a>(
        xml: &mut Xml<'a>,
        manifest: &Element<'a>,
        password: Option<&str>,
    ) -> Result<Option<Self>, Protection> {
        let mut parts = HashMap::new();
        while let Some(entry) = xml.child_named(manifest, &["file-entry"]) {
            if let Some(data) = xml.child_named(&entry, &["encryption-data"]) {
                let cipher =
                    Cipher::read(xml, &data, entry.number("size")).ok_or(Protection::UnknownScheme)?;
                parts.insert(folded(&entry.string("full-path")), cipher);
            }
        }
        if parts.is_empty() {
            return Ok(None);
        }
        let start_key = Sha256::digest(password.ok_or(Protection::PasswordNeeded)?).into();
        Ok(Some(Self { start_key, parts }))
    }

    pub fn covers(&self, name: &str) -> bool {
        self.parts.contains_key(name)
    }

    /// Decrypts and inflates a part, if it is encrypted. `None` if the password does not fit it.
    pub fn open<'a>(
        &self,
        name: &str,
        part: Part<'a>,
        budget: &Budget,
    ) -> Result<Option<Part<'a>>, LimitExceeded> {
        let Some(cipher) = self.parts.get(name) else { return Ok(Some(part)) };
        budget.spend(cipher.rounds as usize * BYTES_PER_ROUND)?;
        let key = pbkdf2::pbkdf2_hmac_array::<Sha1, 32>(&self.start_key, &cipher.salt, cipher.rounds);
        let mut blocks = part.bytes.into_owned();
        blocks.truncate(blocks.len() / 16 * 16);
        // Whatever the padding is, it lies after the end of the deflate stream.
        let decryptor = cbc::Decryptor::<Aes256>::new(&key.into(), &cipher.vector.into());
        let deflated = decryptor.decrypt_padded::<NoPadding>(&mut blocks).unwrap_or_default();
        let inflated = budget.inflate(deflated, cipher.size)?;
        let fits = |bytes: &[u8]| Sha256::digest(&bytes[..bytes.len().min(1024)])[..] == cipher.checksum;
        let intact = part.intact && inflated.complete;
        Ok(fits(&inflated.bytes).then(|| Part { bytes: inflated.bytes.into(), intact }))
    }
}

impl Cipher {
    /// `None` for any scheme but Hangul's.
    fn read<'a>(xml: &mut Xml<'a>, data: &Element<'a>, size: Option<usize>) -> Option<Self> {
        let require = |element: &Element<'_>, key, ending| {
            element.word(key)?.to_ascii_lowercase().ends_with(ending).then_some(())
        };
        require(data, "checksum-type", "sha256-1k")?;
        let (mut vector, mut derivation) = (None, None);
        while let Some(child) = xml.child(data) {
            match child.name {
                "algorithm" => {
                    require(&child, "algorithm-name", "aes256-cbc")?;
                    vector = base64(&child.text("initialisation-vector")?)?.try_into().ok();
                }
                "key-derivation" => {
                    require(&child, "key-derivation-name", "pbkdf2")?;
                    derivation = base64(&child.text("salt")?).zip(child.number("iteration-count"));
                }
                "start-key-generation" => require(&child, "start-key-generation-name", "sha256")?,
                _ => {}
            }
        }
        let (salt, rounds) = derivation.filter(|(_, rounds)| (1..=MOST_ROUNDS).contains(rounds))?;
        Some(Self { salt, rounds, vector: vector?, checksum: base64(&data.text("checksum")?)?, size })
    }
}
