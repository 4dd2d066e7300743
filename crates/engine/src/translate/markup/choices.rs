//! The plural and select arguments of ICU messages: `{count, plural, one {# file} other {# files}}`.

use std::ops::Range;

use reibun_text::icu::{Branch, Selection};
use reibun_text::sentences::trim;

use super::{Rewritten, Translate, splice};
use crate::translate::proposal::{Kind, Origin, Piece, Proposal};

/// How many arguments may stand in a row or in each other. Any further one is translated as plain text.
const MOST_ARGUMENTS: usize = 16;

/// The sentence is translated with a placeholder for the argument, and each branch on its own.
/// `taken` is how many arguments are taken out already.
pub(super) fn around(source: &str, taken: usize, translate: Translate) -> Vec<Proposal> {
    let Some(argument) = Selection::first(source).filter(|_| taken < MOST_ARGUMENTS) else { return translate(source) };
    let placeholder = format!("{{_{taken}}}");
    let frame = Rewritten::new(source, [(argument.bytes.clone(), placeholder.clone())]);
    let has_words = frame.text.replace(&placeholder, "").contains(char::is_alphabetic);
    let translated = if has_words { around(&frame.text, taken + 1, translate) } else { Vec::new() };
    let kept = translated.into_iter().find(|proposal| proposal.text.matches(&placeholder).count() == 1);
    let mut whole = kept.unwrap_or_else(|| copied(&frame.text, has_words));
    frame.locate(&mut whole);

    let start = whole.text.find(&placeholder).unwrap_or_default();
    splice(&mut whole, start..start + placeholder.len(), &source[argument.bytes.clone()]);
    for branch in argument.branches.iter().rev() {
        let branch = Branch { bytes: trim(source, branch.bytes.clone()), ..*branch };
        let Some(mut own) = translate_branch(&branch, source, taken + 1, translate) else { continue };
        let at = start + branch.bytes.start - argument.bytes.start;
        splice(&mut whole, at..at + branch.bytes.len(), &own.text);
        let written = at..at + own.text.len();
        for piece in &mut whole.pieces {
            piece.target = piece.target.iter().flat_map(|bytes| without(bytes, &written)).collect();
        }
        own.target_ranges().for_each(|bytes| *bytes = at + bytes.start..at + bytes.end);
        own.source_ranges().for_each(|bytes| *bytes = branch.bytes.start + bytes.start..branch.bytes.start + bytes.end);
        whole.confidence = whole.confidence.min(own.confidence);
        whole.pieces.append(&mut own.pieces);
        whole.flags.append(&mut own.flags);
    }
    whole.flags.sort_by_key(|flag| flag.concern());
    vec![Proposal { kind: Kind::Composed, main_example: None, ..whole }]
}

fn copied(text: &str, has_words: bool) -> Proposal {
    /// Only an exact match is certain.
    const MOST_CONFIDENCE: f32 = 0.99;
    let (origin, confidence) = if has_words { (Origin::Untranslated, 0.0) } else { (Origin::Copied, MOST_CONFIDENCE) };
    let all = Vec::from([Range { start: 0, end: text.len() }]);
    let pieces = vec![Piece::bare(origin, all.clone(), all)];
    Proposal { pieces, ..Proposal::bare(text.to_owned(), Kind::Composed, confidence) }
}

fn without(bytes: &Range<usize>, hole: &Range<usize>) -> impl Iterator<Item = Range<usize>> + use<> {
    let sides = [bytes.start..bytes.end.min(hole.start), bytes.start.max(hole.end)..bytes.end];
    sides.into_iter().filter(|side| !side.is_empty())
}

/// A digit stands for `#`, so that the examples of numbers serve, and the noun gets its form.
fn translate_branch(branch: &Branch, source: &str, taken: usize, translate: Translate) -> Option<Proposal> {
    let text = &source[branch.bytes.clone()];
    let best = |text: &str| around(text, taken, translate).into_iter().next();
    let with_digit = || {
        let digits = if branch.is_singular { "1" } else { "786" };
        let digit = digits.chars().find(|&digit| !text.contains(digit))?;
        let mut proposal = best(&text.replace('#', &digit.to_string()))?;
        let at = proposal.text.find(digit).filter(|_| proposal.text.matches(digit).count() == 1)?;
        splice(&mut proposal, at..at + 1, "#");
        Some(proposal)
    };
    let has_one_count = text.matches('#').count() == 1 && Selection::first(text).is_none();
    has_one_count.then(with_digit).flatten().or_else(|| best(text))
}
