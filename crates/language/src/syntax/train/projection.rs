//! Carries a treebank's annotation over to our own words by their character offsets.

use reibun_text::conllu::Sentence;

use crate::syntax::tags::{Relation, Upos};
use crate::syntax::tree::Token;

/// Each token takes after the highest gold word that it overlaps. Where several tokens share a gold
/// word, one stands for it and the others hang on that one.
pub(super) fn project(gold: &Sentence, mut tokens: Vec<Token>) -> Option<Vec<Token>> {
    let above = |word: usize| std::iter::successors(Some(word), |&at| gold.rows[at].head);
    let depths: Vec<usize> = (0..gold.rows.len()).map(|word| above(word).count()).collect();
    let overlaps = |token: &Token, word: usize| {
        token.bytes().start < gold.rows[word].bytes.end && gold.rows[word].bytes.start < token.bytes().end
    };
    let highest =
        |token: &Token| (0..depths.len()).filter(|&word| overlaps(token, word)).min_by_key(|&word| depths[word]);
    let models: Vec<usize> = tokens.iter().map(highest).collect::<Option<_>>()?;
    let holder = |word: usize| {
        let rank = |&at: &usize| (depths[models[at]], tokens[at].upos == Upos::Punct);
        (0..tokens.len()).filter(|&at| overlaps(&tokens[at], word)).min_by_key(rank)
    };
    let holders: Vec<usize> = (0..depths.len()).map(holder).collect::<Option<_>>()?;
    for (at, token) in tokens.iter_mut().enumerate() {
        let row = &gold.rows[models[at]];
        token.head = above(models[at]).map(|word| holders[word]).find(|&holder| holder != at).map(|head| head as u32);
        let is_part = holders[models[at]] != at;
        if is_part && token.upos == Upos::Punct {
            token.relation = Relation::Punct;
            continue;
        }
        token.upos = Upos::named(&row.upos).unwrap_or(Upos::X);
        token.relation = match is_part {
            true if token.upos.is_function() => Relation::Fixed,
            true => Relation::Flat,
            false => Relation::named(&row.deprel).unwrap_or(Relation::Dep),
        };
        let features = row.feats.split('|').filter(|feature| !["_", "Typo=Yes"].contains(feature));
        token.feats = features.collect::<Vec<_>>().join("|").into();
        if token.xpos.is_empty() && token.bytes() == row.bytes {
            token.lemma = row.lemma.as_str().into();
        }
    }
    (tokens.iter().filter(|token| token.head.is_none()).count() == 1).then_some(tokens)
}
