use std::sync::Arc;

use reibun_language::lexicon::Lexicon;
use reibun_text::records::{Entry, EntryKind};

use crate::linguistics::rule_book::{Knowledge, RuleBook};
use crate::testing::{engine, sample_engine};
use crate::translate::{Engine, Method};

const NOUNS: [(&str, &str, bool); 8] = [
    ("file", "archivo", false),
    ("text", "texto", false),
    ("object", "objeto", false),
    ("document", "documento", false),
    ("table", "tabla", true),
    ("row", "fila", true),
    ("page", "página", true),
    ("window", "ventana", true),
];

/// Each noun with each adjective, apart from "table", which stands alone.
fn agreeing(entries: &[Entry]) -> Engine {
    let mut pairs = Vec::new();
    for (noun, translation, is_feminine) in NOUNS {
        let (article, ending) = if is_feminine { ("la", "a") } else { ("el", "o") };
        pairs.push((format!("Close the {noun}."), format!("Cierre {article} {translation}.")));
        for (verb, order) in [("Open", "Abra"), ("Delete", "Elimine")].into_iter().filter(|_| noun != "table") {
            for (adjective, stem) in [("selected", "seleccionad"), ("empty", "vací"), ("active", "activ")] {
                pairs.push((
                    format!("{verb} the {adjective} {noun}."),
                    format!("{order} {article} {translation} {stem}{ending}."),
                ));
            }
        }
    }
    engine("en-es", &pairs.iter().map(|(a, b)| (a.as_str(), b.as_str())).collect::<Vec<_>>(), entries)
}

fn text(engine: &Engine, source: &str, method: Method) -> String {
    engine.propose(source, None, method).remove(0).text
}

#[test]
fn rules_reorder_and_agree_where_words_do_not() {
    let mut engine = agreeing(&[]);
    for method in [Method::Shallow, Method::Best] {
        assert_eq!(text(&engine, "Open the empty table.", method), "Abra la tabla vacía.", "{method:?}");
    }
    assert!(text(&engine, "Open the empty table.", Method::Tree).starts_with("Abra la tabla vací"));
    assert!(text(&engine, "Open the empty table.", Method::Words).ends_with(" tabla."));
    let rule = engine.propose("Open the empty table.", None, Method::Shallow)[0]
        .pieces
        .iter()
        .find_map(|piece| piece.rule.clone())
        .unwrap();
    assert!(
        RuleBook::new(&engine)
            .list(Knowledge::Shallow)
            .iter()
            .any(|listed| *listed.name == *rule && !listed.examples.is_empty())
    );

    let mut lexicon = Lexicon::default();
    RuleBook::new(&engine)
        .list(Knowledge::Shallow)
        .iter()
        .for_each(|rule| lexicon.add(&Entry::new(EntryKind::SwitchedOff, &rule.name, "")));
    engine.lexicon = Arc::new(lexicon);
    assert_eq!(
        text(&engine, "Open the empty table.", Method::Shallow),
        text(&engine, "Open the empty table.", Method::Words)
    );
}

#[test]
fn a_swapped_word_is_inflected_and_its_modifiers_agree() {
    let engine = agreeing(&[Entry::new(EntryKind::Term, "folder", "carpeta")]);
    assert_eq!(text(&engine, "Delete the selected folder.", Method::Best), "Elimine la carpeta seleccionada.");
    let plural = engine.propose("Delete the selected tables.", None, Method::Best).remove(0);
    assert_eq!(plural.text, "Elimine las tablas seleccionadas.");
    assert!(
        plural
            .pieces
            .iter()
            .any(|piece| piece.rule.as_deref().is_some_and(|rule| rule.contains("agree with NOUN “tabla”")))
    );
}

#[test]
fn entries_have_directions_values_and_several_words() {
    let entries = RuleBook::new(&sample_engine("en-es", &[])).list(Knowledge::Dictionary);
    let filter = entries.iter().find(|entry| entry.name == "filter = filtro").unwrap();
    assert_eq!(filter.detail, "NOUN <> NOUN, Masc");
    assert!(
        entries.iter().any(|entry| entry.detail.contains(" > "))
            && entries.iter().any(|entry| entry.name.split(' ').count() > 3)
    );
    assert!(
        RuleBook::new(&engine("en-es", &[("Stop.", "Pare.")], &[])).lack_of_pairs().unwrap().contains("there are 1")
    );
}
