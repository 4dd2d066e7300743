//! `export-review` and `import-review`.

use super::*;

const PAGE: &str = "<p>Stop the <b>pump</b>.</p><p>Open the lid.</p><p>Wait.</p>";

fn edit(folder: &Folder, [from, to]: [&str; 2], changes: &[[&str; 2]]) {
    let mut text = String::from_utf8(folder.read(from)).unwrap();
    for [old, new] in changes {
        assert!(text.contains(old), "{old} is not in {text}");
        text = text.replacen(old, new, 1);
    }
    folder.write(to, text);
}

/// A translated page, whose review is `out.xlf`.
fn exported() -> Folder {
    let folder = Folder::with_project();
    folder.write("a.html", PAGE);
    folder.ok("add p.reibun a.html", "");
    folder.ok("export-review p.reibun a.html -o empty.xlf", "");
    let targets = [
        ["</pc>.</source>", "</pc>.</source><target>Pare la <pc id=\"1\">turbina</pc>.</target>"],
        ["lid.</source>", "lid.</source><target>Abra la tapa.</target>"],
        ["Wait.</source>", "Wait.</source><target>Espere.</target>"],
    ];
    edit(&folder, ["empty.xlf", "first.xlf"], &targets);
    folder.ok("import-review p.reibun first.xlf --accept-all", "");
    folder.ok("export-review p.reibun a.html -o out.xlf", "");
    folder
}

/// Each line's segment and standing.
fn standings(folder: &Folder, arguments: &str) -> Vec<String> {
    let lines = folder.ok(&format!("import-review p.reibun {arguments}"), "");
    lines.lines().map(|line| line.split('\t').take(2).collect::<Vec<_>>().join(" ")).collect()
}

#[test]
fn an_accepted_change_corrects_the_memory_and_is_undone() {
    let folder = exported();
    let note = ["<segment", "<notes><note>Our term</note></notes><segment"];
    edit(&folder, ["out.xlf", "back.xlf"], &[["turbina", "turbobomba"], ["tapa", "cubierta"], note]);
    let before = folder.memory();
    assert_eq!(standings(&folder, "back.xlf"), ["1 open", "2 open"]);
    assert_eq!(folder.memory(), before);
    assert_eq!(standings(&folder, "back.xlf --accept-all --reject 2 --notes"), ["1 accepted", "2 open"]);
    let memory = folder.memory();
    assert!(memory.contains("turbobomba") && !memory.contains("turbina") && memory.contains("tapa"), "{memory}");
    folder.ok("undo p.reibun", "");
    let memory = folder.memory();
    assert!(memory.contains("turbina") && !memory.contains("turbobomba"), "{memory}");
    folder.fails("import-review p.reibun back.xlf --accept 3", 1, &["no change to segment 3"]);
}

#[test]
fn later_work_and_tags_are_not_lost_by_accepting_all() {
    let folder = exported();
    edit(&folder, ["out.xlf", "mine.xlf"], &[["tapa", "tapadera"], ["Espere", "Aguarde"]]);
    folder.ok("import-review p.reibun mine.xlf --accept-all", "");
    edit(&folder, ["out.xlf", "back.xlf"], &[["<pc id=\"1\">turbina</pc>", "motobomba"], ["tapa", "cubierta"]]);
    assert_eq!(standings(&folder, "back.xlf --accept-all"), ["1 damaged", "2 conflict"]);
    let told = folder.run("import-review p.reibun back.xlf --accept 1,2", "").err;
    assert!(told.contains("Segment 1 stays a draft") && told.contains("segment 2 is written over"), "{told}");
    let memory = folder.memory();
    assert!(memory.contains("cubierta") && memory.contains("Aguarde") && !memory.contains("motobomba"), "{memory}");
}

#[test]
fn rows_are_found_in_a_new_version_and_retyped_tags_are_tags() {
    let folder = exported();
    let retyped = ["<pc id=\"1\">turbina</pc>", "&lt;1>motobomba&lt;/1>"];
    edit(&folder, ["out.xlf", "back.xlf"], &[retyped, ["tapa", "cubierta"]]);
    folder.write("a.html", "<p>Wait.</p><p>Open the door.</p><p>Stop the <b>pump</b>.</p>");
    assert_eq!(standings(&folder, "back.xlf --accept-all"), ["3 accepted", " unplaced"]);
}

#[test]
fn a_locked_segment_is_told_and_left() {
    let folder = Folder::with_project();
    let unit = r#"<trans-unit id="1"><source>Wait.</source><target>Espere.</target></trans-unit>"#;
    let file = format!(
        r#"<xliff version="1.2"><file source-language="en" target-language="es"><body>{unit}</body></file></xliff>"#
    );
    folder.write("a.xlf", &file);
    folder.ok("add p.reibun a.xlf", "");
    folder.ok("export-review p.reibun a.xlf -o out.xlf", "");
    edit(&folder, ["out.xlf", "back.xlf"], &[["Espere", "Aguarde"]]);
    folder.write("a.xlf", file.replace("id=\"1\"", "id=\"1\" translate=\"no\""));
    assert_eq!(standings(&folder, "back.xlf --accept 1"), ["1 locked"]);
}

#[test]
fn an_untouched_table_has_no_changes_and_other_files_are_refused() {
    let folder = exported();
    folder.ok("export-review p.reibun a.html -o out.docx", "");
    assert_eq!(folder.ok("import-review p.reibun out.docx", ""), "");
    folder.ok("new q.reibun --from en --to fr", "");
    folder.ok("add q.reibun a.html", "");
    folder.fails("import-review q.reibun out.docx", 1, &["another document", "a.html, English to Spanish"]);
    folder.fails("import-review p.reibun a.html", 1, &["DOCX or XLIFF 2"]);
    folder.fails("export-review p.reibun a.html -o out.pdf", 1, &[".docx"]);
    folder.fails("export-review p.reibun memory.tsv -o out.docx", 1, &["memory.tsv"]);
}
