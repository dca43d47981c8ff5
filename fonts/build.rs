//! Writes the jamo of the Hanyang private-use codes as one string. The `hypua` crate's own table has 5,000 pointers,
//! which the loader would patch in every process: 32 pages of memory, for codes that few documents have.

use std::path::PathBuf;
use std::{env, fs, io};

include!("src/old_syllables/layout.rs");

fn main() -> io::Result<()> {
    println!("cargo::rerun-if-changed=src/old_syllables/layout.rs");
    let mut table = String::new();
    for jamo in CODES.map(|code| hypua::to_ipf(code).unwrap_or_default()) {
        table.push_str(jamo);
        table.push_str(&" ".repeat(ENTRY_BYTES - jamo.len()));
    }
    let folder = env::var_os("OUT_DIR").ok_or(io::ErrorKind::NotFound)?;
    fs::write(PathBuf::from(folder).join("old_syllables.txt"), table)
}
