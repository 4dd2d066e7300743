//! Unlabelled dependency parsing: arc-standard transitions, a beam, and a perceptron trained on whole
//! sequences with max-violation updates.

use rayon::prelude::*;
use serde::{Deserialize, Serialize};

use reibun_text::error::Result;
use reibun_text::hashing::{features, hash_text, mix};
use reibun_text::progress::Progress;
use reibun_text::words::WordKind;

use super::linear::{Linear, Perceptron, Scorer};
use super::tags::Upos;
use super::tree::{Token, ancestors};

const BEAM: usize = 6;
pub(super) const EPOCHS: usize = 12;
const SHIFT: usize = 0;
const LEFT: usize = 1;
const RIGHT: usize = 2;

/// What the features see of a word. The list of them starts with a blank that stands for "no word".
#[derive(Clone, Copy, Default)]
pub(super) struct Atoms {
    pub(super) word: u64,
    pub(super) tag: u64,
    /// The tag with more detail: the dictionary's tag, the case or verb form, or a function word itself.
    pub(super) fine: u64,
    /// How many marks and verbs stand up to here.
    marks: u32,
    verbs: u32,
}

pub(super) fn atoms(tokens: &[Token]) -> Vec<Atoms> {
    let mut all = vec![Atoms::default()];
    let (mut marks, mut verbs) = (0, 0);
    for token in tokens {
        let word = match token.kind {
            WordKind::Word | WordKind::Mark => hash_text(&reibun_text::spelling::fold(&token.lemma)),
            kind => kind as u64,
        };
        let telling = ["VerbForm", "Case", "PronType", "Poss"];
        let details = token.feats.split('|').filter(|feature| telling.iter().any(|name| feature.starts_with(name)));
        let tag = token.upos as u64 + 1;
        let fine = match token.upos {
            Upos::Punct | Upos::Adp | Upos::Sconj | Upos::Part | Upos::Cconj => word,
            _ => details.fold(hash_text(&token.xpos), |hash, feature| mix(hash, hash_text(feature))),
        };
        marks += u32::from(token.upos == Upos::Punct);
        verbs += u32::from(token.upos == Upos::Verb);
        all.push(Atoms { word, tag, fine: mix(tag, fine), marks, verbs });
    }
    all
}

/// A parser state, told by the top of its stack. Words count from 1; state 0 is the empty stack.
#[derive(Clone, Copy, Default)]
struct Configuration {
    score: i32,
    previous: u32,
    action: u8,
    /// The state whose top lies under ours.
    below: u32,
    next_word: u32,
    top: u32,
    /// The outermost two children on each side, and how many there are.
    left: [u32; 2],
    right: [u32; 2],
    children: [u8; 2],
    /// The first word of the top's subtree.
    edge: u32,
}

struct BeamSearch<'a> {
    atoms: &'a [Atoms],
    states: Vec<Configuration>,
}

impl<'a> BeamSearch<'a> {
    fn new(atoms: &'a [Atoms]) -> Self {
        Self { atoms, states: vec![Configuration { next_word: 1, ..Configuration::default() }] }
    }

    fn steps(&self) -> usize {
        (2 * self.atoms.len()).saturating_sub(3)
    }

    fn apply(&mut self, from: u32, action: usize, score: i32) -> u32 {
        let s0 = self.states[from as usize];
        let s1 = self.states[s0.below as usize];
        let mut state = match action {
            SHIFT => Configuration { below: from, top: s0.next_word, edge: s0.next_word, ..Configuration::default() },
            LEFT => Configuration { below: s1.below, left: [s1.top, s0.left[0]], edge: s1.edge, ..s0 },
            _ => Configuration { right: [s0.top, s1.right[0]], ..s1 },
        };
        if action != SHIFT {
            state.children[action - 1] = (state.children[action - 1] + 1).min(4);
        }
        let next_word = s0.next_word + u32::from(action == SHIFT);
        self.states.push(Configuration { score, previous: from, action: action as u8, next_word, ..state });
        self.states.len() as u32 - 1
    }

