//! Folders of documents.

use super::*;

/// `manual`, with two documents of one name, a catalogue, a picture and a damaged file.
fn with_manual() -> Folder {
    let folder = Folder::with_project();
    for inner in ["manual/pump", "manual/motor/art", "manual/.git"] {
        std::fs::create_dir_all(folder.0.path().join(inner)).unwrap();
    }
    folder.write("manual/pump/index.md", "Stop the pump.\n");
    folder.write("manual/motor/index.md", "Stop the motor.\n");
    folder.write("manual/motor/art/a.png", b"\x89PNG\0");
    folder.write("manual/ui.po", "msgid \"Open\"\nmsgstr \"Abrir\"\n");
    folder.write("manual/broken.docx", "PK");
    folder.write("manual/.git/notes.txt", "Private.");
    folder
}

#[test]
fn a_folder_comes_back_in_its_shape_and_a_bad_file_stops_nothing() {
    let folder = with_manual();
    folder.fails("translate p.reibun manual -o out/es", 1, &["broken.docx", "documents written: 3"]);
    assert_eq!(folder.read("out/es/pump/index.md"), b"Detenga la bomba.\n");
    assert_eq!(folder.read("out/es/motor/index.md"), b"Detenga el motor.\n");
    for copied in ["motor/art/a.png", "broken.docx"] {
        assert_eq!(folder.read(&format!("out/es/{copied}")), folder.read(&format!("manual/{copied}")));
    }
    assert!(!folder.0.path().join("out/es/.git").exists());
    for output in ["manual", "manual/es", ".", "new/../manual/es"] {
        folder.fails(&format!("translate p.reibun manual -o {output}"), 1, &["the source folder"]);
    }
    assert_eq!(folder.read("manual/pump/index.md"), b"Stop the pump.\n");
}

#[test]
fn a_folder_is_one_action_with_the_pairs_that_it_brings() {
    let folder = with_manual();
    let listed = || String::from_utf8(folder.read("p.reibun")).unwrap().matches("path:").count();
    let added = folder.run("add p.reibun manual", "");
    assert!(added.code == Some(0) && added.err.contains("broken.docx"), "{}", added.err);
    assert_eq!((listed(), folder.memory().contains("Abrir")), (3, true));
    assert!(folder.run("add p.reibun manual", "").err.contains("documents added: 0"));
    assert_eq!(folder.ok("undo p.reibun", ""), "Undone: Add 3 documents of the folder “manual”\n");
    assert_eq!((listed(), folder.memory().contains("Abrir")), (0, false));
}

#[test]
fn a_project_of_a_folder_is_packed_and_an_empty_folder_makes_none() {
    let folder = with_manual();
    folder.fails("new q.reibun --from en --to es manual/motor/art", 1, &["holds no document"]);
    folder.ok("new q.reibun --from en --to es manual", "");
    folder.ok("pack q.reibun sent.reibunpack", "");
    folder.ok("unpack sent.reibunpack there", "");
    assert_eq!(folder.ok("analyze there/q.reibun", ""), folder.ok("analyze q.reibun", ""));
}
