//! The parts from which every method builds a sentence: target words for some input words, with their origin.

use std::ops::Range;

use smallvec::SmallVec;

use reibun_language::syntax::word::{Word, spell};
use reibun_memory::examples::{Example, ExampleId};
use reibun_text::datetime;
use reibun_text::numerals::Numeral;
use reibun_text::spelling::Case;
use reibun_text::vocabulary::Vocabulary;
use reibun_text::words::WordKind;

use super::proposal::Origin;
use super::query::{Cover, Query};
use crate::learn::surface::{Capital, Placed};

/// Words of the input, each with the word of an example's source that it matches.
pub(super) type Mapping = SmallVec<[(u8, u8); 8]>;

#[derive(Clone)]
pub(super) struct Part {
    pub(super) cover: Cover,
    pub(super) words: Vec<Placed>,
    pub(super) origin: Origin,
    pub(super) example: Option<(ExampleId, Mapping)>,
    /// The name of the rule that shaped or placed it.
    pub(super) rule: Option<std::sync::Arc<str>>,
}

impl Part {
    /// Words that come from no example, and keep their case.
    pub(super) fn literal(cover: Cover, words: &[Word], origin: Origin) -> Self {
        let source = Some(cover.trailing_zeros() as usize);
        let words = words.iter().enumerate().map(|(at, &word)| Placed::verbatim(word, source, at > 0)).collect();
        Self { cover, words, origin, example: None, rule: None }
    }

    pub(super) fn from_example(
        cover: Cover,
        words: Vec<Placed>,
        origin: Origin,
        example: ExampleId,
        mapping: Mapping,
    ) -> Self {
        Self { cover, words, origin, example: Some((example, mapping)), rule: None }
    }

    pub(super) fn target(&self) -> impl Iterator<Item = &Word> {
        self.words.iter().map(|placed| &placed.word)
    }
}

/// A word's own case as evidence: none where it only opened its sentence.
pub(super) fn capital_evidence(words: &[Word], at: usize) -> f32 {
    if words[..at].iter().all(|word| word.kind == WordKind::Mark) {
        0.0
    } else if words[at].case == Case::Title {
        1.0
    } else {
        -1.0
    }
}

/// Whether an example's capitals say anything about the input's: its source has the same, in like places.
pub(super) fn has_same_case(query: &Query, example: &Example, mapping: &[(u8, u8)]) -> bool {
    mapping.iter().all(|&(input, own)| {
        let case = query.words[usize::from(input)].case;
        case == example.source[usize::from(own)].case && (case != Case::Title || (input == 0) == (own == 0))
    })
}

/// The words of an example's target in `span`, with the input's numbers and codes in place of the
/// example's (Kyoto paper, 3.4). Nothing where the example does not show how to write them.
pub(super) fn adapt(
    query: &Query,
    example: &Example,
    mapping: &[(u8, u8)],
    span: Range<usize>,
    vocabulary: &mut Vocabulary,
) -> Option<Vec<Placed>> {
    let input_of = |source: usize| mapping.iter().find(|(_, own)| usize::from(*own) == source).map(|(input, _)| *input);
    let same_case = has_same_case(query, example, mapping);
    let place = |at: usize| Placed {
        word: example.target[at],
        source: example.sources_of(at).find_map(input_of),
        follows: at > span.start,
        capital: if same_case { Capital::Evidence(capital_evidence(&example.target, at)) } else { Capital::UNKNOWN },
    };
    let mut words: Vec<Placed> = span.clone().map(place).collect();
    let mut changes = Vec::new();
    for (input, source) in mapping.iter().map(|&(input, source)| (usize::from(input), usize::from(source))) {
        let (new, old) = (query.words[input], example.source[source]);
        if new.key.is_class() && new.form != old.form {
            let (place, written) = if [old, new].iter().all(|word| datetime::is_time_or_date(&vocabulary[word.form])) {
                rewrite_time_or_date(query, [old, new], &example.target, span.clone(), vocabulary)?
            } else {
                let own =
                    counterpart(example, source).map_or_else(|| example.targets_of(source).collect(), |at| vec![at]);
                let linked = own.iter().copied().filter(|target| span.contains(target));
                let linked = linked.clone().min()?..linked.max()? + 1;
                rewrite(query, [old, new], &example.target, linked, vocabulary)?
            };
            changes.push((place, input, written));
        }
    }
    // From the end, so that each change leaves the places of the others as they are.
    changes.sort_by_key(|(place, ..)| std::cmp::Reverse(place.start));
    if changes.windows(2).any(|pair| pair[1].0.end > pair[0].0.start) {
        return None;
    }
    for (place, input, mut written) in changes {
        written.first_mut()?.space_before = example.target[place.start].space_before;
        let written = written.into_iter().enumerate();
        let written = written.map(|(at, word)| Placed::verbatim(word, Some(input), at > 0 || place.start > span.start));
        words.splice(place.start - span.start..place.end - span.start, written);
    }
    Some(words)
}

/// Of two equal numbers in an example, the links cannot tell which is which. It is the one nearest to its noun.
fn counterpart(example: &Example, number: usize) -> Option<usize> {
    let equals = (0..example.target.len()).filter(|&at| example.target[at].form == example.source[number].form);
    let noun = example.targets_of(example.source[number].head()?).find(|&at| example.target[at].is_content())?;
    equals.clone().nth(1).and_then(|_| equals.min_by_key(|at| at.abs_diff(noun)))
}

/// Which of the `linked` target words write `old`, and `new` written in the same way.
fn rewrite(
    query: &Query,
    [old, new]: [Word; 2],
    target: &[Word],
    linked: Range<usize>,
    vocabulary: &mut Vocabulary,
) -> Option<(Range<usize>, Vec<Word>)> {
    let copy = linked.clone().find(|&at| target[at].form == old.form);
    let is_plain = |word: Word| vocabulary[word.form].bytes().all(|byte| byte.is_ascii_digit());
    if new.kind == WordKind::Code || (copy.is_some() && is_plain(old) && is_plain(new)) {
        return copy.map(|at| (at..at + 1, vec![new]));
    }
    let [source_profile, target_profile] = [query.source_profile, query.target_profile];
    let [old, number] = [old, new].map(|word| Numeral::read(&vocabulary[word.form], source_profile));
    let (old, number) = (old?, number?);
    let mut places = std::iter::once(linked.clone()).chain(linked.map(|at| at..at + 1));
    let (place, kind) = places
        .find_map(|place| Some((place.clone(), old.type_of(&spell(&target[place], vocabulary), target_profile)?)))?;
    let written = number.write(kind, target_profile)?;
    Some((place, query.target_words(&written, vocabulary)))
}

/// The word in `span` that has the value of `old`, whatever the links say, and `new` in its pattern or else as it is.
fn rewrite_time_or_date(
    query: &Query,
    [old, new]: [Word; 2],
    target: &[Word],
    mut span: Range<usize>,
    vocabulary: &mut Vocabulary,
) -> Option<(Range<usize>, Vec<Word>)> {
    let forms = [old, new].map(|word| &vocabulary[word.form]);
    let at = span.find(|&at| datetime::is_same(forms[0], &vocabulary[target[at].form]))?;
    let written = datetime::rewrite(forms, &vocabulary[target[at].form]).filter(|_| target[at].form != old.form);
    Some((at..at + 1, written.map_or(vec![new], |text| query.target_words(&text, vocabulary))))
}
