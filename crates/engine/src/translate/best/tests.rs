use reibun_text::vocabulary::Vocabulary;

use super::translate;
use crate::testing::{dictionary, engine, pair};
use crate::translate::Engine;
use crate::translate::query::Query;
use crate::translate::weights::{Feature, Features};

/// The features of the option that translates the input's word `at` as `translation`.
fn features_of(engine: &Engine, source: &str, at: usize, translation: &str) -> Features {
    let mut vocabulary = Vocabulary::over(&engine.vocabulary);
    let mut tokens = engine.analysers[0].tokenize(source);
    engine.analysers[0].annotate(&mut tokens);
    let query = Query::new(engine, &tokens, &mut vocabulary);
    let outcome = translate(&query, &mut vocabulary);
    let mut own = outcome.gathered().iter().filter(|option| option.is_for(at));
    own.find(|option| option.part.target().map(|word| &vocabulary[word.form]).eq([translation])).unwrap().features
}

/// "Key" is "llave" in one example and "tecla" in another.
fn two_senses() -> Engine {
    let pairs = [
        ("Turn the key slowly", "Gire la llave despacio"),
        ("Press any key twice", "Pulse cualquier tecla doblemente"),
    ];
    let words =
        "turn=gire,the=la,key=llave,key=tecla,key=clave,slowly=despacio,press=pulse,any=cualquier,twice=doblemente";
    engine("en-es", &pairs, &dictionary(words))
}

fn votes<const N: usize>(engine: &Engine, translations: [&str; N]) -> [f32; N] {
    translations.map(|word| features_of(engine, "Turn the key", 2, word)[Feature::ForwardInContext])
}

#[test]
fn without_context_a_similar_sentence_has_no_more_votes() {
    let mut engine = two_senses();
    let [similar, other] = votes(&engine, ["llave", "tecla"]);
    assert!(similar > other + 1.0, "{similar} and {other}");
    engine.weights.leave_out_context();
    assert_eq!(votes(&engine, ["llave", "tecla"]), [0.5f32.ln(); 2]);
}

#[test]
fn without_recency_a_confirmed_pair_counts_as_an_imported_one() {
    let with_third = |is_confirmed| {
        let mut engine = two_senses();
        engine.add(&[pair(9, "Press the key slowly", "Pulse la clave despacio", is_confirmed)]).unwrap();
        engine
    };
    let all_features = |engine: &Engine| ["llave", "clave"].map(|word| features_of(engine, "Turn the key", 2, word));
    let (mut confirmed, imported) = (with_third(true), with_third(false));
    assert!(votes(&confirmed, ["clave"]) > votes(&imported, ["clave"]));
    confirmed.weights.leave_out_recency();
    assert_eq!(all_features(&confirmed), all_features(&imported));
}
