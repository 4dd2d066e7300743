use proptest::prelude::*;

use reibun_language::lexicon::definitions;
use reibun_language::syntax::Analyser;
use reibun_memory::pairs::PairId;
use reibun_testing::language;
use reibun_text::records::{Entry, EntryKind};
use reibun_text::tags;

use super::completion::{Completer, Outlook, first_word};
use super::proposal::{Kind, Origin, Proposal, excerpt};
use super::{Engine, Method};
use crate::linguistics::trees::Trees;
use crate::testing::{dictionary, engine, pair, sample_engine};

fn first(engine: &Engine, source: &str, method: Method) -> Proposal {
    engine.propose(source, None, method).remove(0)
}

#[track_caller]
fn assert_both(engine: &Engine, source: &str, expected: &str) {
    assert_eq!([Method::Best, Method::Kyoto].map(|method| first(engine, source, method).text), [expected; 2]);
}

fn origin_of(proposal: &Proposal, word: &str) -> Option<Origin> {
    proposal.pieces.iter().find(|piece| excerpt(&proposal.text, &piece.target).contains(word)).map(|piece| piece.origin)
}

#[test]
fn three_pairs_are_enough() {
    let pairs = [
        ("Stop the pump", "Detenga la bomba"),
        ("Stop the motor", "Detenga el motor"),
        ("Replace the pump", "Sustituya la bomba"),
    ];
    assert_both(&engine("en-es", &pairs, &[]), "Replace the motor", "Sustituya el motor");
    let pairs = [
        ("ポンプを停止します。", "Stop the pump."),
        ("モーターを停止します。", "Stop the motor."),
        ("ポンプを交換します。", "Replace the pump."),
    ];
    assert_both(&engine("ja-en", &pairs, &[]), "モーターを交換します。", "Replace the motor.");
    assert_both(&engine("en-ja", &pairs.map(|(a, b)| (b, a)), &[]), "Replace the motor.", "モーターを交換します。");
}

#[test]
fn a_piece_is_cut_from_the_end_of_a_long_example() {
    let numbers = (100..190).map(|number| number.to_string()).collect::<Vec<_>>().join(" ");
    let long = (format!("{numbers} and stop the pump"), format!("{numbers} y detenga la bomba"));
    let pairs = [(long.0.as_str(), long.1.as_str()), ("Replace the motor", "Sustituya el motor")];
    let engine = engine("en-es", &pairs, &dictionary("and=y,stop=detenga,pump=bomba"));
    assert_eq!(first(&engine, "Replace the pump", Method::Best).text, "Sustituya la bomba");
}

#[test]
fn examples_join_at_child_and_parent_bonds() {
    let pairs = [
        ("家に入る", "Enter the house"),
        ("交差点で止まる", "Stop at the intersection"),
        ("私のサインを見る", "See my signature"),
        ("信号を見る", "See the light"),
    ];
    let engine = engine(
        "ja-en",
        &pairs,
        &dictionary("家=house,入る=enter,交差点=intersection,止まる=stop,私=my,サイン=signature,見る=see,信号=light"),
    );
    assert_eq!(first(&engine, "交差点に入る", Method::Kyoto).text, "Enter the intersection");
    assert_eq!(first(&engine, "私の家で止まる", Method::Kyoto).text, "Stop at my house");
}

#[test]
fn the_score_is_size_plus_outside_similarity() {
    let proposal = first(&sample_engine("ja-en", &[]), "下かごを水で洗います。", Method::Kyoto);
    assert_eq!(proposal.text, "Wash the lower basket with water.");
    let scores: Vec<_> = proposal
        .pieces
        .iter()
        .filter(|piece| piece.size > 0)
        .map(|piece| (piece.size, piece.outside_similarity > 0.0))
        .collect();
    assert_eq!(scores, [(2, true), (2, true)]);
}

#[test]
fn a_spoken_pronoun_replaces_the_omitted_one() {
    let pairs = [("胃が痛いのです", "I have a stomachache"), ("私は学生です", "I am a student")];
    let engine = engine("ja-en", &pairs, &dictionary("胃=stomachache,痛い=have,私=I,学生=student"));
    assert_both(&engine, "私は胃が痛いのです", "I have a stomachache");
}

