//! Korean words: what stands between two spaces is cut into a stem and its particles or ending.
//!
//! A classifier decides before each syllable. Only whole syllables are parted, so 엽니다 (열 + ㅂ니다) stays one word,
//! and the words always spell the text.

use std::collections::BTreeMap;
use std::ops::Range;

use serde::{Deserialize, Serialize};

use reibun_text::hangul::{coda, is_syllable};
use reibun_text::hashing::{features, hash_text};
use reibun_text::language::Profile;
use reibun_text::words::{self, Span, WordKind};

use super::linear::{Linear, Perceptron, Scorer};
use super::tree::Token;

const EPOCHS: usize = 8;
const SYLLABLE_BYTES: usize = '가'.len_utf8();

/// What a run of syllables is.
#[derive(Clone, Copy, PartialEq, Debug)]
pub(super) enum Piece {
    Stem,
    Particle,
    /// All of a verb's endings, with any auxiliary among them.
    Ending,
    /// A form of 하다 or 되다 that makes a verb of the noun before it.
    LightVerb,
    Copula,
    Plural,
}

impl Piece {
    const ALL: [Self; 6] = [Self::Stem, Self::Particle, Self::Ending, Self::LightVerb, Self::Copula, Self::Plural];

    /// After the Sejong tag set. A stem is left to the tagger.
    pub(super) fn xpos(self) -> &'static str {
        ["", "J", "E", "XSV", "VCP", "XSN"][self as usize]
    }

    /// The piece with this tag, unless it is a stem.
    pub(super) fn bound(xpos: &str) -> Option<Self> {
        Self::ALL.into_iter().find(|piece| *piece != Self::Stem && piece.xpos() == xpos)
    }
}

/// Syllables that follow each other, with their surroundings.
#[derive(Clone)]
pub(super) struct Run<'a> {
    pub(super) syllables: &'a str,
    /// What stands right before it, unless that is a space. After a name or a bracket, it may be a particle alone.
    pub(super) before: Option<char>,
    pub(super) after: &'a str,
}

impl<'a> Run<'a> {
    pub(super) fn new(text: &'a str, bytes: Range<usize>) -> Self {
        let before = text[..bytes.start].chars().next_back().filter(|c| !c.is_whitespace());
        Self { before, after: &text[bytes.end..], syllables: &text[bytes] }
    }

    /// Where a piece other than a stem may begin.
    fn places(&self) -> impl Iterator<Item = usize> + use<> {
        (0..self.syllables.len()).step_by(SYLLABLE_BYTES).skip(usize::from(self.before.is_none()))
    }
}

/// The runs of a part of a text.
pub(super) fn runs(text: &str, part: Range<usize>) -> Vec<Range<usize>> {
    let mut runs: Vec<Range<usize>> = Vec::new();
    for at in text[part.clone()].char_indices().filter(|(_, c)| is_syllable(*c)).map(|(at, _)| part.start + at) {
        match runs.last_mut() {
            Some(last) if last.end == at => last.end += SYLLABLE_BYTES,
            _ => runs.push(at..at + SYLLABLE_BYTES),
        }
    }
    runs
}

/// A run, and where each of its pieces begins that is no stem.
pub(super) struct Lesson<'a> {
    pub(super) run: Run<'a>,
    pub(super) cuts: Vec<(usize, Piece)>,
}

impl Lesson<'_> {
    /// With whether it is a verb's.
    fn stem(&self) -> (&str, bool) {
        let (end, next) = self.cuts.first().copied().unwrap_or((self.run.syllables.len(), Piece::Stem));
        (&self.run.syllables[..end], next == Piece::Ending)
    }
}

/// By a stem's hash: how often it was seen as a noun or alone, and as a verb.
type Stems = BTreeMap<u32, [u8; 2]>;

#[derive(Serialize, Deserialize)]
pub(super) struct Splitter {
    weights: Linear,
    stems: Stems,
}

