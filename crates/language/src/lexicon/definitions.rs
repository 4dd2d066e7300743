//! Synonyms and hypernyms from the definitions of an ordinary dictionary (Kyoto paper, 4).

use reibun_text::records::{Entry, EntryKind};
use reibun_text::sentences;

use crate::syntax::Analyser;
use crate::syntax::tags::Upos;
use crate::syntax::tree::Token;

/// A definition of one or two content words is a synonym (最寄り: 一番近い). The head of one that
/// defines a noun by another is a hypernym (夕食: 夕方の食事).
pub fn extract(headword: &str, definition: &str, analyser: &Analyser) -> Vec<Entry> {
    let mut entries = Vec::new();
    let senses =
        sentences::split(definition, analyser.profile()).into_iter().flat_map(|at| definition[at].split([';', '；']));
    for (number, sense) in senses.enumerate() {
        let tokens = analyser.analyse(sense);
        let mut content: Vec<&Token> = tokens.iter().filter(|token| !token.function).collect();
        // A closing こと or "thing" only turns what stands before it into a noun.
        if content.len() > 1 && content.last().is_some_and(|last| last.xpos.starts_with("名詞-非自立")) {
            content.pop();
        }
        let (Some(first), Some(last)) = (content.first(), content.last()) else { continue };
        if content.len() <= 2 {
            entries.extend(Entry::synonyms(&[headword, &sense[first.bytes().start..last.bytes().end]]));
        }
        let genus = content.iter().find(|token| token.head.is_none() && token.upos == Upos::Noun);
        if let Some(genus) = genus.filter(|genus| number == 0 && content.len() > 1 && genus.lemma != headword) {
            entries.push(Entry::new(EntryKind::Hypernym, headword, &genus.lemma));
        }
    }
    entries
}