#[test]
fn the_language_model_keeps_a_pronoun_that_the_input_omits() {
    let pairs =
        [("これを日本へ送って下さい", "Will you mail this to Japan"), ("これを見て下さい", "Will you check this")];
    let engine = engine("ja-en", &pairs, &dictionary("これ=this,日本=Japan,送る=mail,見る=check"));
    assert_eq!(first(&engine, "日本へ送って下さい", Method::Kyoto).text, "Will you mail this to Japan");
}

#[test]
fn numerals_are_written_as_the_example_writes_them() {
    let words = dictionary("出発=leave,部屋=room,便=flight");
    let pairs = [
        ("2日に出発します", "We leave on the second"),
        ("部屋は124です", "The room is one twenty four"),
        ("124便です", "It is flight one two four"),
    ];
    let engine = engine("ja-en", &pairs, &words);
    assert_both(&engine, "13日に出発します", "We leave on the thirteenth");
    assert_both(&engine, "部屋は３１５です", "The room is three fifteen");
    assert_both(&engine, "九百六便です", "It is flight nine zero six");
    let engine = sample_engine("en-es", &[]);
    assert_both(
        &engine,
        "The length of the power cord is 1,200.5 m.",
        "La longitud del cable de alimentación es de 1.200,5 m.",
    );
    assert_eq!(
        first(&engine, "The length of the drain hose is 1,200.5 m.", Method::Best).text,
        "La longitud de la manguera de desagüe es de 1.200,5 m."
    );
}

#[test]
fn august_never_serves_july() {
    let engine = engine(
        "ja-en",
        &[("8月に出発します", "We leave in August"), ("8月は暑い", "August is hot")],
        &dictionary("出発=leave,暑い=hot"),
    );
    for method in [Method::Best, Method::Kyoto] {
        let text = first(&engine, "7月に出発します", method).text;
        assert!(text.contains('7') && !text.contains("August"), "{text}");
    }
}

#[test]
fn a_paraphrase_finds_its_example() {
    let analyser = Analyser::new(&language("ja"));
    let mut entries = dictionary("旅館=hotel,最寄り=nearest,駅=station,どこ=where");
    entries.extend(
        [("旅館", "ホテル。"), ("最寄り", "一番近いこと。")]
            .iter()
            .flat_map(|(word, text)| definitions::extract(word, text, &analyser)),
    );
    let engine =
        engine("ja-en", &[("旅館の最寄りの駅はどこですか", "Where is the nearest station to the hotel?")], &entries);
    for method in [Method::Best, Method::Kyoto] {
        let proposal = first(&engine, "ホテルに一番近い駅はどこですか", method);
        assert!(proposal.text.starts_with("Where is the nearest station to the hotel"), "{}", proposal.text);
        assert_eq!(origin_of(&proposal, "nearest"), Some(Origin::Synonym));
    }
}

#[test]
fn a_hypernym_stands_in_where_nothing_else_does() {
    let mut entries = definitions::extract("夕食", "夕方にとる食事。", &Analyser::new(&language("ja")));
    assert_eq!(entries, [Entry::new(EntryKind::Hypernym, "夕食", "食事")]);
    entries.extend(dictionary("食事=meal,注文=order"));
    assert_both(
        &engine("ja-en", &[("食事を注文します。", "Order a meal.")], &entries),
        "夕食を注文します。",
        "Order a meal.",
    );
}

#[test]
fn words_that_share_a_translation_stand_in_for_each_other() {
    let pairs = [
        ("Press the red key.", "Pulse la tecla roja."),
        ("Push the pedal.", "Pulse el pedal."),
        ("Press the lever.", "Pulse la palanca."),
    ];
    let proposal = first(&engine("en-es", &pairs, &[]), "Push the red key.", Method::Kyoto);
    assert_eq!(
        (proposal.text.as_str(), origin_of(&proposal, "Pulse")),
        ("Pulse la tecla roja.", Some(Origin::Synonym))
    );
}

