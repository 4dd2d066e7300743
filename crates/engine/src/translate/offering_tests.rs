//! What is offered, what is warned of, and what is listed where nothing is offered.

use reibun_text::records::{Entry, EntryKind};

use super::completion::{Completer, Outlook};
use super::proposal::{Concern, Kind, Origin, Proposal};
use super::{Engine, Method};
use crate::testing::{dictionary, engine, sample_engine};

fn concerns_of_match(engine: &Engine, source: &str) -> Vec<Concern> {
    let proposal = engine.propose(source, None, Method::Match).remove(0);
    assert_eq!(proposal.kind, Kind::Fuzzy);
    proposal.flags.iter().map(|flag| flag.concern()).collect()
}

#[test]
fn a_match_is_warned_of_where_its_negations_or_numbers_differ() {
    let pairs = [
        ("Open the lid of the tank.", "Abra la tapa del depósito."),
        ("Wait. Do not touch the hot motor.", "Espere. No toque el motor caliente."),
        ("Let it cool for 5 minutes first.", "Déjelo enfriar antes 5 minutos."),
        ("Never leave a child alone with it.", "Vigile siempre a los niños."),
    ];
    let engine = engine("en-es", &pairs, &[]);
    for (source, concerns) in [
        ("Do not open the lid of the tank.", &[Concern::Negation][..]),
        ("Wait. Touch the hot motor.", &[Concern::Negation]),
        ("Let it cool for 15 minutes first.", &[Concern::Number]),
        ("Let it cool for some minutes first.", &[Concern::Number]),
        ("Let it dry for 5 minutes first.", &[]),
        ("Never leave a pet alone with it.", &[]),
    ] {
        assert_eq!(concerns_of_match(&engine, source), concerns, "{source}");
    }
}

#[test]
fn a_proposal_that_is_mostly_untranslated_is_neither_offered_nor_continued() {
    let (engine, source) = (sample_engine("en-es", &[]), "Dance elephants Purple quietly");
    let proposals = engine.propose(source, None, Method::Best);
    assert!(!proposals.is_empty() && !proposals.iter().any(Proposal::is_offered));
    let outlook = Outlook::new(&engine, source, &[]);
    assert_eq!(["", "Dance "].map(|typed| Completer::new(&engine).complete(&outlook, typed)), ["", ""]);

    let best = engine.propose("Clean the gasket with water.", None, Method::Best).remove(0);
    assert!(best.is_offered() && best.has_gaps() && !best.is_warned(), "{best:?}");
}

#[test]
fn a_candidate_that_loses_a_negation_is_not_continued() {
    let pairs =
        [("Open the lid.", "Abra la tapa."), ("Close the lid.", "Cierre la tapa."), ("Do not run.", "No corra.")];
    let (engine, source) = (engine("en-es", &pairs, &[]), "Do not open the lid.");
    let grey = Completer::new(&engine).complete(&Outlook::new(&engine, source, &[]), "");
    assert!(grey.to_lowercase().starts_with("no "), "{grey}");
}

#[test]
fn known_phrases_come_from_the_memory_the_terms_and_the_dictionary() {
    let mut entries = dictionary("elephant=elefante");
    entries.push(Entry::new(EntryKind::Term, "purple giraffe", "jirafa morada"));
    let engine = sample_engine("en-es", &entries);
    let known = engine.known_phrases("Water, an elephant and a purple giraffe juggle 3 drain hose zorks in water.");
    let listed: Vec<_> = known.iter().map(|own| (own.source.as_str(), own.target.as_str(), own.origin)).collect();
    let expected = [
        ("Water", "agua", Origin::Example),
        ("elephant", "elefante", Origin::Dictionary),
        ("purple giraffe", "jirafa morada", Origin::Term),
        ("drain hose", "manguera de desagüe", Origin::Example),
    ];
    assert_eq!(listed, expected);
}