    fn features(&self, state: u32) -> [u64; 78] {
        let s0 = &self.states[state as usize];
        let s1 = &self.states[s0.below as usize];
        let s2 = &self.states[s1.below as usize];
        let at = |word: u32| self.atoms.get(word as usize).unwrap_or(&self.atoms[0]);
        let (a, b, c) = (at(s0.top), at(s1.top), at(s2.top));
        let (q0, q1, q2) = (at(s0.next_word), at(s0.next_word + 1), at(s0.next_word + 2));
        let (al, al2, ar, ar2) = (at(s0.left[0]), at(s0.left[1]), at(s0.right[0]), at(s0.right[1]));
        let (bl, bl2, br, br2) = (at(s1.left[0]), at(s1.left[1]), at(s1.right[0]), at(s1.right[1]));
        let (a_first, a_last, b_first, b_last) =
            (at(s0.edge), at(s0.next_word - 1), at(s1.edge), at(s0.edge.saturating_sub(1)));
        let distance = match s0.top - s1.top {
            near @ 0..5 => near,
            far => 5 + (far / 5).min(3),
        };
        let (marks, verbs) = ((a.marks - b.marks).min(2), (a.verbs - b.verbs).min(2));
        let verbs_ahead = (self.atoms[self.atoms.len() - 1].verbs - a_last.verbs).min(2);
        let ([a_lefts, a_rights], [b_lefts, b_rights]) = (s0.children, s1.children);
        features![
            [a.word],
            [a.fine],
            [a.word, a.tag],
            [b.word],
            [b.fine],
            [b.word, b.tag],
            [q0.word],
            [q0.fine],
            [q1.word],
            [a.word, b.word],
            [a.tag, b.tag],
            [a.fine, b.fine],
            [a.word, b.fine],
            [a.fine, b.word],
            [a.word, b.tag],
            [a.tag, b.word],
            [a.word, q0.word],
            [a.fine, q0.fine],
            [a.tag, q0.word],
            [a.word, q0.tag],
            [a.tag, q0.tag, q1.tag],
            [a.fine, q0.fine, q1.fine],
            [b.tag, a.tag, q0.tag],
            [b.fine, a.fine, q0.fine],
            [b.tag, a.word, q0.tag],
            [b.tag, a.tag, q0.word],
            [c.tag, b.tag, a.tag],
            [c.fine, b.fine, a.fine],
            [q0.tag, q1.tag, q2.tag],
            [b.tag, a.tag, q0.tag, q1.tag],
            [c.tag, b.tag, a.tag, q0.tag],
            [b.tag, a.tag, al.fine],
            [b.tag, a.tag, ar.fine],
            [b.tag, a.tag, bl.fine],
            [b.tag, a.tag, br.fine],
            [b.word, a.tag, al.fine],
            [b.tag, a.word, al.fine],
            [b.tag, a.word, br.fine],
            [b.word, a.tag, br.fine],
            [b.tag, a.word, bl.fine],
            [b.fine, a.fine, al.fine],
            [b.fine, a.fine, br.fine],
            [b.fine, a.fine, bl.tag],
            [a.tag, al.fine, al2.tag],
            [a.tag, ar.fine, ar2.fine],
            [b.tag, bl.fine, bl2.tag],
            [b.tag, br.fine, br2.fine],
            [b.tag, a.tag, al.tag, al2.tag],
            [b.tag, a.tag, br.fine, br2.fine],
            [b.tag, a.tag, bl.fine, al.fine],
            [b.tag, a.tag, br.fine, ar.fine],
            [br.fine, br2.fine, ar.fine, ar2.fine],
            [a.tag, al.word],
            [b.tag, bl.word],
            [a.tag, b.tag, distance],
            [a.word, distance],
            [b.word, distance],
            [br.fine, a.tag, distance],
            [a.fine, a_lefts, a_rights],
            [b.fine, b_lefts, b_rights],
            [a.word, a_rights],
            [b.word, b_rights],
            [a.tag, b.tag, marks, verbs],
            [br.fine, a.tag, marks, verbs_ahead],
            [a.tag, b.tag, q0.tag, verbs_ahead],
            [b.tag, b_last.fine, a_first.fine, a.tag],
            [b_last.word, a_first.word],
            [a_last.fine, q0.fine, a.tag],
            [b_first.fine, b.tag, a.tag, a_first.fine],
            [b_last.fine, a_last.fine, a.tag, b.tag],
            [c.tag, b.tag, a.tag, al.fine],
            [c.tag, bl.fine, b.tag, a.tag],
            [c.word, b.tag, al.fine],
            [a.tag, al.fine, q0.fine],
            [a.tag, ar.fine, q0.fine, b.tag],
            [b.word, a.word, al.fine],
            [at(s2.right[0]).fine, br.fine, a.tag],
            [b.tag, a.tag, al.tag, ar.tag, q0.tag == 0],
        ]
    }

    fn scores(&self, weights: &impl Scorer, state: u32) -> [i32; 4] {
        let mut scores = [0; 4];
        weights.score(&self.features(state), &mut scores);
        scores.map(|score| score.saturating_add(self.states[state as usize].score))
    }

    /// The best states one transition further, the best first.
    fn advance(&mut self, weights: &impl Scorer, beam: &[u32]) -> Vec<u32> {
        let mut moves = Vec::with_capacity(3 * beam.len());
        for &from in beam {
            let (scores, state) = (self.scores(weights, from), self.states[from as usize]);
            let allowed = [(state.next_word as usize) < self.atoms.len(), state.below != 0, state.below != 0];
            moves.extend((0..3).filter(|&action| allowed[action]).map(|action| (scores[action], from, action)));
        }
        moves.sort_by_key(|&(score, ..)| std::cmp::Reverse(score));
        moves.iter().take(BEAM).map(|&(score, from, action)| self.apply(from, action, score)).collect()
    }

