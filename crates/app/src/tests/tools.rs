//! The pages for pairing, mining, rules, cognates and review.

use reibun_project::types::inspection::{Knowledge, RuleBook, examples_of};

use super::*;

impl Window {
    /// The stretches of text that the last frame painted with both a tint and an underline.
    fn matched_words(&self) -> Vec<String> {
        let mut stretches = Vec::new();
        for clipped in &self.0.output().shapes {
            if let egui::Shape::Text(shape) = &clipped.shape {
                let job = &shape.galley.job;
                let marked =
                    job.sections.iter().filter(|own| own.format.background.a() > 0 && own.format.underline.width > 0.0);
                stretches.extend(marked.map(|own| job.text[own.byte_range.start.0..own.byte_range.end.0].to_owned()));
            }
        }
        stretches
    }

    fn labels_from(&self, start: &str) -> Vec<String> {
        let labels = self.0.query_all_by_label_contains(start).filter_map(|own| own.accesskit_node().label());
        labels.filter(|label| label.starts_with(start)).collect()
    }
}

#[test]
fn pairing_starts_with_enter_and_asks_for_the_encoding_of_one_file() {
    let home = home();
    let (mut window, [source, target]) = pages::with_old_manual(&home);
    let [english, spanish] = [&source, &target].map(|path| std::fs::read_to_string(path).unwrap());
    std::fs::write(&source, format!("“{english}")).unwrap();
    std::fs::write(&target, spanish.encode_utf16().flat_map(u16::to_le_bytes).collect::<Vec<_>>()).unwrap();
    window.command("pair a document");
    for path in [&source, &target] {
        window.write(path.to_str().unwrap());
        window.press(NONE, Key::Enter);
    }
    window.assert_shows("name its encoding with “Encoding”");
    window.write("utf-16le");
    window.press(NONE, Key::Enter);
    let pairs: Vec<_> = window.project().pairings().saved().unwrap().unwrap().pairs().collect();
    assert!(pairs[0][0].starts_with('“') && pairs.iter().any(|[_, target]| target.contains('ó')));
}

#[test]
fn a_review_shows_whole_sentences_and_leads_through_the_doubtful_pairs() {
    let home = home();
    let (mut window, _) = pages::with_old_manual(&home);
    let long = "A sentence that goes on and on. ".repeat(12);
    let row =
        |at: usize| serde_json::json!({"sides": [[format!("{long}{at}")], ["Una"]], "is_doubtful": at % 400 == 399});
    let rows: Vec<_> = (0..800).map(row).collect();
    let review = serde_json::json!({"id": "1", "rows": rows, "name": "old", "separators": [" ", " "]});
    window.project().pairings_mut().save(&serde_json::from_value(review).unwrap()).unwrap();
    window = window.restart(&home);
    window.command("pair a document");
    window.assert_shows("2 pairs to check.");
    for (key, number) in [(Key::N, 400), (Key::A, 800)] {
        window.press(NONE, key);
        window.settle();
        let row = window.0.get_by_label(&format!("Row {number}")).rect();
        let text = window.0.get_by_label(&format!("{long}{}", number - 1)).rect();
        assert!(
            row.contains_rect(text) && text.height() > 60.0 && row.top() > 100.0 && row.bottom() < 720.0,
            "{row:?}"
        );
    }
    assert!(window.labels_from("Row ").len() < 20);
    window.press(NONE, Key::A);
    window.assert_shows("No pair is left to check.");
    window.press(CTRL, Key::Z);
    window.assert_shows("1 pair to check.");
}

#[test]
fn the_words_that_a_rule_matches_are_marked_in_its_examples() {
    let home = home();
    let mut window = Window::sample(&home, 1);
    window.command("dictionary and rules");
    window.fill("Filter", "filter = filtro");
    assert_eq!(
        window.matched_words().iter().map(|word| word.to_lowercase()).take(2).collect::<Vec<_>>(),
        ["filter", "filtro"]
    );
    window.click("Tree rules");
    window.click("Show the whole list");
    let first = window.matched_words();
    window.press(NONE, Key::ArrowDown);
    assert!(!first.is_empty() && window.matched_words() != first);
    let rights = ["Times it fits", "Times right"].map(|head| window.0.get_by_label(head).rect().right());
    let numbers = window.0.get_all_by(|node| node.value().is_some_and(|text| text.parse::<u32>().is_ok()));
    let edges: Vec<f32> = numbers.map(|number| number.rect().right()).collect();
    assert!(rights.iter().all(|right| edges.iter().filter(|edge| (*edge - right).abs() < 1.5).count() > 10));

    let engine = window.workspace().backend.queues.wait_for(|core| Ok(core.snapshot.engine.clone())).unwrap();
    for kind in [Knowledge::Dictionary, Knowledge::Shallow, Knowledge::Tree] {
        for listed in RuleBook::new(&engine).list(kind) {
            assert!(examples_of(&listed, &engine).iter().all(|own| !own.marked[0].is_empty()), "{}", listed.name);
        }
    }
}

#[test]
fn cognates_start_with_enter_and_leave_out_words_that_stay_the_same() {
    let home = home();
    let (mut window, _) = pages::with_old_manual(&home);
    let memory = home.path().join("old.tsv");
    let rows = [("Open", "Abra"), ("Close", "Cierre"), ("Check", "Revise"), ("Clean", "Limpie")]
        .map(|(verb, verbo)| format!("{verb} the motor.\t{verbo} el motor.\n{verb} the filter.\t{verbo} el filtro.\n"));
    std::fs::write(&memory, rows.concat()).unwrap();
    window.drop_files(&[&memory]);
    window.command("cognates");
    window.press(NONE, Key::Enter);
    window.assert_shows("Words filter and filtro");
    assert_eq!(window.labels_from("Words motor"), [""; 0]);
}

#[test]
fn an_empty_page_leads_to_the_next_step() {
    let home = home();
    let (mut window, [source, target]) = pages::with_old_manual(&home);
    window.command("dictionary and rules");
    window.click("Import a memory…");
    window.assert_shows("Import memory");
    window.click("Cancel");
    window.click("Alignment");
    window.assert_shows("No links to check");
    window.click("Search");
    window.click("Verbs that become nouns");
    window.assert_shows("No pair of the memory fits");
    window.click("Find terms");
    window.click("Find terms in the memory");
    window.click("Look somewhere else…");
    window.drop_files(&[&source, &target]);
    window.press(NONE, Key::Enter);
    assert_eq!(window.matched_words().len(), 2);
}
