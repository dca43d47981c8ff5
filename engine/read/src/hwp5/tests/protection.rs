use aes::cipher::{BlockCipherEncrypt, KeyInit};
use aes::{Aes128, Block};
use sha1::{Digest, Sha1};

use super::*;
use crate::des_key::{DesKey, SALT_SIZE};
use crate::test_support::{open, open_with_password, section, texts};
use crate::{Protection, ReadError};

const PASSWORD: u32 = 2;
const DISTRIBUTION: u32 = 4;

fn with_header(flags: u32, scheme: u32) -> Vec<(&'static str, Vec<u8>)> {
    let mut streams = streams(&[], &[paragraph("본문", &[])]);
    streams[0] = header(COMPRESSED | flags, scheme);
    streams
}

/// One bit at a time, for the password "ab".
fn encrypt_with_aes(plain: &mut [u8]) {
    let digest = Sha1::digest([0xD9, b'a', 0xC2, b'b']);
    let cipher = Aes128::new_from_slice(&digest[..16]).unwrap();
    let mut register = 0u128;
    for byte in plain {
        for shift in (0..8).rev() {
            let mut block = Block::from(register.to_be_bytes());
            cipher.encrypt_block(&mut block);
            *byte ^= (block[0] >> 7) << shift;
            register = register << 1 | u128::from(*byte >> shift & 1);
        }
    }
}

#[test]
fn only_the_right_password_opens_a_document() {
    for scheme in [0, 4] {
        let mut streams = with_header(PASSWORD, scheme);
        let salted = record(tag::DOCUMENT_PROPERTIES, fields![[7u8; SALT_SIZE], [1u16, 5]], &[]);
        streams[1].1 = deflate(&stream(&[salted, record(tag::ID_MAPPINGS, Vec::new(), &[])]));
        for (_, bytes) in &mut streams[1..] {
            if scheme == 0 { DesKey::new("ab").encrypt(bytes) } else { encrypt_with_aes(bytes) }
        }
        let file = compound_file(&streams);
        assert_eq!(open(&file).unwrap_err(), Protection::PasswordNeeded.into());
        assert_eq!(open_with_password(&file, "ba").unwrap_err(), Protection::WrongPassword.into());
        let opened = open_with_password(&file, "ab").unwrap();
        assert_eq!(texts(&section(&opened).paragraphs), ["본문"]);
        assert_eq!(opened.document.settings.first_numbers.page, 5);
    }
}

#[test]
fn other_locks_are_named() {
    let error =
        |flags, scheme| open_with_password(&compound_file(&with_header(flags, scheme)), "ab").unwrap_err();
    assert_eq!(error(PASSWORD, 9), ReadError::Protected(Protection::UnknownScheme));
    assert_eq!(error(1 << 4, 4), ReadError::Protected(Protection::Drm));
    assert_eq!(error(1 << 8, 4), ReadError::Protected(Protection::Drm));
}

#[test]
fn a_signed_document_opens() {
    assert!(open(&compound_file(&with_header(1 << 7, 4))).unwrap().signed);
    assert!(!open(&compound_file(&with_header(0, 4))).unwrap().signed);
}

#[test]
fn a_distribution_document_carries_its_key() {
    // Seeded with 1, the generator draws 41, 18467, 6334, 26500, 19169, 15724: the masks and lengths of runs.
    // The key starts at byte 5 of a block that is otherwise zero, so it is the masks themselves.
    let key = fields![[0xBEu8; 4], [0xE1u8; 12]];
    let mut text = deflate(&stream(&[paragraph("배포", &[])]));
    text.resize(text.len().next_multiple_of(16), 0);
    Aes128::new_from_slice(&key).unwrap().encrypt_blocks(Block::slice_as_chunks_mut(&mut text).0);
    let view = fields![stream(&[record(tag::DISTRIBUTION_DATA, padded(fields![1], 256), &[])]), text];
    for (flags, expected) in [(DISTRIBUTION, "배포"), (0, "본문")] {
        let mut streams = with_header(flags, 4);
        streams.push(("ViewText/Section0", view.clone()));
        assert_eq!(texts(&section(&open(&compound_file(&streams)).unwrap()).paragraphs), [expected]);
    }
}
