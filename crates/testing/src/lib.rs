//! What the tests of several crates share.

#![allow(clippy::unwrap_used, reason = "only tests use this crate")]

pub mod cluster;
pub mod mock;

use std::io::{Cursor, Write};

use proptest::test_runner::{Config, RngSeed};

use reibun_text::language::Language;

pub fn language(tag: &str) -> Language {
    tag.parse().unwrap()
}

/// Quick, and the same on every run.
pub fn seeded() -> Config {
    Config { cases: 128, rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..Config::default() }
}

pub fn zipped(parts: &[(&str, &str)]) -> Vec<u8> {
    zipped_bytes(parts)
}

pub fn zipped_bytes(parts: &[(&str, impl AsRef<[u8]>)]) -> Vec<u8> {
    let mut writer = zip::ZipWriter::new(Cursor::new(Vec::new()));
    for (name, content) in parts {
        writer.start_file(*name, zip::write::SimpleFileOptions::default()).unwrap();
        writer.write_all(content.as_ref()).unwrap();
    }
    writer.finish().unwrap().into_inner()
}