/// `last` is the piece that is open, and `known` tells how well a stem is known as a noun and as a verb.
fn context(run: &Run, at: usize, last: (usize, Piece), known: &impl Fn(&str) -> [u8; 2]) -> [u64; 26] {
    let (done, rest) = run.syllables.split_at(at);
    let (mut behind, mut ahead) = (done.chars().rev().map(u64::from), rest.chars().map(u64::from));
    let [b1, b2] = [(); 2].map(|()| behind.next().unwrap_or(0));
    let [a1, a2, a3] = [(); 3].map(|()| ahead.next().unwrap_or(0));
    let (whole_rest, open, piece) = (hash_text(rest), hash_text(&done[last.0..]), last.1 as u64);
    let closing = done.chars().next_back().and_then(coda).map_or(0, hash_text);
    let before = run.before.map_or(0, |c| if c.is_alphanumeric() { 1 + u64::from(c.is_numeric()) } else { c.into() });
    let next = hash_text(&run.after.chars().take(2).collect::<String>());
    let [noun, verb] = known(done);
    // A longer noun that reaches over this place speaks against a cut.
    let ends = (at..=run.syllables.len()).step_by(SYLLABLE_BYTES).skip(1);
    let longer = ends.map(|end| known(&run.syllables[..end])[0]).max().unwrap_or(0);
    let tail = &done[done.len().saturating_sub(2 * SYLLABLE_BYTES)..];
    let straddling = known(&run.syllables[at.saturating_sub(SYLLABLE_BYTES)..at + SYLLABLE_BYTES])[0];
    let (length, left) = ((at / SYLLABLE_BYTES).min(4), (rest.len() / SYLLABLE_BYTES).min(4));
    features![
        [piece],
        [piece, a1],
        [piece, a1, a2],
        [piece, a1, a2, a3],
        [piece, whole_rest],
        [piece, whole_rest, closing],
        [piece, whole_rest, length],
        [piece, a1, left],
        [piece, a1, length],
        [b1, a1],
        [b1, whole_rest],
        [b2, b1, a1],
        [b1, a1, a2],
        [piece, b1],
        [piece, open],
        [piece, open, a1],
        [whole_rest, next],
        [before, length, whole_rest],
        [before, length, a1],
        [piece, noun, verb, longer],
        [piece, noun, longer, a1],
        [piece, noun.min(1), verb.min(1), whole_rest],
        [piece, verb, longer, left],
        [piece, known(tail)[0], straddling, length],
        [piece, straddling, a1],
        [piece, longer, whole_rest],
    ]
}

/// Never, seldom or often.
fn familiarity(count: u8) -> u8 {
    count.min(1) + u8::from(count > 3)
}

impl Splitter {
    pub(super) fn is_whole(&self) -> bool {
        self.weights.is_whole()
    }

    pub(super) fn train(lessons: &[Lesson]) -> Self {
        let mut stems = Stems::new();
        for (stem, is_verb) in lessons.iter().map(Lesson::stem) {
            let count = &mut stems.entry(hash_text(stem) as u32).or_default()[usize::from(is_verb)];
            *count = count.saturating_add(1);
        }
        let (mut weights, mut random) = (Perceptron::new(lessons.len() * 16), fastrand::Rng::with_seed(6));
        let mut order: Vec<&Lesson> = lessons.iter().collect();
        for _ in 0..EPOCHS {
            random.shuffle(&mut order);
            for lesson in &order {
                // A lesson's own stem is not counted, so that the classifier learns what to do with new ones.
                let (own, is_verb) = lesson.stem();
                let known = |stem: &str| {
                    let mut counts = stems.get(&(hash_text(stem) as u32)).copied().unwrap_or_default();
                    counts[usize::from(is_verb)] -= u8::from(stem == own);
                    counts.map(familiarity)
                };
                let mut last = (0, Piece::Stem);
                for at in lesson.run.places() {
                    let cut = lesson.cuts.iter().find(|(start, _)| *start == at);
                    let right = cut.map_or(Piece::Stem, |(_, piece)| *piece);
                    weights.learn(&context(&lesson.run, at, last, &known), Piece::ALL.len(), right as usize);
                    last = cut.copied().unwrap_or(last);
                }
            }
        }
        Self { weights: weights.finish(), stems }
    }