#[test]
fn a_term_overrides_the_examples_and_a_dictionary_only_fills_gaps() {
    let mut entries = dictionary("filter=colador,hinge=bisagra");
    entries.push(Entry::new(EntryKind::Term, "tank", "tanque"));
    let engine = sample_engine("en-es", &entries);
    assert_both(&engine, "Rinse the tank with cold water.", "Enjuague el tanque con agua fría.");
    assert_both(&engine, "Empty the tank.", "Vacíe el tanque.");
    assert_both(&engine, "Wash the filter with warm water.", "Lave el filtro con agua tibia.");
    assert_eq!(origin_of(&first(&engine, "Check the hinge.", Method::Best), "bisagra"), Some(Origin::Dictionary));
}

#[test]
fn negation_carries_over_both_ways() {
    let engine = sample_engine("ja-en", &[]);
    assert_eq!(
        first(&engine, "アース線を接続しないでください。", Method::Best).text,
        "Do not connect the ground wire."
    );
    assert_eq!(first(&engine, "本体を分解してください。", Method::Best).text, "Disassemble the unit.");
    assert_eq!(first(&sample_engine("en-es", &[]), "Open the housing.", Method::Best).text, "Abra la carcasa.");
}

#[test]
fn tense_and_number_carry_over() {
    let pairs = [
        ("El motor principal arranca despacio.", "The main motor starts slowly."),
        ("La bomba arrancó.", "The pump started."),
        ("La bomba funciona.", "The pump works."),
        ("Limpie el filtro con agua.", "Clean the filter with water."),
        ("Seque los filtros.", "Dry the filters."),
    ];
    let engine = engine("es-en", &pairs, &[]);
    assert_eq!(
        first(&engine, "El motor principal arrancó despacio.", Method::Best).text,
        "The main motor started slowly."
    );
    assert_eq!(first(&engine, "Limpie los filtros con agua.", Method::Best).text, "Clean the filters with water.");
}

#[test]
fn a_repair_keeps_a_free_translation() {
    let mut engine = sample_engine("en-es", &[]);
    engine
        .add(&[pair(
            900,
            "Leave the grille open for 10 minutes after use.",
            "Tras cada uso, conviene dejar abierta la rejilla unos 10 minutos.",
            false,
        )])
        .unwrap();
    let proposal = first(&engine, "Leave the valve open for 25 minutes after use.", Method::Best);
    assert_eq!(proposal.text, "Tras cada uso, conviene dejar abierta la válvula unos 25 minutos.");
    assert_eq!((proposal.kind, proposal.main_example.unwrap().1), (Kind::Repaired, 80));
}

#[test]
fn unknown_words_are_kept_copied_or_transliterated_and_marked() {
    let engine = sample_engine("ja-en", &[]);
    for method in [Method::Best, Method::Kyoto] {
        assert_eq!(origin_of(&first(&engine, "蝶番を確認します。", method), "蝶番"), Some(Origin::Untranslated));
        assert_eq!(
            origin_of(&first(&engine, "横浜の販売店に連絡してください。", method), "Yokohama"),
            Some(Origin::Transliterated)
        );
        let text = first(&engine, "{0} と https://example.org/a を確認します。", method).text;
        assert!(text.contains("{0}") && text.contains("https://example.org/a"), "{text}");
    }
}

#[test]
fn list_markers_stay_in_front() {
    let engine = sample_engine("ja-en", &[]);
    assert_both(&engine, "12. ノズルを水で洗います。", "12. Wash the nozzle with water.");
    assert_eq!(first(&engine, "・ドアを開けます。", Method::Best).text, "・Open the door.");
}

#[test]
fn a_correction_beats_many_old_examples_at_once_and_can_be_taken_back() {
    let mut engine = sample_engine("ja-en", &[]);
    let source = "ノズルを水で洗います。";
    assert_both(&engine, source, "Wash the nozzle with water.");
    engine.add(&[pair(900, "ノズルを布で拭きます。", "Wipe the spray arm with a cloth.", true)]).unwrap();
    assert_eq!(first(&engine, source, Method::Best).text, "Wash the spray arm with water.");
    engine.remove(PairId(900));
    assert_both(&engine, source, "Wash the nozzle with water.");
}

#[test]
fn proposals_are_ranked_and_really_differ() {
    let proposals =
        sample_engine("ja-en", &[]).propose("運転中はフィルターを取り外さないでください。", None, Method::Best);
    assert!(proposals.is_sorted_by(|a, b| a.confidence >= b.confidence));
    assert!(proposals.iter().any(|proposal| proposal.kind == Kind::Fuzzy));
    let built: Vec<_> = proposals.iter().filter(|proposal| proposal.kind != Kind::Fuzzy).collect();
    assert!(built.iter().skip(1).all(|other| super::edits::kept_share(&other.text, &built[0].text) <= 0.85));
}

