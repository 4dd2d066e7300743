//! The translations here are model-written.

use std::sync::Arc;

use reibun_memory::pairs::{Pair, PairId};

use crate::testing::engine;
use crate::translate::proposal::{Concern, Proposal, excerpt};
use crate::translate::{Engine, Method};

fn best(engine: &Engine, source: &str) -> Proposal {
    engine.propose(source, None, Method::Best).remove(0)
}

#[test]
fn a_particle_stays_outside_and_an_ending_inside() {
    let pairs = [("Press Save.", "저장을 누릅니다."), ("Save", "저장")];
    assert_eq!(best(&engine("en-ko", &pairs, &[]), "Press ‹1›Save‹/1›.").text, "‹1›저장‹/1›을 누릅니다.");
    let pairs = [
        ("Open the door.", "ドアを開けます。"),
        ("Close the door.", "ドアを閉めます。"),
        ("Open the lid.", "ふたを開けます。"),
    ];
    assert_eq!(best(&engine("en-ja", &pairs, &[]), "‹1›Open‹/1› the door.").text, "ドアを‹1›開けます‹/1›。");
}

#[test]
fn a_compound_is_cut_where_the_tags_end() {
    let pairs = [
        ("Close the Download dialog.", "ダウンロードダイアログを閉じます。"),
        ("Close the dialog.", "ダイアログを閉じます。"),
        ("Open the dialog.", "ダイアログを開きます。"),
        ("Dialog", "ダイアログ"),
    ];
    let placed = best(&engine("en-ja", &pairs, &[]), "Close the ‹1›Download‹/1› dialog.");
    assert_eq!(placed.text, "‹1›ダウンロード‹/1›ダイアログを閉じます。");
}

#[test]
fn a_doubtful_place_is_marked_until_the_same_words_have_been_tagged() {
    let (source, mut engine) =
        ("Hold ‹1›Fast Dry‹/1› down.", engine("en-zh", &[("Hold Fast Dry down.", "一直按住快速烘干。")], &[]));
    let flags = best(&engine, source).flags;
    assert_eq!(
        flags.iter().map(|own| (own.concern(), excerpt(source, &own.source))).collect::<Vec<_>>(),
        [(Concern::Tag, "Fast Dry".into())]
    );

    let tagged = Some(Box::new(["Use ‹1›Fast Dry‹/1›.".into(), "使用‹1›快速烘干‹/1›。".into()]));
    let pair = Pair {
        id: PairId(9),
        source: "Use Fast Dry.".into(),
        target: "使用快速烘干。".into(),
        tagged,
        ..Pair::default()
    };
    engine.add(&[Arc::new(pair)]).unwrap();
    let placed = best(&engine, source);
    assert_eq!((placed.text.as_str(), placed.flags.len()), ("一直按住‹1›快速烘干‹/1›。", 0));
}
