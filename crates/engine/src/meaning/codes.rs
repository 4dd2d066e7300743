//! Paths, addresses, options and placeholders, which have one spelling in every language.

use reibun_text::script::is_latin;
use reibun_text::spelling::Case;
use reibun_text::words::WordKind;

use super::side::Word;
use super::{Fault, Finding, Pair, Side};

pub(super) fn check(pair: Pair) -> Vec<Finding> {
    let Pair { source, target, .. } = pair;
    let lost = lacking(source, target)
        .into_iter()
        .map(|word| pair.finding(Fault::CodeLost(source.quote(&word.bytes)), [word.bytes.clone()], None));
    // Other things look like codes by chance, or are a renamed one whose loss is told already.
    let is_plain = |word: &&Word| {
        word.key.starts_with(['%', '{', '$', '<']) || word.key.starts_with("http") || word.key.starts_with("www.")
    };
    let added = lacking(target, source).into_iter().filter(is_plain);
    let added = added.map(|word| pair.finding(Fault::CodeAdded(target.quote(&word.bytes)), None, [word.bytes.clone()]));
    lost.chain(added).chain(exchanged_letters(pair)).collect()
}

/// Two letters that each follow the same noun, as in "part A into part B", and stand the other way round.
fn exchanged_letters(pair: Pair) -> Option<Finding> {
    fn labels<'a>(side: &'a Side) -> Option<[&'a Word; 2]> {
        let is_label =
            |both: &&[Word]| both[0].kind == WordKind::Word && both[1].case == Case::Upper && both[1].bytes.len() == 1;
        let [first, second] = side.words.windows(2).filter(is_label).collect::<Vec<_>>()[..] else { return None };
        (first[0].key == second[0].key).then_some([&first[1], &second[1]])
    }
    let (ours, theirs) = (labels(pair.source)?, labels(pair.target)?);
    let is_turned = ours[0].key != ours[1].key && ours[0].key == theirs[1].key && ours[1].key == theirs[0].key;
    let fault = Fault::OppositesExchanged(theirs.map(|own| pair.target.quote(&own.bytes)));
    let bytes = |words: [&Word; 2]| words.map(|own| own.bytes.clone());
    (is_turned && pair.has_same_order()).then(|| pair.finding(fault, bytes(ours), bytes(theirs)))
}

/// Such as `notes.txt` or `max_size`.
pub fn is_name(code: &str) -> bool {
    let is_plain = code.chars().all(|c| c.is_alphanumeric() || "._-".contains(c));
    is_plain && code.get(1..).is_some_and(|rest| rest.contains(['.', '_'])) && !code.starts_with("www.")
}

/// The codes of one side that the other lacks, each once.
fn lacking<'a>(side: &'a Side, other: &Side) -> Vec<&'a Word> {
    let mut codes: Vec<&Word> = Vec::new();
    for word in side.words.iter().filter(|word| word.kind == WordKind::Code) {
        let (before, code) = (&side.text[..word.bytes.start], &side.text[word.bytes.clone()]);
        // Times and dates are written each language's own way, and are compared as numbers.
        let is_numeric = code.chars().all(|c| c.is_ascii_digit() || ":-/.".contains(c));
        // In "Usage: cat <file>" the brackets hold a word to translate, and so may a tag's attributes.
        let holds_words = code.contains(' ')
            || (code.starts_with('<') && !code.contains('/') && !side.text.contains(&code.replace('<', "</")));
        let ends_word = before.ends_with(is_latin) && code.starts_with(is_latin);
        // A translation may number the placeholders to put them in another order.
        let is_numbered = code.starts_with('%') && [side, other].iter().any(|own| own.text.contains("%1$"));
        let is_abbreviation =
            word.key.split_once('.').is_some_and(|(first, _)| side.profile.abbreviations.contains(&first));
        let is_fixed = !(is_abbreviation || is_numeric || holds_words || ends_word || is_numbered);
        // Backticks are quotation marks, of which each language has its own.
        if is_fixed && !other.text.contains(code.trim_matches('`')) && codes.iter().all(|own| own.key != word.key) {
            codes.push(word);
        }
    }
    codes
}
