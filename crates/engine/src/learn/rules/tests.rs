use rayon::prelude::*;

use reibun_language::lexicon::Glossary;
use reibun_language::syntax::phrases::PhraseTree;

use super::tree::{Kind, TreePair, TreeRules};

/// Table 2 of Varga and Yokoyama.
#[test]
fn a_noun_with_ha_becomes_an_article_and_a_noun() {
    let rows = [
        ("あなた", "(S (CONJ és) (N<2s> ön))"),
        ("これ", "(S (VP (N<:sg> mi) (N<2s> ez)))"),
        ("あれ", "(S (VP (N<:sg> ki) (N<2s> az)))"),
        ("あなた", "(S (VP (N<:sg> ön) (ADJ japán)))"),
        ("夜", "(S (NP (DET a) (N<2s> este)) (V⟨2p⟩ mentem ⟨megy⟩))"),
        ("辞書", "(S (NP (DET a) (N<2s> szótár)) (ADJ új))"),
        ("ハンガリー語", "(S (NP (ADJ magyar) (N<2s> nyelv)) (ADJ új))"),
    ];
    let mut dictionary = Glossary::default();
    let words = "あなた=ön これ=ez あれ=az 夜=este 辞書=szótár ハンガリー語=magyar そして=és 何=mi 誰=ki 日本人=japán 言語=nyelv 行く=megy 新しい=új";
    words
        .split(' ')
        .filter_map(|item| item.split_once('='))
        .for_each(|(word, translation)| dictionary.add(word, translation));
    let trees = rows.map(|(noun, target)| {
        [&format!("(S (PP (N {noun}) (Part は)) (V<2p> 行った<行く>))"), target]
            .map(|text| PhraseTree::read(text).unwrap())
    });
    let rules = TreeRules::learn(TreePair::by_dictionary(trees.into(), &dictionary).into_par_iter());
    let found: Vec<_> = rules
        .all()
        .filter(|(rule, _)| rule.kind == Kind::Lexical)
        .map(|(rule, own)| (rule.name(own), own.describe(), rule.counts(own)))
        .collect();
    assert_eq!(found, [("PP > N + は = NP > DET + N".to_owned(), "“a” <2s>".to_owned(), [7, 2, 2])]);
}

#[test]
fn faulty_brackets_are_named() {
    for (text, fault) in [
        ("(S (N a)", "closing bracket"),
        ("(S (N a)) x", "follows the end"),
        ("(S (N a) b)", "no phrase"),
        ("", "was expected"),
        ("(N a)", "no phrase"),
    ] {
        assert!(PhraseTree::read(text).unwrap_err().to_string().contains(fault), "{text}");
    }
}
