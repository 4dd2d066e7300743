//! What the tests of several modules share.

use std::sync::Arc;

use reibun_language::lexicon::Lexicon;
use reibun_language::syntax::Analyser;
use reibun_memory::pairs::{Pair, PairId, Pairs};
use reibun_testing::language;
use reibun_text::progress::Progress;
use reibun_text::records::{Entry, EntryKind};

use crate::translate::Engine;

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
        std::fs::read_to_string(format!("{}/../../samples/{languages}/manual-v1.tsv", env!("CARGO_MANIFEST_DIR")))
            .unwrap();
    engine(languages, &rows.lines().filter_map(|row| row.split_once('\t')).collect::<Vec<_>>(), entries)
}
