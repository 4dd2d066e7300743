//! The names of the induced dictionary's entries, and switching them off.

use std::sync::Arc;

use reibun_text::records::{Entry, EntryKind};

use super::{Engine, Method};
use crate::linguistics::rule_book::{Knowledge, RuleBook};
use crate::testing::{dictionary, engine, sample_engine};

fn switch_off(engine: &mut Engine, name: &str) {
    Arc::make_mut(&mut engine.lexicon).add(&Entry::new(EntryKind::SwitchedOff, name, ""));
}

fn built(engine: &Engine, source: &str, method: Method) -> Vec<String> {
    let proposals = engine.propose(source, None, method).into_iter().filter(|own| !own.is_recalled());
    proposals.map(|own| own.text.to_lowercase()).collect()
}

fn clicking() -> Engine {
    let pairs = [
        ("Click the button.", "Pulse el botón."),
        ("Click the icon.", "Pulse el icono."),
        ("Open the menu.", "Abra el menú."),
        ("You can click the menu.", "Puede pulsar el menú."),
    ];
    engine("en-es", &pairs, &dictionary("click=pulse,click=pulsar,button=botón,icon=icono,menu=menú,can=puede"))
}

#[test]
fn every_entry_is_named_with_words_of_the_memory() {
    let engine = sample_engine("en-es", &[]);
    let text = include_str!("../../../../samples/en-es/manual-v1.tsv").to_lowercase();
    let words: Vec<&str> = text.split(|c: char| !c.is_alphabetic()).collect();
    let listed = RuleBook::new(&engine).list(Knowledge::Dictionary);
    assert!(listed.len() > 100);
    for name in listed.iter().map(|own| own.name.to_lowercase()) {
        assert!(name.split(|c: char| !c.is_alphabetic()).all(|word| words.contains(&word)), "{name}");
    }
}

#[test]
fn an_entry_is_off_in_every_inflection_and_inside_longer_pieces() {
    let mut engine = sample_engine("en-es", &[]);
    let sources = ["Clean the filter with water now.", "Remove the filters.", "filter"];
    let methods = [Method::Best, Method::Kyoto, Method::Words, Method::Shallow, Method::Tree];
    for source in sources {
        assert!(built(&engine, source, Method::Best)[0].contains("filtro"), "{source}");
    }
    switch_off(&mut engine, "filter = filtro");
    for (source, method) in sources.into_iter().flat_map(|source| methods.map(|method| (source, method))) {
        let texts = built(&engine, source, method);
        assert!(!texts.is_empty() && texts.iter().all(|text| !text.contains("filtro")), "{method:?}: {texts:?}");
    }
}

#[test]
fn a_repair_does_not_keep_it_and_the_dictionary_takes_its_place() {
    let pairs = [("Stop the old pump at once.", "Detenga la bomba vieja enseguida."), ("Stop now.", "Detenga ahora.")];
    let words = dictionary("stop=detenga,pump=bomba,pump=turbina,old=vieja,now=ahora,at once=enseguida");
    let mut engine = engine("en-es", &pairs, &words);
    switch_off(&mut engine, "pump = bomba");
    let texts = built(&engine, "Stop the old pump now.", Method::Best);
    assert!(texts[0].contains("turbina") && texts.iter().all(|text| !text.contains("bomba")), "{texts:?}");
}

/// "click = pul" is the name that earlier versions listed and saved.
#[test]
fn a_spoilt_lemma_is_off_with_the_other_forms_of_its_word() {
    for name in ["click = pulse", "click = pulsar", "click = pul"] {
        let mut engine = clicking();
        assert!(built(&engine, "Click the menu.", Method::Best)[0].starts_with("puls"));
        switch_off(&mut engine, name);
        let texts = built(&engine, "Click the menu.", Method::Best);
        assert!(texts.iter().all(|text| !text.contains("puls")), "{name}: {texts:?}");
        let listed = RuleBook::new(&engine).find("click = pulse").unwrap();
        assert!(listed.is_off && listed.switches.contains(&name.to_owned()), "{name}");
    }
}