    /// The states from this one back to the first after the start.
    fn history(&self, last: u32) -> impl Iterator<Item = &Configuration> {
        std::iter::successors(Some(last), |&at| Some(self.states[at as usize].previous))
            .take_while(|&at| at != 0)
            .map(|at| &self.states[at as usize])
    }
}

#[derive(Serialize, Deserialize)]
pub(super) struct Parser(Linear);

impl Parser {
    pub(super) fn is_whole(&self) -> bool {
        self.0.is_whole()
    }

    pub(super) fn parse(&self, tokens: &mut [Token], atoms: &[Atoms]) {
        let mut search = BeamSearch::new(atoms);
        let beam = (0..search.steps()).fold(vec![0], |beam, _| search.advance(&self.0, &beam));
        for state in search.history(beam[0]).filter(|state| usize::from(state.action) != SHIFT) {
            let child = if usize::from(state.action) == LEFT { state.left[0] } else { state.right[0] };
            tokens[child as usize - 1].head = Some(state.top - 1);
        }
    }

    /// Each run reads the sentences in another order. With a small treebank, their mean is better than any one.
    pub(super) fn train(sentences: &[Vec<Token>], runs: usize, progress: &Progress) -> Result<Self> {
        let cases: Vec<_> = sentences.iter().map(|tokens| (atoms(tokens), transitions(tokens))).collect();
        let run = |number: usize| {
            let mut weights = Perceptron::new(cases.iter().map(|(atoms, _)| 24 * atoms.len()).sum());
            let (mut cases, mut random) = (Vec::from_iter(&cases), fastrand::Rng::with_seed(2 + number as u64));
            for _ in 0..EPOCHS {
                random.shuffle(&mut cases);
                for (atoms, actions) in &cases {
                    let mut atoms = atoms.clone();
                    atoms.iter_mut().skip(1).filter(|_| random.u8(..10) == 0).for_each(|atom| atom.word = 9);
                    learn(&mut weights, &atoms, actions);
                    progress.advance(1)?;
                }
            }
            Ok(weights)
        };
        Ok(Self(Perceptron::mean(&(0..runs).into_par_iter().map(run).collect::<Result<Vec<_>>>()?)))
    }
}

/// Updates at the step where the best wrong sequence is furthest ahead of the right one.
fn learn(weights: &mut Perceptron, atoms: &[Atoms], actions: &[usize]) {
    /// Each right transition must win by this much.
    const MARGIN: i32 = 40;
    let mut search = BeamSearch::new(atoms);
    let (mut beam, mut right, mut worst) = (vec![0], 0, None::<(i32, u32, u32)>);
    for &action in actions {
        let score = search.scores(weights, right)[action] - MARGIN;
        let first_new = search.states.len();
        beam = search.advance(weights, &beam);
        let is_right = |state: &Configuration| state.previous == right && usize::from(state.action) == action;
        right = match search.states[first_new..].iter().position(is_right) {
            Some(offset) => (first_new + offset) as u32,
            None => search.apply(right, action, score + MARGIN),
        };
        let Some(&rival) = beam.iter().find(|&&state| state != right) else { continue };
        let lead = search.states[rival as usize].score - score;
        if lead >= 0 && worst.is_none_or(|(most, ..)| lead >= most) {
            worst = Some((lead, right, rival));
        }
    }
    weights.tick();
    let Some((_, right, rival)) = worst else { return };
    for (good, bad) in search.history(right).zip(search.history(rival)).take_while(|(a, b)| !std::ptr::eq(*a, *b)) {
        weights.update(&search.features(good.previous), good.action.into(), 1);
        weights.update(&search.features(bad.previous), bad.action.into(), -1);
    }
}

/// The transitions that build the tree, once its crossing arcs are lifted.
fn transitions(tokens: &[Token]) -> Vec<usize> {
    let mut tokens = tokens.to_vec();
    let crosses = |tokens: &[Token], word: usize, head: usize| {
        (word.min(head) + 1..word.max(head)).any(|between| !ancestors(tokens, between).any(|above| above == head))
    };
    while let Some((word, head)) = (0..tokens.len())
        .filter_map(|word| Some((word, tokens[word].head()?)))
        .filter(|&(word, head)| crosses(&tokens, word, head))
        .min_by_key(|&(word, head)| word.abs_diff(head))
    {
        tokens[word].head = tokens[head].head;
    }
    let mut waiting = vec![0; tokens.len()];
    tokens.iter().filter_map(Token::head).for_each(|head| waiting[head] += 1);
    let (mut actions, mut stack) = (Vec::new(), Vec::new());
    for word in 0..tokens.len() {
        actions.push(SHIFT);
        stack.push(word);
        while let [.., under, top] = stack[..] {
            let (action, head) = match (tokens[under].head(), tokens[top].head()) {
                (Some(head), _) if head == top => (LEFT, top),
                (_, Some(head)) if head == under && waiting[top] == 0 => (RIGHT, under),
                _ => break,
            };
            actions.push(action);
            waiting[head] -= 1;
            stack.truncate(stack.len() - 2);
            stack.push(head);
        }
    }
    actions
}