#[test]
fn completion_follows_the_typist_away_from_the_proposal() {
    let (engine, source) = (sample_engine("en-es", &[]), "Rinse the drain hose with warm water.");
    let outlook = Outlook::new(&engine, source, &[first(&engine, source, Method::Best).text]);
    let completer = Completer::new(&engine);
    assert_eq!(completer.complete(&outlook, "Enjuague la mang"), "uera de desagüe con agua tibia.");
    assert_eq!(completer.complete(&outlook, "Lave bien la "), "manguera de desagüe con agua tibia.");
    assert_eq!(completer.complete(&outlook, "Nunca lvae la"), " manguera de desagüe con agua tibia.");
    assert!(completer.complete(&outlook, "Enjuague la vál").starts_with("vula"));
    assert_eq!([" de desagüe", "uera de", ", y"].map(first_word), [" de", "uera", ","]);
}

#[test]
fn any_text_is_translated_and_fully_explained() {
    let engine = sample_engine(
        "ja-en",
        &[Entry::new(EntryKind::Term, "排水ホース", "waste hose"), Entry::new(EntryKind::Forbidden, "本体", "unit")],
    );
    let words = "(本体|を|の|排水|ホース|ください|し|ない|で|ます|。|、|「|\"|3|1.5|E1|OK|😀|横浜| |\\PC){1,25}";
    proptest!(reibun_testing::seeded(), |(source in words, method in prop::sample::select(vec![Method::Best, Method::Kyoto]))| {
        for proposal in engine.propose(&source, None, method) {
            prop_assert!((0.0..=1.0).contains(&proposal.confidence));
            let mut unexplained = proposal.text.clone().into_bytes();
            for piece in &proposal.pieces {
                prop_assert!(piece.source.iter().all(|bytes| source.get(bytes.clone()).is_some()));
                piece.target.iter().for_each(|bytes| unexplained[bytes.clone()].fill(b' '));
            }
            prop_assert!(unexplained.trim_ascii().is_empty());
            Trees::of(engine.corpus(), engine.linker(), [&source, &proposal.text]);
        }
    });
}

#[test]
fn tags_are_placed_through_the_links_and_change_no_word() {
    let tagged = |languages: &str, cases: &[(&str, &str)]| {
        let engine = sample_engine(languages, &[]);
        for (source, expected) in cases {
            let [with, without] =
                [*source, &tags::plain(source)].map(|text| engine.propose(text, None, Method::Best).remove(0));
            assert_eq!(
                (with.text.as_str(), &*tags::plain(&with.text).replace('\n', " ")),
                (*expected, without.text.replace('\n', " ").as_str())
            );
            assert!(
                with.pieces.iter().flat_map(|piece| &piece.target).all(|bytes| with.text.get(bytes.clone()).is_some())
            );
        }
    };
    tagged(
        "ja-en",
        &[(
            "‹1›運転中‹/1›は‹2›フィルター‹/2›‹3/›を取り外さないでください。",
            "Do not remove the ‹2›filter‹/2›‹3/› during ‹1›operation‹/1›.",
        )],
    );
    tagged("en-es", &[("Keep the ‹1›receipt‹/1›.‹2/›", "Guarde el ‹1›recibo‹/1›.‹2/›")]);
}

#[test]
fn only_a_japanese_name_is_romanised_and_only_into_latin_letters() {
    let name_in = |languages: &str| first(&engine(languages, &[("ポンプ", "pump")], &[]), "東京", Method::Best).text;
    assert_eq!(["ja-sv", "ja-uk"].map(name_in), ["Tokyo", "東京"]);
}

#[test]
fn linking_letters_join_a_compound_only_in_a_language_that_has_them() {
    let pairs = [("Arbeit", "trabajo"), ("Blatt", "hoja")];
    let origin = |languages| first(&engine(languages, &pairs, &[]), "Arbeitsblatt", Method::Best).pieces[0].origin;
    assert_eq!(origin("de-es"), Origin::Compound);
    assert_ne!(origin("en-es"), Origin::Compound);
}
