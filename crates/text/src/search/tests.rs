use proptest::prelude::*;

use super::*;
use crate::tags;

const PLAIN: Options = Options { match_case: false, whole_words: false, is_pattern: false };
const EXACT: Options = Options { match_case: true, ..PLAIN };
const WORDS: Options = Options { whole_words: true, ..PLAIN };
const PATTERN: Options = Options { is_pattern: true, ..PLAIN };
const ALL: Range<usize> = 0..usize::MAX;

fn search(text: &str, options: Options) -> Search {
    Search::new(text, options).unwrap().unwrap()
}

fn found<'a>(text: &'a str, wanted: &str, options: Options) -> Vec<&'a str> {
    search(wanted, options).find(text).into_iter().map(|hit| &text[hit.bytes]).collect()
}

fn replaced(text: &str, [old, new]: [&str; 2], options: Options) -> String {
    search(old, options).replace(text, new, ALL).text
}

#[test]
fn a_hit_may_span_tags_and_is_never_a_tags_number() {
    assert_eq!(found("Press ‹1›Start‹/1› 1 time", "press start", PLAIN), ["Press ‹1›Start"]);
    assert_eq!(found("Press ‹1›Start‹/1› 1 time", "1", PLAIN), ["1"]);
    assert_eq!(found("Run ‹1:ls -l›.", "ls", PLAIN), ["‹1:ls -l›"]);
    assert_eq!(found(&tags::escape("Taste ‹1›"), "‹1›", PLAIN).len(), 1);
}

#[test]
fn tags_stay_with_their_words() {
    for (text, change, expected) in [
        ("the ‹1›red‹/1› key", ["the red key", "a green key"], "a ‹1›green‹/1› key"),
        ("press ‹1›Start‹/1› now", ["press Start now", "then hit Start"], "then hit ‹1›Start‹/1›"),
        ("a ‹1›pump‹/1›.", ["pump", "heat pump"], "a ‹1›heat pump‹/1›."),
        ("‹1›p‹/1›ump", ["pump", "motor"], "‹1›motor‹/1›"),
        ("a ‹1›b‹/1› c", ["a b c", ""], "‹1›‹/1›"),
        ("‹1:%d› files", ["%d files", "files: %d"], "files: ‹1:%d›"),
    ] {
        assert_eq!(replaced(text, change, PLAIN), expected);
    }
}

#[test]
fn what_a_tag_stands_for_is_not_replaced() {
    let result = search("ls", PLAIN).replace("‹1:ls -l›, ‹2:ls› or ls", "dir", ALL);
    assert_eq!((result.text.as_str(), result.protected), ("‹1:ls -l›, ‹2:ls› or dir", 2));
}

#[test]
fn capitals_are_handed_on_unless_case_matters() {
    assert_eq!(replaced("Bomba, bomba, BOMBA", ["bomba", "émbolo"], PLAIN), "Émbolo, émbolo, ÉMBOLO");
    assert_eq!(replaced("¿Cuál?", ["¿cuál", "¿qué"], PLAIN), "¿Qué?");
    assert_eq!(replaced("Bomba, bomba", ["Bomba", "motor"], EXACT), "motor, bomba");
    assert_eq!(replaced("Windows", ["windows", "macOS"], PLAIN), "macOS");
    assert_eq!(replaced("the Internet", ["Internet", "internet"], PLAIN), "the internet");
    assert_eq!(replaced("a USB", ["USB", "cable"], PLAIN), "a cable");
}

#[test]
fn whole_words_end_where_a_reader_sees_them_end() {
    assert_eq!(found("pumps ‹1›pump‹/1›s pump‹2/›x pumpé pump", "pump", WORDS), ["pump", "pump"]);
    assert_eq!(found("このpumpとポンプを", "pump|ポンプ", Options { is_pattern: true, ..WORDS }), ["pump", "ポンプ"]);
    assert_eq!(found("pumps", "pump|pumps", Options { is_pattern: true, ..WORDS }), ["pumps"]);
}

#[test]
fn groups_are_filled_in_only_for_a_pattern() {
    assert_eq!(replaced("5 ‹1›kg‹/1›", [r"(\d+) (?<unit>kg)", r"$1x\1 ${unit}$$"], PATTERN), "5x5 ‹1›kg$‹/1›");
    assert_eq!(replaced("a.b", [".", "$1"], PLAIN), "a$1b");
    assert!(search("(a)", PATTERN).check("$2").unwrap_err().to_string().contains("no group 2"));
    assert_eq!(search("a", PLAIN).check("$2"), Ok(()));
}

#[test]
fn a_bad_pattern_is_explained_and_a_nasty_one_ends() {
    let problem = |pattern| Search::new(pattern, PATTERN).err().unwrap().to_string();
    assert_eq!(problem("(a"), "This is no regular expression: unclosed group.");
    assert!(problem(r"((\w{100}){100}){100}").contains("too large"));
    assert!(!search("(a+)+$", PATTERN).is_match(&("a".repeat(5000) + "!")));
    assert!(!search("x*", PATTERN).is_match("añb"));
}

fn tagged() -> impl Strategy<Value = String> {
    let pieces = ["a", "b", "A", "ñ", "語", " ", "1", "‹", "›", "‹\u{2060}", "‹1›", "‹/1›", "‹2/›", "‹3:a b›"];
    prop::collection::vec(prop::sample::select(pieces.to_vec()), 0..14).prop_map(|pieces| pieces.concat())
}

proptest! {
    #![proptest_config(reibun_testing::seeded())]

    #[test]
    fn replacing_keeps_every_tag_in_order(
        text in tagged(), old in r"[abñ .*+|1]{1,4}", new in tagged(), flags in any::<[bool; 3]>(),
    ) {
        let options = Options { match_case: flags[0], whole_words: flags[1], is_pattern: flags[2] };
        let Ok(Some(search)) = Search::new(&old, options) else { return Ok(()) };
        let result = search.replace(&text, &new, ALL);
        let tags_of = |text| tags::find(text).map(|(_, tag)| tag).collect::<Vec<_>>();
        prop_assert_eq!(tags_of(&result.text), tags_of(&text));
        prop_assert!(result.places.iter().all(|place| result.text.get(place.bytes.clone()).is_some()));
        prop_assert!(search.find(&text).iter().all(|hit| text.get(hit.bytes.clone()).is_some()));
    }

    #[test]
    fn the_reader_sees_a_plain_replacement(text in tagged(), old in "[abñ 1]{1,3}", new in "[ab語 ‹1›]{0,4}") {
        let result = search(&old, EXACT).replace(&text, &new, ALL);
        if result.protected == 0 {
            let (before, after) = (PlainText::of(&text), PlainText::of(&result.text));
            prop_assert_eq!(after.seen(), before.seen().replace(&old, &new));
        }
    }
}
