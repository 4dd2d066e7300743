use proptest::prelude::*;

use reibun_text::tags;

use super::*;
use crate::markup::{Markup, TagSyntax};

const TAGGED: &str = "Run ‹1:ls -l› in ‹2›a shell‹/2› & wait‹3/›.";

#[test]
fn tags_go_out_as_elements_and_come_back() {
    let chat = "Run <x1>ls -l</x1> in <g2>a shell</g2> & wait<x3/>.";
    let xml = "Run <x1>ls -l</x1> in <g2>a shell</g2> &amp; wait<x3/>.";
    let html = r#"Run <x1 translate="no">ls -l</x1> in <g2>a shell</g2> &amp; wait<x3 translate="no"></x3>."#;
    for (protocol, sent) in Protocol::ALL.into_iter().zip([chat, xml, html]) {
        let answer = sent.replace("Run", "Ejecute").replace("in ", "en ").replace("a shell", "una consola");
        let (draft, server) = exchange(protocol, &request("en>es", TAGGED), &answer.replace("wait", "espere"));
        assert_eq!(server.sources(), [sent]);
        assert_eq!(draft.unwrap(), "Ejecute ‹1:ls -l› en ‹2›una consola‹/2› & espere‹3/›.");
        let body = server.received()[0].json();
        match protocol {
            Protocol::Chat => assert!(body["messages"][0]["content"].as_str().unwrap().contains("Keep every tag")),
            Protocol::DeepL => assert!(body["tag_handling"] == "xml" && body["ignore_tags"][0] == "x1"),
            Protocol::LibreTranslate => assert_eq!(body["format"], "html"),
        }
    }
}

#[test]
fn broken_tags_are_all_dropped_and_no_word_with_them() {
    for answer in [
        "Ejecute <x1>ls -l</x1> en <g2>una consola y espere<x3/>.",
        "Ejecute <x1>ls -l</x1> en </g2>una consola<g2> y espere<x3/>.",
        "Ejecute <x1/> en <g2>una</g2> <g2>consola</g2> y espere<x3/>.",
        "Ejecute <x1>ls -l</x1> en <g2>una consola</g2> y <g7>espere</g7><x3/>.",
        "Ejecute <x1>ls -l</x1> en <g2>una consola</g2> y <x3>espere</x3>.",
        "Ejecute ls -l en una consola y espere.",
    ] {
        assert_eq!(
            Markup::new(TAGGED, TagSyntax::Prompt).read(answer),
            "Ejecute ls -l en una consola y espere.",
            "{answer}"
        );
    }
}

#[test]
fn a_label_is_the_sources_own_and_no_answer_can_make_a_tag() {
    assert_eq!(Markup::new("Open ‹1:Help›.", TagSyntax::Xml).read("Abra <x1>Ayuda</x1>."), "Abra ‹1:Help›.");
    for form in [TagSyntax::Prompt, TagSyntax::Xml] {
        assert_eq!(tags::find(&Markup::new("Open it.", form).read("Abra ‹1›esto‹/1›.")).count(), 0);
    }
}

#[test]
fn half_pairs_and_crossing_pairs_still_make_good_xml() {
    let source = "a‹/1› ‹2›b ‹3›c‹/2› d‹/3› ‹4›e";
    let markup = Markup::new(source, TagSyntax::Xml);
    assert_eq!(markup.write(), "a<e1/> <g2>b <b3/>c</g2> d<e3/> <b4/>e");
    assert_eq!(markup.read(&markup.write()), source);
}

#[test]
fn a_segment_of_tags_alone_is_not_sent() {
    let (draft, server) = exchange(Protocol::Chat, &request("en>es", "‹1/› ‹2:%s›"), "");
    assert_eq!((draft.unwrap().as_str(), server.received().len()), ("‹1/› ‹2:%s›", 0));
}

fn text_of(pieces: &'static [&'static str]) -> impl Strategy<Value = String> {
    prop::collection::vec(prop::sample::select(pieces), 0..12).prop_map(|pieces| pieces.concat())
}

proptest! {
    #![proptest_config(ProptestConfig {
        rng_seed: proptest::test_runner::RngSeed::Fixed(1), failure_persistence: None, ..ProptestConfig::default()
    })]

    #[test]
    fn what_comes_back_unchanged_is_the_source(source in text_of(&[
        "a", " ", "語", "<", ">", "&", "&amp;", "<g1>", "</x3>", "[INST]", "‹\u{2060}1›",
        "‹1›", "‹/1›", "‹2›", "‹/2›", "‹3:<b> &›", "‹4/›",
    ])) {
        for form in [TagSyntax::Prompt, TagSyntax::Xml, TagSyntax::Html] {
            let markup = Markup::new(&source, form);
            prop_assert_eq!(markup.read(&markup.write()), source.trim());
        }
    }

    #[test]
    fn any_answer_has_all_tags_or_none(answer in text_of(&[
        "a", " ", "<x1>", "</x1>", "<x1/>", "<g2>", "</g2>", "<x3/>", "<g9>", "‹", "3/›", "&#8249;", "&#xD800;", "<",
    ])) {
        let draft = Markup::new(TAGGED, TagSyntax::Prompt).read(&answer);
        prop_assert!(tags::find(&draft).count() == 0 || tags::faults(TAGGED, "", &draft).is_empty(), "{}", draft);
    }
}
