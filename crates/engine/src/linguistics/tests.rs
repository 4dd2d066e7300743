use reibun_text::figure::{Anchor, Shape, text_width};

use super::concordance::Concordance;
use super::drawing::{Form, Stage};
use super::explanation::Explanation;
use super::review::doubts;
use super::search::{Pattern, search};
use super::sheets::sheets_of;
use crate::testing::{pair, sample_engine};

#[test]
fn patterns_follow_links_arcs_and_order() {
    let engine = sample_engine("ja-en", &[]);
    let count = |pattern: &str| search(engine.corpus(), &pattern.parse().unwrap(), 10);
    assert_eq!(count("フィルター ~ [tag=NOUN]").counts[0].0, "フィルタ · filter");
    let objects = count("[rel=obj tag!=PRON] ~ [rel=obj|nsubj] < [tag=VERB] ~ []");
    assert!(objects.total > 20 && objects.hits.len() == 10 && objects.hits[0].marked.iter().all(|own| own.len() == 2));
    assert!(count("target: the . filt*").total > 0 && count("target: [lemma=filter] > [word=\"The\"]").total > 0);
    assert!(count("target: [lemma=the link=none]").total > 0);
    for (pattern, fault) in [
        ("[tag=NOUNS]", "character 2: \"NOUNS\" is none of"),
        ("a b", "character 3: one of"),
        ("[rel", "character 2"),
        ("", "character 1"),
    ] {
        assert!(pattern.parse::<Pattern>().err().unwrap().to_string().starts_with(fault));
    }
}

#[test]
fn a_pair_that_is_no_translation_heads_the_queue() {
    let mut engine = sample_engine("en-es", &[]);
    engine
        .add(&[pair(
            900,
            "Clean the air filter with a soft cloth every week.",
            "Si el depósito está lleno, el aparato se detiene.",
            false,
        )])
        .unwrap();
    let doubts = doubts(engine.corpus(), engine.linker(), 50);
    assert!(
        doubts[0].pair.id.0 == 900 && doubts[0].is_no_translation && !doubts[49].is_no_translation,
        "{:?}",
        &doubts[..3]
    );
}

#[test]
fn a_sheet_is_explained_and_nothing_overlaps_at_ninety_words() {
    let engine = sample_engine("en-es", &[]);
    let short = pair(-1, "Clean the air filter.", "Limpie el filtro de aire.", false);
    let explanation = Explanation::of(
        engine.linker(),
        &sheets_of(engine.corpus(), engine.linker(), &short),
        [&short.source, &short.target],
        0,
    )
    .unwrap();
    for example in [["air", "de aire"], ["the air filter", "el filtro de aire"]] {
        assert!(explanation.examples.contains(&example.map(str::to_owned)), "{:?}", explanation.examples);
    }
    let long = pair(
        -1,
        &"if the tank is full, empty it and ".repeat(10),
        &"si el depósito está lleno, vacíelo y ".repeat(11),
        false,
    );
    let sheets = sheets_of(engine.corpus(), engine.linker(), &long);
    let explanation = Explanation::of(engine.linker(), &sheets, [&long.source, &long.target], 0).unwrap();
    let widths = [None, Some(400.0), Some(700.0)];
    for (form, width) in
        [Form::Nodes, Form::Arcs, Form::Matrix].into_iter().flat_map(|form| widths.map(|at| (form, at)))
    {
        let drawing = form.draw(&sheets[0], &explanation, Stage::Parents, width);
        assert_eq!(drawing.spots.len(), form.draw(&sheets[0], &explanation, Stage::Parents, None).spots.len());
        assert!(form == Form::Matrix || width.is_none_or(|width| drawing.figure.size[0] <= width), "{form:?}");
        let extent = |(shape, _): &(Shape, _)| {
            let Shape::Text { at: [x, y], anchor, size, text } = shape else { return None };
            let (width, half) = (text_width(text, *size), size / 2.0);
            Some(match anchor {
                Anchor::Centre => [x - width / 2.0, y - half, x + width / 2.0, y + half],
                Anchor::Right => [x - width, y - half, *x, y + half],
                Anchor::Upright => [x - half, y - width, x + half, *y],
            })
        };
        let texts: Vec<[f32; 4]> = drawing.figure.shapes.iter().filter_map(extent).collect();
        for (at, a) in texts.iter().enumerate() {
            assert!(a[0] >= 0.0 && a[1] >= 0.0 && a[2] <= drawing.figure.size[0] && a[3] <= drawing.figure.size[1]);
            assert!(texts[..at].iter().all(|b| a[2] <= b[0] || b[2] <= a[0] || a[3] <= b[1] || b[3] <= a[1]));
        }
    }
}

#[test]
fn the_concordance_marks_and_counts_translations_on_either_side() {
    let engine = sample_engine("ja-en", &[]);
    let found = Concordance::of(engine.corpus(), "洗剤");
    assert_eq!((found.total, found.translations), (10, vec![("detergent".to_owned(), 10)]));
    assert_eq!(Concordance::of(engine.corpus(), "布").total, 2);
    let hit = &Concordance::of(engine.corpus(), "GASKET").hits[0];
    assert_eq!(&hit.pair.source[hit.marked[0].clone().unwrap()], "パッキン");
    assert_eq!(Concordance::of(engine.corpus(), ".*").total, 0);
}