    /// Where each piece of a run begins.
    fn pieces(&self, run: &Run) -> Vec<(usize, Piece)> {
        /// A longer run is no word, and would take long.
        const MOST_BYTES: usize = 40 * SYLLABLE_BYTES;
        let known = |stem: &str| self.stems.get(&(hash_text(stem) as u32)).map_or([0; 2], |own| own.map(familiarity));
        let mut pieces = vec![(0, Piece::Stem)];
        for at in run.places().filter(|_| run.syllables.len() <= MOST_BYTES) {
            let features = context(run, at, pieces[pieces.len() - 1], &known);
            match Piece::ALL[self.weights.best(&features, Piece::ALL.len())] {
                Piece::Stem => {}
                piece if at == 0 => pieces[0].1 = piece,
                piece => pieces.push((at, piece)),
            }
        }
        pieces
    }

    /// Cuts the `words` that have Korean in them anew, and keeps the others as they are.
    pub(super) fn tokenize(&self, text: &str, words: &[Span], profile: &Profile) -> Vec<Token> {
        let mut tokens = Vec::with_capacity(2 * words.len());
        for word in words {
            let own = if word.kind == WordKind::Word { runs(text, word.bytes.clone()) } else { Vec::new() };
            if own.is_empty() {
                tokens.push(Token::new(text, word));
                continue;
            }
            let mut done = word.bytes.start;
            for run in own {
                tokens.extend(foreign(text, done..run.start, profile));
                let pieces = self.pieces(&Run::new(text, run.clone()));
                for (index, &(start, piece)) in pieces.iter().enumerate() {
                    let end = pieces.get(index + 1).map_or(run.len(), |next| next.0);
                    let token = Token::new(text, &Span { bytes: run.start + start..run.start + end, kind: word.kind });
                    tokens.push(Token { xpos: piece.xpos().into(), ..token });
                }
                done = run.end;
            }
            tokens.extend(foreign(text, done..word.bytes.end, profile));
        }
        give_lemmas(&mut tokens, profile);
        tokens
    }
}

fn foreign(text: &str, part: Range<usize>, profile: &Profile) -> impl Iterator<Item = Token> {
    let words = words::split(&text[part.clone()], profile).into_iter();
    words.map(move |Span { bytes, kind }| {
        Token::new(text, &Span { bytes: part.start + bytes.start..part.start + bytes.end, kind })
    })
}

/// A particle's two forms share a lemma. Negations get theirs by rule, since a lemmatiser's slip would lose one.
fn give_lemmas(tokens: &mut [Token], profile: &Profile) {
    for at in 0..tokens.len() {
        let has_particle = tokens.get(at + 1).is_some_and(|next| next.xpos == Piece::Particle.xpos());
        // 말다 forbids only after the ending 지, and is otherwise "speech" or "roll".
        let follows_ji = tokens[..at].last().is_some_and(|last| last.form.ends_with('지'));
        let token = &mut tokens[at];
        if token.xpos == Piece::Particle.xpos() {
            token.lemma = (profile.grammar.particle_after)("집", &token.form).map_or(token.form.clone(), Into::into);
            continue;
        }
        let begins = |openings: &[&str]| openings.iter().any(|opening| token.form.starts_with(opening));
        let (lemma, xpos) = match token.form.as_str() {
            // With a particle, these are "inside" and "nail".
            "안" if has_particle => ("안쪽", "NNG"),
            "못" if has_particle => continue,
            "안" => ("안", "MAG"),
            "마" | "말" if follows_ji => ("말다", "VX"),
            _ if follows_ji && begins(&["마십", "마세", "마시", "말아", "말고"]) => ("말다", "VX"),
            _ if begins(&["안됩", "안되", "안돼", "안된", "안함"]) => ("안", "VV"),
            _ if token.form.contains('않') => ("않다", "VX"),
            _ if begins(&["없"]) && !begins(&["없애", "없앱", "없앤"]) => ("없다", "VA"),
            _ if begins(&["못"]) => ("못하다", "VX"),
            _ if begins(&["아니", "아닌", "아닙", "아님", "아닐"]) && !begins(&["아니면"]) => {
                ("아니다", "VCN")
            }
            _ => continue,
        };
        (token.lemma, token.xpos) = (lemma.into(), xpos.into());
    }
}
