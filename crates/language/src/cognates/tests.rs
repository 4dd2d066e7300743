use super::spelling::Spelling;
use super::{Method, Settings, compare, cordi};

/// Made-up languages in which p, t, k become f, θ, h. Every third pair is unrelated.
fn list() -> Vec<[String; 2]> {
    let mut random = fastrand::Rng::with_seed(1);
    let mut word = || {
        (0..5)
            .map(|at| {
                random.choice(if at % 2 == 0 { "ptkmnlrs" } else { "aeiou" }.chars().collect::<Vec<_>>()).unwrap()
            })
            .collect::<String>()
    };
    let shifted = |word: String| word.replace('p', "f").replace('t', "θ").replace('k', "h");
    (0..150)
        .map(|row| (row, word(), word()))
        .map(|(row, own, other)| [own.clone(), shifted(if row % 3 == 0 { other } else { own })])
        .collect()
}

fn borrowed(list: &[[String; 2]]) -> Vec<[&str; 2]> {
    list.iter().map(|[a, b]| [a.as_str(), b]).collect()
}

#[test]
fn every_method_finds_a_sound_law_and_its_cognates() {
    for method in [Method::A, Method::B, Method::C, Method::D, Method::Best] {
        let comparison = compare(&borrowed(&list()), &Settings { method, ..Settings::default() });
        let top: Vec<String> =
            comparison.correspondences.iter().take(13).map(|found| found.segments.join(":")).collect();
        assert!(["p:f", "t:θ", "k:h"].iter().all(|law| top.iter().any(|found| found == law)), "{method:?}: {top:?}");
        assert!(comparison.ranking()[..100].iter().filter(|&row| row % 3 == 0).count() <= 3, "{method:?}");
    }
}

#[test]
fn links_never_cross_are_averaged_over_ties_and_leave_the_end_free() {
    let links = |a: &str, b: &str, indel| {
        let links = cordi::align([a.len(), b.len()], indel, |i, j| a.as_bytes()[i] == b.as_bytes()[j]);
        links.iter().map(|link| (link.places[0].start, link.places[1].start, link.weight)).collect::<Vec<_>>()
    };
    assert_eq!(links("ab", "ba", 0.15), [(0, 1, 0.5), (1, 0, 0.5)]);
    assert_eq!(links("axxxxxxxxx", "a", 0.15), [(0, 0, 1.0)]);
    assert_eq!((links("xxxxxxxa", "a", 0.15).len(), links("xxxxxxxa", "a", 0.1).len()), (0, 1));
}

#[test]
fn words_are_segmented_as_they_are_written() {
    let segments = |word: &str| compare(&[[word, "a"]], &Settings::default()).pairs[0].segments[0].join(" ");
    assert_eq!(segments("ˈtʃɑ̃ːkʷ"), "tʃ ɑ̃ː kʷ");
    assert_eq!(segments("t ai + n ⁵⁵"), "t ai n");
    assert_eq!(segments("Schiff"), "sch i ff");
    let short = compare(&[["ab", "ab"], ["", "a"]], &Settings { min_length: 3, ..Settings::default() });
    assert!(short.pairs.iter().all(|pair| pair.score == 0.0));
}

#[test]
fn learned_spellings_recognise_a_word_that_shares_few_letters() {
    let list: Vec<_> = list().into_iter().map(|[a, b]| [a, b.replace('θ', "th")]).collect();
    let spelling = Spelling::learn(&borrowed(&list));
    assert!(
        spelling.evidence(["pitak", "fithah"]).unwrap() > 5.0 && spelling.evidence(["pitak", "lumos"]).unwrap() < 0.0
    );
}
