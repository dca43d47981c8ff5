//! Passwords and signatures.

use aes::cipher::block_padding::ZeroPadding;
use aes::cipher::{BlockModeEncrypt, KeyIvInit};
use base64::prelude::{BASE64_STANDARD, Engine};
use jopan_model::Document;
use jopan_read::{Protection, ReadError, ReadOptions};
use sha2::{Digest, Sha256};

use crate::files::{Package, deflate, model, read_with};
use crate::sample::{self, package};

const PASSWORD: &str = "열려라 sesame";

fn encrypted() -> Package {
    let mut package = package();
    let mut manifest = String::new();
    for (seed, (name, bytes)) in (0u8..).zip(&mut package.0[1..5]) {
        let (salt, vector) = ([seed; 16], [!seed; 16]);
        let key = pbkdf2::pbkdf2_hmac_array::<sha1::Sha1, 32>(&Sha256::digest(PASSWORD), &salt, 8);
        let checksum = BASE64_STANDARD.encode(Sha256::digest(&bytes[..bytes.len().min(1024)]));
        manifest += &format!(
            r##"<file-entry full-path="{name}" size="{}"><encryption-data checksum-type="#sha256-1k" checksum="{checksum}">
            <algorithm algorithm-name="#aes256-cbc" initialisation-vector="{}"/>
            <key-derivation key-derivation-name="#pbkdf2" iteration-count="8" salt="{}"/>
            <start-key-generation start-key-generation-name="#sha256"/></encryption-data></file-entry>"##,
            bytes.len(),
            BASE64_STANDARD.encode(vector),
            BASE64_STANDARD.encode(salt),
        );
        *bytes = deflate(bytes);
        let length = bytes.len();
        bytes.resize(length.next_multiple_of(16), 0);
        let encryptor = cbc::Encryptor::<aes::Aes256>::new(&key.into(), &vector.into());
        encryptor.encrypt_padded::<ZeroPadding>(bytes, length).unwrap();
    }
    package.set("META-INF/manifest.xml", sample::part("manifest", &manifest))
}

fn open(package: &Package, password: Option<&str>) -> Result<Document, ReadError> {
    read_with(&package.zip(), &ReadOptions { password: password.map(Into::into), ..ReadOptions::default() })
}

#[test]
fn the_password_opens_every_part() {
    assert_eq!(model(&open(&encrypted(), Some(PASSWORD)).unwrap()), model(&package().read()));
}

#[test]
fn a_missing_password_is_told_from_a_wrong_one() {
    assert_eq!(open(&encrypted(), None).unwrap_err(), Protection::PasswordNeeded.into());
    assert_eq!(open(&encrypted(), Some("sesame")).unwrap_err(), Protection::WrongPassword.into());
}

#[test]
fn a_password_that_is_not_needed_does_no_harm() {
    assert_eq!(model(&open(&package(), Some(PASSWORD)).unwrap()), model(&package().read()));
}

#[test]
fn other_schemes_and_endless_key_derivation_are_refused() {
    for (old, new) in [("aes256-cbc", "seed-cbc"), (r#"count="8""#, r#"count="4000000000""#)] {
        assert_eq!(
            open(&encrypted().replace(old, new), Some(PASSWORD)).unwrap_err(),
            Protection::UnknownScheme.into()
        );
    }
}

#[test]
fn unreadable_parts_beside_a_rights_file_are_drm() {
    let locked = encrypted().without("META-INF/manifest.xml").set("META-INF/rights.xml", "<rights/>");
    assert_eq!(open(&locked, None).unwrap_err(), Protection::Drm.into());
}

#[test]
fn a_signed_document_is_read_and_says_so() {
    let signed =
        |package: Package| jopan_read::read(package.zip().into(), &ReadOptions::default()).unwrap().signed;
    assert!(signed(package().set("META-INF/signatures.xml", "<signatures/>")));
    assert!(!signed(package()));
}
