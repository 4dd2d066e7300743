//! Tells a hyphenated name such as apt-get, which is one word, from a compound such as read-only, whose parts are
//! translated. Its shape seldom does, so the memory and the words around it decide.

use reibun_language::syntax::tree::Token;
use reibun_language::syntax::word::stem;
use reibun_text::SOURCE;
use reibun_text::script::Script;
use reibun_text::words::{Span, WordKind};

use super::Engine;

/// How many occurrences of a name's first part are searched for the whole.
const MOST_OCCURRENCES: usize = 2000;
/// A part this long with no vowel is no word, as "th" in "n-th" still is.
const SHORTEST_ABBREVIATION: usize = 3;

/// Joins the parts of each name among tokens that are not tagged yet. Their offsets are those of `text`.
pub(super) fn join(engine: &Engine, text: &str, tokens: &mut Vec<Token>) {
    let mut start = 0;
    while start < tokens.len() {
        let end = start + hyphenated_length(&tokens[start..]);
        let bytes = tokens[start].bytes().start..tokens[end - 1].bytes().end;
        let is_whole = end > start + 1 && !text[..bytes.start].ends_with('-') && !text[bytes.end..].starts_with('-');
        let neighbours = [tokens[..start].last(), tokens.get(end)];
        match is_whole.then(|| kind_of_name(engine, &text[bytes.clone()], neighbours)).flatten() {
            Some(kind) => {
                let name = Token { xpos: tokens[start].xpos.clone(), ..Token::new(text, &Span { bytes, kind }) };
                tokens.splice(start..end, [name]);
                start += 1;
            }
            None => start = end,
        }
    }
}

/// How many of the first tokens are small letters with hyphens between them; at least one.
fn hyphenated_length(tokens: &[Token]) -> usize {
    let is_part = |token: &Token| {
        token.kind == WordKind::Word
            && token.form.bytes().all(|byte| byte.is_ascii_lowercase() || byte.is_ascii_digit())
    };
    let goes_on =
        |pair: &&[Token]| pair[0].form == "-" && is_part(&pair[1]) && pair.iter().all(|own| !own.space_before);
    if is_part(&tokens[0]) { 1 + 2 * tokens[1..].chunks_exact(2).take_while(goes_on).count() } else { 1 }
}

/// A code for a name, a word for what may be one and cannot be translated anyway, and nothing for a compound.
fn kind_of_name(engine: &Engine, name: &str, [before, after]: [Option<&Token>; 2]) -> Option<WordKind> {
    let (profile, lexicon) = (engine.profiles()[SOURCE], &engine.lexicon);
    if [&lexicon.terms, &lexicon.dictionary].iter().any(|glossary| !glossary.translations(name).is_empty()) {
        return None;
    }
    if let Some(is_copied) = is_copied_in_memory(engine, name) {
        return is_copied.then_some(WordKind::Code);
    }
    let is_unspeakable = |part: &str| {
        part.len() >= SHORTEST_ABBREVIATION
            && part.starts_with(char::is_alphabetic)
            && !part.contains(['a', 'e', 'i', 'o', 'u', 'y'])
    };
    let has_option = after.is_some_and(|next| next.kind == WordKind::Code && next.form.starts_with('-'));
    if profile.script != Script::Latin || has_option || name.split('-').any(is_unspeakable) {
        return Some(WordKind::Code);
    }
    if name.split('-').any(|part| is_listed(profile.compound_parts, part)) {
        return None;
    }
    if [before, after].into_iter().flatten().any(|token| is_listed(profile.command_cues, &token.folded())) {
        return Some(WordKind::Code);
    }
    let is_unknown = |part: &str| {
        engine.examples.concepts_with_stem(stem(part, WordKind::Word)).is_empty()
            && engine.vocabulary.get(part).is_none_or(|key| engine.examples.with_key(key).is_empty())
            && [part, part.trim_end_matches('s')].iter().all(|form| lexicon.dictionary.translations(form).is_empty())
    };
    // Without a list of the parts of compounds, too many of those would pass.
    (!profile.compound_parts.is_empty() && name.split('-').any(is_unknown)).then_some(WordKind::Word)
}

/// A star in the list stands for the beginning of a word.
fn is_listed(list: &str, word: &str) -> bool {
    list.split_whitespace().any(|item| item.strip_prefix('*').map_or(item == word, |end| word.ends_with(end)))
}

/// Whether most examples that have the name keep it. Nothing if none has it.
fn is_copied_in_memory(engine: &Engine, name: &str) -> Option<bool> {
    let (first, hyphen) = (engine.vocabulary.get(name.split('-').next()?)?, engine.vocabulary.get("-")?);
    let (mut all, mut copied) = (0, 0);
    for posting in engine.examples.with_key(first).iter().rev().take(MOST_OCCURRENCES) {
        let example = &engine.examples[posting.at.example];
        let next = example.source.get(usize::from(posting.at.word) + 1);
        if next.is_some_and(|next| next.key == hyphen) && example.pair.source.contains(name) {
            all += 1;
            copied += usize::from(example.pair.target.contains(name));
        }
    }
    (all > 0).then_some(2 * copied > all)
}
