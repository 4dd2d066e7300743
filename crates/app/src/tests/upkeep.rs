//! Filtering the memory, its duplicates and rivals, and replacing in, deleting and exporting what is listed.

use super::*;

/// On the memory's page, with four pairs of client.tmx beside the three of old.tsv.
fn on_page(home: &TempDir) -> Window {
    let rows = [
        ("Ana", "20240302", "STOP the  motor.", "Detenga el motor."),
        ("Ana", "20230105", "Stop the pump.", "Pare la bomba."),
        ("Bo", "20240620", "Clean the pump.", "Limpie la bomba."),
        ("Diana", "20220101", "Pump", "Bomba"),
    ];
    let unit = |(author, day, source, target)| {
        format!(
            r#"<tu changeid="{author}" changedate="{day}T101500Z">
            <tuv xml:lang="en"><seg>{source}</seg></tuv><tuv xml:lang="es"><seg>{target}</seg></tuv></tu>"#
        )
    };
    let path = home.path().join("client.tmx");
    std::fs::write(&path, format!("<tmx><body>{}</body></tmx>", rows.map(unit).concat())).unwrap();
    let mut window = Window::small(home, "es", "a.txt", "Stop the pump.");
    window.drop_files(&[&path]);
    window.press(CTRL_SHIFT, Key::M);
    window
}

fn targets(window: &Window) -> Vec<String> {
    let mut targets: Vec<_> =
        window.project().memory().records().unwrap().into_iter().map(|own| own.unit.target).collect();
    targets.sort();
    targets
}

fn rows(window: &Window) -> usize {
    window.0.query_all_by_label_contains("Edit the pair").count()
}

#[test]
fn filters_add_up_and_what_they_leave_is_exported_and_deleted() {
    let home = home();
    let mut window = on_page(&home);
    let before = targets(&window);
    window.assert_shows("4 pairs · 20");
    window.click("Where the pairs are from");
    window.click("From client.tmx");
    assert_eq!(rows(&window), 4);
    window.fill("Author", "ana");
    assert_eq!(rows(&window), 2);
    window.fill("To the date", "2023-1");
    window.assert_shows("Write a date as");
    assert!(window.0.get_by_label("Delete…").accesskit_node().is_disabled());
    window.fill("To the date", "2023-01");
    assert_eq!(rows(&window), 1);

    let path = home.path().join("part.tsv");
    window.click("Export…");
    window.fill("Path", path.to_str().unwrap());
    window.press(NONE, Key::Enter);
    assert_eq!(std::fs::read_to_string(path).unwrap().trim(), "Stop the pump.\tPare la bomba.");

    window.click("Delete…");
    window.click("Delete 1 pair");
    window.assert_shows("Nothing found");
    window.click("Clear the filters");
    assert_eq!(rows(&window), 6);
    window.click("Undo the last change");
    assert_eq!(targets(&window), before);
}

#[test]
fn one_of_the_duplicates_and_one_of_the_rivals_is_kept() {
    let home = home();
    let mut window = on_page(&home);
    window.click("Duplicates");
    window.assert_shows("2 pairs in 1 group");
    window.click("Keep the first of each…");
    window.click("Delete 1 pair");
    window.assert_shows("No duplicates");

    window.click("Rival translations");
    window.assert_shows("Group 1 · 2 pairs");
    window.click("Keep only Detenga la bomba.");
    window.assert_shows("No rival translations");
    assert_eq!(targets(&window), ["Bomba", "Detenga el motor.", "Detenga la bomba.", "Gracias.", "Limpie la bomba."]);
    assert_eq!(window.workspace().desk.help.proposals.get(0).unwrap().text, "Detenga la bomba.");
}

#[test]
fn a_replacement_is_previewed_keeps_to_the_filter_and_is_undone_at_once() {
    let home = home();
    let mut window = on_page(&home);
    let before = targets(&window);
    window.fill("From the date", "2023");
    window.fill("To the date", "2024");
    window.click("Replace…");
    window.write("bomba");
    window.fill("Replacement", "turbina");
    window.assert_shows("2 hits in 2 pairs, of the 3 listed pairs.");
    window.assert_shows("Pare la turbina.");
    assert_eq!(targets(&window), before);
    window.click("Replace all");
    window.assert_shows("client.tmx\nBo · 2024-06-20");
    let changed: Vec<_> = targets(&window).into_iter().filter(|text| !before.contains(text)).collect();
    assert_eq!(changed, ["Limpie la turbina.", "Pare la turbina."]);
    window.click("Undo the last change");
    assert_eq!(targets(&window), before);
}

#[test]
fn an_import_says_what_it_brought_and_its_filter_goes_with_it() {
    let home = home();
    let mut window = on_page(&home);
    let path = home.path().join("terms.tsv");
    std::fs::write(&path, "pump\tbomba\nvalve\tválvula\n").unwrap();
    let kind = reibun_project::import::ImportKind::Terms;
    window.project().memory_mut().import(&[path], kind, &Default::default(), &Default::default(), || ()).unwrap();
    window.click("Where the pairs are from");
    window.click("From client.tmx");
    window.assert_shows("2 terms · 20");
    window.click("Take back client.tmx");
    window.click("Remove 4 pairs");
    assert_eq!(rows(&window), 3);
}
