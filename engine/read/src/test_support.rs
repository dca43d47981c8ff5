//! What the tests of the binary formats share.

use std::io::{Cursor, Write};

use jopan_model::{
    Binary, Content, Control, Limit, LimitExceeded, Limits, LoadError, Object, Paragraph, Section,
};

use crate::{Opened, ReadError, ReadOptions, read};

/// Little-endian numbers and byte slices, one after the other.
macro_rules! fields {
    ($($field:expr),* $(,)?) => { [$($crate::test_support::Field::bytes(&$field)),*].concat() };
}
pub(crate) use fields;

pub(crate) trait Field {
    fn bytes(&self) -> Vec<u8>;
}

macro_rules! number_fields {
    ($($number:ty),*) => { $(impl Field for $number {
        fn bytes(&self) -> Vec<u8> {
            self.to_le_bytes().to_vec()
        }
    })* };
}
number_fields!(u8, u16, i16, u32, i32, f64);

impl<T: Field> Field for Vec<T> {
    fn bytes(&self) -> Vec<u8> {
        self.iter().flat_map(Field::bytes).collect()
    }
}

impl<T: Field, const N: usize> Field for [T; N] {
    fn bytes(&self) -> Vec<u8> {
        self.iter().flat_map(Field::bytes).collect()
    }
}

pub(crate) fn padded(mut bytes: Vec<u8>, size: usize) -> Vec<u8> {
    bytes.resize(size, 0);
    bytes
}

pub(crate) fn compound_file(streams: &[(impl AsRef<str>, Vec<u8>)]) -> Vec<u8> {
    let mut file = cfb::CompoundFile::create_with_version(cfb::Version::V3, Cursor::new(Vec::new())).unwrap();
    for (path, bytes) in streams {
        if let Some((storage, _)) = path.as_ref().rsplit_once('/') {
            file.create_storage_all(storage).unwrap();
        }
        file.create_stream(path.as_ref()).unwrap().write_all(bytes).unwrap();
    }
    file.flush().unwrap();
    file.into_inner().into_inner()
}

pub(crate) fn open(file: &[u8]) -> Result<Opened, ReadError> {
    read(file.into(), &ReadOptions::default())
}

pub(crate) fn open_with_password(file: &[u8], password: &str) -> Result<Opened, ReadError> {
    read(file.into(), &ReadOptions { password: Some(password.into()), ..ReadOptions::default() })
}

pub(crate) fn section(opened: &Opened) -> &Section {
    &opened.document.sections[0].get().unwrap().value
}

pub(crate) fn texts(paragraphs: &[Paragraph]) -> Vec<&str> {
    paragraphs.iter().map(|paragraph| paragraph.text.as_str()).collect()
}

pub(crate) fn first_object(opened: &Opened) -> (&Object, &Content) {
    let mut controls = section(opened).paragraphs.iter().flat_map(|paragraph| &paragraph.controls);
    let found = controls.find_map(|control| match control {
        Control::Object(object) => Some((&**object, &object.content)),
        _ => None,
    });
    found.unwrap()
}

pub(crate) fn binary(opened: &Opened, index: usize) -> Result<&[u8], &LoadError> {
    match &opened.document.binaries[index] {
        Binary::Embedded(data) => data.get().map(|loaded| loaded.value.file().unwrap().as_slice()),
        Binary::Linked(path) => panic!("{path} is linked"),
    }
}

/// The messages of all that goes wrong outside the binaries.
pub(crate) fn problems(opened: &Opened) -> Vec<String> {
    let mut warnings = opened.document.warnings.clone();
    let mut errors = Vec::new();
    for section in &opened.document.sections {
        match section.get() {
            Ok(loaded) => warnings.extend(loaded.warnings.clone()),
            Err(error) => errors.push(error.to_string()),
        }
    }
    warnings.into_iter().map(|warning| warning.message).chain(errors).collect()
}

/// The limit that opening the file or reading its first section runs into.
pub(crate) fn exceeded(file: &[u8], limits: Limits) -> Option<Limit> {
    let error = read(file.into(), &ReadOptions { limits, ..ReadOptions::default() })
        .and_then(|opened| opened.document.sections[0].get().map(drop).map_err(|error| error.clone().into()));
    match error {
        Err(ReadError::Limit(LimitExceeded::Amount { limit, .. })) => Some(limit),
        _ => None,
    }
}

/// Reads seeded mutations of a file, and gives how many of them still had a section.
pub(crate) fn survivors(file: &[u8], mutations: usize) -> usize {
    let mut state = 0x2545_F491_4F6C_DD1D_u64;
    let mut random = |below: usize| {
        state = state.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1_442_695_040_888_963_407);
        (state >> 33) as usize % below
    };
    let survives = |_: &usize| {
        let mut mutant = file.to_vec();
        for _ in 0..=random(8) {
            let (start, value) = (random(file.len()), [0, 1, 0x7F, 0x80, 0xFF, random(256) as u8][random(6)]);
            mutant[start..file.len().min(start + 1 + random(4))].fill(value);
        }
        let Ok(opened) = open(&mutant) else { return false };
        for binary in &opened.document.binaries {
            if let Binary::Embedded(data) = binary {
                data.get().ok();
            }
        }
        opened.document.sections.iter().any(|section| section.get().is_ok())
    };
    (0..mutations).filter(survives).count()
}
