use reibun_language::align::correspondences::NodeAlignment;
use reibun_language::align::{Link, Reason};
use reibun_language::syntax::Analyser;
use reibun_memory::analysis;
use reibun_testing::language;
use reibun_text::vocabulary::Vocabulary;

use crate::linguistics::trees::Trees;
use crate::testing::{dictionary, engine, sample_engine};
use crate::translate::{Engine, Method};

fn links(engine: &Engine, source: &str, target: &str) -> Vec<(String, String, Reason)> {
    let trees = Trees::of(engine.corpus(), engine.linker(), [source, target]);
    let label = |side: usize, node: usize| trees.nodes[side][node].label.clone();
    trees.links.iter().map(|link| (label(0, link.nodes[0]), label(1, link.nodes[1]), link.reason)).collect()
}

#[track_caller]
fn assert_linked(links: &[(String, String, Reason)], expected: &[(&str, &str, Reason)]) {
    for &(source, target, reason) in expected {
        assert!(
            links.contains(&(source.into(), target.into(), reason)),
            "{source} / {target} / {reason:?} in {links:#?}"
        );
    }
}

/// Node links for word links that are given: (source word, target word, whether the link is sure).
fn from_word_links(
    languages: [&str; 2],
    texts: [&str; 2],
    given: &[(&str, usize, bool)],
) -> Vec<(String, String, Reason)> {
    let (analysers, mut vocabulary) = (languages.map(|tag| Analyser::new(&language(tag))), Vocabulary::default());
    let mut pair = analysis::intern(&analysis::parse(texts, &analysers)[0], &mut vocabulary);
    for &(word, target, is_sure) in given {
        for source in (0..pair.source.len()).filter(|&at| &vocabulary[pair.source[at].form] == word) {
            let link = Link::new(source, target, 40, Reason::Dictionary);
            if is_sure { &mut pair.links } else { &mut pair.weak_links }.push(link);
        }
    }
    let alignment = NodeAlignment::new(&pair, analysers.each_ref().map(Analyser::profile), &vocabulary);
    let label = |side: usize, node| alignment.trees[side].label(node, [&pair.source, &pair.target][side], &vocabulary);
    let all = alignment.correspondences.iter().flat_map(|correspondence| &correspondence.links);
    all.map(|link| (label(0, link.nodes[0]), label(1, link.nodes[1]), link.reason)).collect()
}

#[test]
fn word_translations_are_learned_from_the_memory_alone() {
    let found = links(&sample_engine("ja-en", &[]), "下かごを布で拭きます。", "Wipe the lower basket with a cloth.");
    let expected = [("下", "lower"), ("かごを", "the … basket"), ("布で", "with a cloth"), ("拭きます。", "Wipe")];
    assert_linked(&found, &expected.map(|(source, target)| (source, target, Reason::Statistics)));
}

#[test]
fn transliteration_numbers_and_identical_strings_need_no_memory() {
    let found = links(
        &engine("ja-en", &[], &[]),
        "新宿でローズワインを三本とUSBを買った",
        "I bought three bottles of rose wine and a USB in Shinjuku",
    );
    assert_linked(&found, &[("新宿で", "in Shinjuku", Reason::Transliteration), ("三", "three", Reason::Number)]);
    assert!(found.iter().any(|(source, target, reason)| source.contains("USB")
        && target.contains("USB")
        && *reason == Reason::Identical));
    for word in ["rose", "wine"] {
        assert!(
            found.iter().any(|(_, target, reason)| target.contains(word) && *reason == Reason::Transliteration),
            "{found:#?}"
        );
    }
}

#[test]
fn one_node_can_correspond_to_several() {
    let found = links(
        &engine("ja-en", &[], &dictionary("信号=traffic light")),
        "信号は青でした",
        "The traffic light was green",
    );
    assert_linked(&found, &[("信号は", "traffic", Reason::Dictionary), ("信号は", "The … light", Reason::Dictionary)]);
}

#[test]
fn ambiguous_correspondences_are_settled_by_their_neighbours() {
    let given = [("Copy", 0, true), ("old", 3, true), ("new", 7, true), ("file", 2, false), ("file", 6, false)];
    let found = from_word_links(
        ["en", "es"],
        ["Copy the old file into the new file", "Copie el archivo viejo en el archivo nuevo"],
        &given,
    );
    assert_linked(
        &found,
        &[("the … file", "el archivo", Reason::Dictionary), ("into the … file", "en el archivo", Reason::Dictionary)],
    );
    assert_eq!(found.len(), 5);
}

#[test]
fn remaining_nodes_follow_the_three_rules_as_in_figure_1() {
    let texts =
        ["交差点で、突然あの車が飛び出して来たのです。", "The car came at me from the side at the intersection."];
    let found = from_word_links(["ja", "en"], texts, &[("交差点", 10, true), ("車", 1, true)]);
    let reason =
        |side: usize, word: &str| found.iter().find(|link| [&link.0, &link.1][side].contains(word)).map(|link| link.2);
    assert_eq!(reason(1, "came"), Some(Reason::Root));
    assert_eq!(reason(0, "あの"), Some(Reason::NounPhrase));
    assert_eq!([reason(0, "突然"), reason(1, "at me"), reason(1, "from the side")], [Some(Reason::Parent); 3]);
}

#[test]
fn an_omitted_pronoun_takes_the_pronoun_that_has_no_link() {
    let found = from_word_links(["ja", "en"], ["胃が痛いのです", "I have a stomachache"], &[("胃", 3, true)]);
    assert_linked(&found, &[("(私)", "I", Reason::Pronoun)]);
}

#[test]
fn pairs_with_as_many_sentences_are_aligned_one_by_one() {
    let analysers = ["ja", "en"].map(|tag| Analyser::new(&language(tag)));
    assert_eq!(analysis::parse(["開けます。閉めます。", "Open it. Close it."], &analysers).len(), 2);
    assert_eq!(analysis::parse(["開けます。閉めます。", "Open and close it."], &analysers).len(), 1);
}

#[test]
fn with_a_few_pairs_heads_are_linked_to_heads() {
    let pairs = [
        ("Open the drain valve.", "Abra la llave de purga."),
        ("Check the pressure gauge.", "Compruebe el indicador de presión."),
        ("Clean the air inlet.", "Limpie la entrada de aire."),
        ("Close the door.", "Cierre la puerta."),
        ("Empty the water tank.", "Vacíe el depósito de agua."),
    ];
    let found = links(&engine("en-es", &pairs, &[]), pairs[0].0, pairs[0].1);
    assert_linked(&found, &[("drain", "de purga", Reason::Statistics)]);
    let found = links(&engine("en-es", &pairs, &[]), pairs[4].0, pairs[4].1);
    let expected = [("water", "de agua"), ("the … tank", "el depósito")];
    assert_linked(&found, &expected.map(|(source, target)| (source, target, Reason::Statistics)));
}

#[test]
fn a_chinese_word_keeps_the_negation_that_its_source_has_in_it() {
    let pairs = [
        ("Delete incomplete orders.", "删除不完整的订单。"),
        ("Delete orders.", "删除订单。"),
        ("Show complete orders.", "显示完整的订单。"),
        ("Show incomplete files.", "显示不完整的文件。"),
        ("Delete files.", "删除文件。"),
    ];
    let proposed = engine("en-zh", &pairs, &[]).propose("Delete incomplete files.", None, Method::Best).remove(0);
    assert_eq!(proposed.text, "删除不完整的文件。");
}
