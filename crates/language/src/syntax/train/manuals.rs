//! Treebanks hold news and chat; manuals hold instructions ("Click OK."), descriptions with no subject
//! ("Updates all links.") and headings. This cuts such sentences out of a treebank's own.

use fastrand::Rng;

use reibun_text::language::Profile;
use reibun_text::script::Script;
use reibun_text::spelling::capitalise;
use reibun_text::words::{Span, WordKind};

use crate::syntax::tags::{Relation, Upos};
use crate::syntax::tree::{Token, ancestors};

pub(super) fn derive(tokens: &[Token], profile: &Profile, random: &mut Rng) -> Vec<Vec<Token>> {
    let mut derived = Vec::new();
    let object_of = |verb: usize| (verb..tokens.len()).find(|&at| is(tokens, at, verb, &[Relation::Obj]));
    let verbs = (0..tokens.len()).filter(|&at| tokens[at].upos == Upos::Verb);
    let clauses: Vec<_> = verbs.filter_map(|verb| Some((verb, object_of(verb)?))).collect();
    if let Some((verb, object)) = random.choice(clauses).filter(|&(_, object)| tokens[object].upos != Upos::Pron) {
        derived.extend(instruction(tokens, verb, object, profile, random));
    }
    let nouns: Vec<_> = (0..tokens.len()).filter(|&at| tokens[at].upos == Upos::Noun).collect();
    if let Some(noun) = random.choice(nouns).filter(|_| random.u8(..4) == 0) {
        let parts = [Relation::Compound, Relation::Amod, Relation::Nmod, Relation::Nummod, Relation::Flat];
        let mut heading = cut_out(tokens, noun, |child| is(tokens, child, noun, &parts));
        let in_title_case = profile.title_case && random.bool();
        for (at, token) in heading.iter_mut().enumerate() {
            if at == 0 || (in_title_case && !token.upos.is_function()) {
                token.form = capitalise(&token.form).into();
            }
        }
        derived.extend((heading.len() <= 8).then_some(heading));
    }
    derived
}

fn is(tokens: &[Token], child: usize, head: usize, relations: &[Relation]) -> bool {
    tokens[child].head() == Some(head) && relations.contains(&tokens[child].relation)
}

/// A verb with what follows it, as a sentence.
fn instruction(
    tokens: &[Token],
    verb: usize,
    object: usize,
    profile: &Profile,
    random: &mut Rng,
) -> Option<Vec<Token>> {
    let mut tokens = tokens.to_vec();
    if let Some(third_person) = profile.third_person {
        if let Some(lemma) = random.choice(profile.manual_verbs).filter(|_| random.bool()) {
            tokens[verb].lemma = (*lemma).into();
        }
        let lemma = tokens[verb].lemma.clone();
        (tokens[verb].form, tokens[verb].feats) = match (random.bool(), third_person(&lemma)) {
            (true, Some(form)) => (form.into(), "Mood=Ind|Number=Sing|Person=3|Tense=Pres|VerbForm=Fin".into()),
            _ => (lemma, "Mood=Imp|VerbForm=Fin".into()),
        };
        if random.u8(..5) == 0 {
            // The object becomes the name of a button, which can be any word.
            let label = random.choice(profile.manual_verbs.iter().chain(&["OK"; 8]).collect::<Vec<_>>())?;
            let form = capitalise(label).into();
            tokens[object] = Token { form, upos: Upos::Propn, feats: "Number=Sing".into(), ..tokens[object].clone() };
            tokens[object].lemma = tokens[object].form.clone();
            tokens.iter_mut().filter(|token| token.head() == Some(object)).for_each(|token| token.head = None);
        }
    } else if profile.script != Script::Han
        && !["VerbForm=Fin", "VerbForm=Inf"].iter().any(|form| tokens[verb].feats.contains(form))
    {
        return None;
    }
    tokens[verb].form = capitalise(&tokens[verb].form).into();
    let parts = [Relation::Obj, Relation::Obl, Relation::Advmod, Relation::Compound, Relation::Advcl, Relation::Xcomp];
    let mut sentence = cut_out(&tokens, verb, |child| child > verb && is(&tokens, child, verb, &parts));
    if random.u8(..5) > 0 {
        let head = sentence.iter().position(|token| token.head.is_none()).map(|root| root as u32);
        let stop =
            Token::new(profile.punctuation[0], &Span { bytes: 0..profile.punctuation[0].len(), kind: WordKind::Mark });
        sentence.push(Token { head, relation: Relation::Punct, ..stop });
    }
    (sentence.len() <= 16).then_some(sentence)
}

/// The tree of `root` with those of its children that are wanted.
fn cut_out(tokens: &[Token], root: usize, wanted: impl Fn(usize) -> bool) -> Vec<Token> {
    let kept: Vec<usize> = (0..tokens.len()).filter(|&at| at == root || ancestors(tokens, at).any(&wanted)).collect();
    let renumber = |&at: &usize| Token {
        head: tokens[at].head().and_then(|head| kept.binary_search(&head).ok()).map(|head| head as u32),
        relation: if at == root { Relation::Root } else { tokens[at].relation },
        ..tokens[at].clone()
    };
    kept.iter().map(renumber).collect()
}
