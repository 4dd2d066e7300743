//! What the tests of several modules share.

use std::io::{Cursor, Write};
use std::sync::Arc;

use proptest::test_runner::{Config, RngSeed};

use crate::formats::options::{Choices, Options};
use crate::formats::records::{Entry, EntryKind};
use crate::lexicon::Lexicon;
use crate::memory::pairs::{Pair, PairId, Pairs};

use crate::progress::Progress;
use crate::syntax::Analyser;
use crate::text::language::language;
use crate::translate::Engine;

/// Quick, and the same on every run.
pub(crate) fn seeded() -> Config {
    Config { cases: 128, rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..Config::default() }
}

pub(crate) fn pair(id: i64, source: &str, target: &str, confirmed: bool) -> Arc<Pair> {
    Arc::new(Pair { id: PairId(id), source: source.into(), target: target.into(), confirmed, ..Pair::default() })
}

/// Dictionary entries from "word=translation" items with commas between them.
pub(crate) fn dictionary(items: &str) -> Vec<Entry> {
    let entry = |(word, translation)| Entry::new(EntryKind::Dictionary, word, translation);
    items.split(',').filter_map(|item| item.split_once('=')).map(entry).collect()
}

/// An engine for languages such as "ja-en" that has learned the pairs.
pub(crate) fn engine(languages: &str, pairs: &[(&str, &str)], entries: &[Entry]) -> Engine {
    let analysers = [&languages[..2], &languages[3..]].map(|tag| Analyser::new(&language(tag)));
    let mut lexicon = Lexicon::default();
    entries.iter().for_each(|entry| lexicon.add(entry));
    let pairs = Pairs::of(pairs.iter().map(|&pair| pair.into()), analysers[0].profile().spaced);
    let mut engine = Engine::plain(analysers, Arc::new(lexicon), pairs);
    engine.learn(&Progress::default()).unwrap();
    engine
}

/// The engine of a sample's memory.
pub(crate) fn sample_engine(languages: &str, entries: &[Entry]) -> Engine {
    let rows =
        std::fs::read_to_string(format!("{}/samples/{languages}/manual-v1.tsv", env!("CARGO_MANIFEST_DIR"))).unwrap();
    engine(languages, &rows.lines().filter_map(|row| row.split_once('\t')).collect::<Vec<_>>(), entries)
}

/// For languages such as "en-GB es".
pub(crate) fn options(languages: &str) -> Options {
    let (source, target) = languages.split_once(' ').unwrap();
    Options::new([&language(source), &language(target)], &Choices::default())
}

pub(crate) fn zipped(parts: &[(&str, &str)]) -> Vec<u8> {
    let mut writer = zip::ZipWriter::new(Cursor::new(Vec::new()));
    for (name, content) in parts {
        writer.start_file(*name, zip::write::SimpleFileOptions::default()).unwrap();
        writer.write_all(content.as_bytes()).unwrap();
    }
    writer.finish().unwrap().into_inner()
}
