use super::*;

#[test]
fn an_import_counts_and_names_what_it_skips() {
    let folder = Folder::with_project();
    folder.write(
        "more.tsv",
        "\u{feff}Stop the pump.\tDetenga la bomba.\r\n\r\nAlone\t\r\n'); DROP TABLE pairs; --\t\"=1\r\n",
    );
    let output = folder.run("import p.reibun more.tsv --json", "");
    assert_eq!(output.out, "{\"imported\":1,\"duplicates\":1,\"skipped\":1}\n");
    assert!(output.err.contains("more.tsv: line 3: skipped: no target"));
    assert_eq!(folder.memory(), format!("{MEMORY}'); DROP TABLE pairs; --\t\"=1\n"));
    folder.ok("export p.reibun all.tsv.gz", "");
    assert_eq!(
        folder.json("import p.reibun all.tsv.gz --json", ""),
        json!({"imported": 0, "duplicates": 4, "skipped": 0})
    );
}

#[test]
fn a_failed_import_changes_nothing() {
    let folder = Folder::with_project();
    folder.write("good.tsv", "One\tUno\n");
    folder.write("latin.tsv", b"Year\tA\xc3\xb1o\nYes\tS\xed\n");
    folder.ok("export p.reibun all.tsv.gz", "");
    folder.write("cut.tsv.gz", &folder.read("all.tsv.gz")[..30]);
    folder.fails("import p.reibun good.tsv latin.tsv", 1, &["latin.tsv: line 2", "UTF-8"]);
    folder.fails("import p.reibun good.tsv cut.tsv.gz", 1, &["cut.tsv.gz", "cut short"]);
    folder.fails("import p.reibun good.tsv missing.tsv", 1, &["missing.tsv"]);
    assert_eq!(folder.memory(), MEMORY);
}

#[test]
fn translate_answers_each_line_with_one_line() {
    let folder = Folder::with_project();
    let input = format!("Replace the motor.\n\n😀👍🏽\n{}\n  \nStop the pump.", "stop the pump ".repeat(1700));
    for engine in ["best", "kyoto", "match"] {
        let output = folder.ok(&format!("translate p.reibun --engine {engine}"), &input);
        let lines: Vec<&str> = output.lines().collect();
        assert_eq!((lines.len(), lines[1], lines[5]), (6, "", "Detenga la bomba."));
        if engine != "match" {
            assert_eq!((lines[0], lines[2], lines[3].matches("bomba").count()), ("Sustituya el motor.", "😀👍🏽", 1700));
        }
    }
}

#[test]
fn proposals_and_matches_come_as_json() {
    let folder = Folder::with_project();
    let best = &folder.json("translate p.reibun --json", "Replace the motor.")["proposals"][0];
    assert_eq!((&best["text"], &best["match"]), (&json!("Sustituya el motor."), &json!(75)));
    assert!(
        best["pieces"]
            .as_array()
            .unwrap()
            .iter()
            .all(|piece| piece["example"]["source"].is_string() && piece["score"].is_number())
    );
    let expected = json!({"matches": [{"source": "Stop the motor.", "target": "Detenga el motor.", "score": 100}]});
    assert_eq!(folder.json("match p.reibun --top 1", "Stop the motor."), expected);
    assert_eq!(folder.json("match p.reibun --min 80", "Replace the motor."), json!({"matches": []}));
}

#[test]
fn a_document_keeps_its_layout_and_encoding() {
    let folder = Folder::with_project();
    let utf16 = |text: &str| text.encode_utf16().flat_map(u16::to_le_bytes).collect::<Vec<u8>>();
    folder.write("doc.txt", utf16("\u{feff}  Stop the pump.  Replace the motor.\r\n\r\n\tStop the motor."));
    folder.ok("translate p.reibun doc.txt -o es.txt", "");
    assert_eq!(
        folder.read("es.txt"),
        utf16("\u{feff}  Detenga la bomba.  Sustituya el motor.\r\n\r\n\tDetenga el motor.")
    );
    folder.ok("translate p.reibun doc.txt -o same.txt --engine none", "");
    assert_eq!(folder.read("same.txt"), folder.read("doc.txt"));
    folder.fails("translate p.reibun doc.txt -o ./doc.txt", 1, &["doc.txt", "source document"]);
}

#[test]
fn damaged_missing_and_newer_files_are_named() {
    let folder = Folder::with_project();
    let (project, store) = (String::from_utf8(folder.read("p.reibun")).unwrap(), folder.read("p.sqlite"));
    folder.fails("translate none.reibun", 1, &["none.reibun"]);
    folder.fails("new p.reibun --from en --to es", 1, &["p.reibun", "exists"]);
    folder.fails("new q.reibun --from en_ --to es", 2, &["\"en_\" is not a language tag"]);
    folder.fails("transalte", 2, &["transalte"]);
    for (content, cause) in [
        (project[..40].to_owned(), "damaged"),
        (project.replace("format: 1", "format: 2, more: [1]"), "newer"),
        (project.replace("\"es\"", "\"e\""), "line 4"),
    ] {
        folder.write("q.reibun", content);
        folder.fails("translate q.reibun", 1, &["q.reibun", cause]);
    }
    let mut newer = store.clone();
    newer[63] = 9;
    for (content, cause) in
        [(&newer[..], "newer"), (&store[..5000], "damaged"), (b"", "damaged"), (&[7; 9000], "damaged")]
    {
        folder.write("p.sqlite", content);
        folder.fails("translate p.reibun", 1, &["p.sqlite", cause]);
        assert_eq!(folder.read("p.sqlite"), content);
    }
    std::fs::remove_file(folder.0.path().join("p.sqlite")).unwrap();
    folder.fails("translate p.reibun", 1, &["p.sqlite", "missing"]);
}

#[test]
fn damaged_derived_data_is_derived_again() {
    let folder = Folder::with_project();
    let store = rusqlite::Connection::open(folder.0.path().join("p.sqlite")).unwrap();
    store.execute_batch("UPDATE derived SET data = substr(data, 1, 20) WHERE name = 'engine 1'").unwrap();
    assert_eq!(folder.ok("translate p.reibun", "Replace the motor."), "Sustituya el motor.\n");
}

#[test]
fn replay_learns_as_it_goes_and_leaves_the_store_alone() {
    let folder = Folder::with_project();
    folder.write("job.tsv", "Stop the fan.\tDetenga el ventilador.\nReplace the fan.\tSustituya el ventilador.\n");
    let output = folder.ok("replay p.reibun job.tsv", "");
    assert!(
        output.lines().next().unwrap().contains("fan") && output.ends_with("\nSustituya el ventilador.\n"),
        "{output}"
    );
    let edits = |flags: &str| {
        folder.json(&format!("eval p.reibun job.tsv --json {flags}"), "")["bands"]["all"]["edits"].as_f64().unwrap()
    };
    assert!(edits("--learn") < edits(""));
    assert_eq!(folder.memory(), MEMORY);
}

#[test]
fn each_kind_of_dictionary_and_thesaurus_is_used() {
    let wordnet = "  1 licence\n00000001 06 n 02 motor 0 power_unit 0 000 | a machine\n00000002 06 n 01 turbine 0 001 @ 00000001 n 0000 | a motor\n";
    for (kind, name, content, word, expected) in [
        ("dictionary", "words.tsv", "fan\tventilador\n", "fan", "ventilador"),
        ("dictionary", "free.index", "fan\tA\tZ\n", "fan", "ventilador"),
        ("terms", "terms.tsv", "motor\tpropulsor\n", "motor", "propulsor"),
        ("thesaurus", "data.noun", wordnet, "power unit", "el motor"),
        ("thesaurus", "data.noun", wordnet, "turbine", "el motor"),
        ("thesaurus", "th.dat", "UTF-8\nengine|1\n(noun)|motor|machine (generic term)\n", "engine", "el motor"),
        (
            "thesaurus",
            "synonyms.txt",
            "000001,1,0,1,0,0,0,(),motor,,\n000001,1,0,2,0,0,0,(),engine,,\n",
            "engine",
            "el motor",
        ),
        ("thesaurus", "definitions.tsv", "engine\tA motor.\n", "engine", "el motor"),
    ] {
        let folder = Folder::with_project();
        folder.write("free.dict", "fan /fan/\n1. ventilador\n\n");
        folder.write(name, content);
        let import =
            || folder.json(&format!("import p.reibun {name} --as {kind} --json"), "")["imported"].as_u64().unwrap();
        assert!(import() > 0 && import() == 0, "{name}");
        let output = folder.ok("translate p.reibun", &format!("Replace the {word}."));
        assert!(output.starts_with("Sustituya") && output.contains(expected), "{name}: {output}");
    }
}

#[test]
fn edict_is_read_in_its_own_encoding_and_in_either_direction() {
    let folder = Folder::new();
    folder.write("edict", encoding_rs::EUC_JP.encode("蝶番 [ちょうつがい] /(n) (1) hinge/(P)/\n").0);
    for (languages, source, expected) in [("ja --to en", "蝶番", "Hinge\n"), ("en --to ja", "hinges", "蝶番\n")] {
        let project = format!("{}.reibun", &languages[..2]);
        folder.ok(&format!("new {project} --from {languages}"), "");
        folder.ok(&format!("import {project} edict --as dictionary"), "");
        assert_eq!(folder.ok(&format!("translate {project}"), source), expected);
    }
}

#[test]
fn a_model_that_a_user_trains_parses_and_serves_a_project() {
    let folder = Folder::new();
    let sentence = |verb: &str, noun: &str| {
        format!(
            "1\t{noun}t\t{noun}\tNOUN\t_\tNumber=Plur\t2\tnsubj\t_\t_\n2\t{verb}vat\t{verb}a\tVERB\t_\t_\t0\troot\t_\t_\n\n"
        )
    };
    let treebank: String = ["sano", "puhu", "kysy"]
        .iter()
        .flat_map(|verb| ["koira", "kissa", "talo"].map(|noun| sentence(verb, noun)))
        .collect();
    folder.write("fi.conllu", treebank);
    folder.ok("train --lang fi fi.conllu -o fi.model", "");
    let tree = folder.ok("parse --lang fi --model fi.model", "sikat asuvat");
    assert!(
        tree.ends_with(
            "1\tsikat\tsika\tNOUN\t_\tNumber=Plur\t2\tnsubj\t_\t_\n2\tasuvat\tasua\tVERB\t_\t_\t0\troot\t_\t_\n\n"
        ),
        "{tree}"
    );
    assert!(!folder.run("new p.reibun --from fi --to en --from-model fi.model", "").err.contains("no parser"));
    folder.write("fi.model", &folder.read("fi.model")[..99]);
    folder.fails("translate p.reibun", 1, &["fi.model", "damaged"]);
}

#[test]
fn align_prints_links_over_the_files_own_tokens() {
    let folder = Folder::new();
    folder.write(
        "pairs.tsv",
        "the red car\tel coche rojo\n\nthe car\tel coche\nthe red book\tel libro rojo\nthe book\tel libro\n",
    );
    assert_eq!(
        folder.ok("align --from en --to es --tokenized pairs.tsv", ""),
        "0-0 1-2 2-1\n\n0-0 1-1\n0-0 1-2 2-1\n0-0 1-1\n"
    );
}

#[test]
fn analyze_counts_bands_and_check_reads_the_projects_documents() {
    let folder = Folder::with_project();
    folder.write("doc.txt", "Stop the pump. Stop the motor. Replace the motor. Hello there\nReplace the motor.");
    let expected = "band,segments,words,characters\ncontext,1,3,13\nrepetitions,1,3,16\n100,1,3,12\n95-99,0,0,0\n85-94,0,0,0\n\
                    75-84,1,3,16\n50-74,0,0,0\nnone,1,2,10\ntotal,5,14,67\n";
    assert_eq!(folder.ok("analyze p.reibun doc.txt", ""), expected);
    folder.write("more.txt", "Hello there");
    let weighted = folder.ok("analyze p.reibun doc.txt more.txt --by-document --rate repetitions=30", "");
    assert!(
        weighted.starts_with("band,segments,words,characters,rate,weighted_words,document\ncontext,1,3,13,10,0.30,\n")
    );
    assert!(weighted.ends_with("total,1,2,10,,0.60,more.txt\n"), "{weighted}");
    let report = folder.json("analyze p.reibun doc.txt --json --weighted --by-document", "");
    assert_eq!(report["documents"][0]["total"]["weighted_words"], 6.2);
    assert!(folder.run("analyze p.reibun doc.txt --rate 99=5", "").err.contains("the bands are context,"));
    let unit = |(id, target): (usize, &str)| {
        format!(r#"<trans-unit id="{id}"><source>Replace the motor.</source><target>{target}</target></trans-unit>"#)
    };
    let units = [(1, "Cambie el motor."), (2, "Sustituya el motor.")].map(unit).concat();
    folder.write(
        "a.xlf",
        format!(r#"<xliff version="1.2"><file source-language="en"><body>{units}</body></file></xliff>"#),
    );
    folder.ok("new q.reibun --from en --to es a.xlf", "");
    assert!(folder.ok("check q.reibun", "").starts_with("a.xlf: segment 1: inconsistent: Segment 2 has"));
}

#[test]
#[cfg(target_os = "linux")]
fn with_no_display_it_shows_a_command_that_translates_a_sample() {
    let folder = Folder::new();
    let output = folder.run("", "");
    assert!(output.code == Some(1) && output.err.contains("no display"));
    let paths: Vec<&str> = output.err.split('"').collect();
    let proposals = folder.ok(&format!("translate {} --json", paths[1]), &std::fs::read_to_string(paths[3]).unwrap());
    assert!(["exact", "fuzzy", "composed"].iter().all(|kind| proposals.contains(&format!("\"kind\":\"{kind}\""))));
}

#[test]
fn a_tagged_document_is_translated_and_its_memory_exchanged() {
    let folder = Folder::with_project();
    folder.write("a.html", "<p>Replace the <b>motor</b>. Stop the <code>pump</code>.</p>");
    folder.ok("translate p.reibun a.html -o b.html", "");
    assert_eq!(folder.read("b.html"), b"<p>Sustituya el <b>motor</b>. Detenga la bomba.</p>");
    folder.write("a.po", "msgid \"Stop the pump.\"\nmsgstr \"\"\n\nmsgid \"Replace the motor.\"\nmsgstr \"\"\n\nmsgid \"A\"\nmsgstr \"B\"\n");
    folder.ok("translate p.reibun a.po -o b.po", "");
    assert_eq!(folder.json("import p.reibun b.po --json", ""), json!({"imported": 1, "duplicates": 1, "skipped": 1}));
    folder.ok("export p.reibun all.tmx", "");
    assert_eq!(
        folder.json("import p.reibun all.tmx --json", ""),
        json!({"imported": 0, "duplicates": 4, "skipped": 0})
    );
    folder.ok("new q.reibun --from de --to fr", "");
    folder.fails("import q.reibun all.tmx", 1, &["all.tmx", "en, es"]);
    assert_eq!(folder.json("import q.reibun all.tmx --languages es,en --json", "")["imported"], 4);
}

#[test]
fn a_new_version_marks_what_changed_and_srx_moves_the_cuts() {
    let folder = Folder::with_project();
    folder.write("v1.md", "One. Two; three.\n");
    folder.write("v2.md", "**One.** Four. Two; three.\n");
    folder.ok("add p.reibun v1.md", "");
    assert_eq!(folder.ok("add p.reibun v2.md --replaces v1.md", ""), "1 of 3 segments changed\n");
    folder.write("a.srx", r#"<srx><languagerule languagerulename="a"><rule><beforebreak>[.;]</beforebreak></rule></languagerule><languagemap languagepattern=".*" languagerulename="a"/></srx>"#);
    folder.ok("import p.reibun a.srx", "");
    assert_eq!(folder.json("analyze p.reibun --json", "")["total"]["segments"], 4);
}

#[test]
fn a_poor_proposal_is_printed_but_not_offered() {
    let (folder, source) = (Folder::with_project(), "Purple elephants juggle one pump");
    assert_eq!(folder.ok("translate p.reibun", source).lines().count(), 1);
    let described = folder.json("translate p.reibun --json", source);
    assert_eq!(described["proposals"][0]["offered"], false);
    assert_eq!(described["known"], json!([{"source": "pump", "target": "bomba", "origin": "example"}]));
    assert_eq!(folder.json("translate p.reibun --json", "Replace the motor.")["proposals"][0]["offered"], true);
}

#[test]
fn a_proposal_with_a_warning_is_not_written_into_a_document() {
    let folder = Folder::with_project();
    folder.write("a.txt", "Stop the motor.\n\nDo not stop the pump.\n");
    let output = folder.run("translate p.reibun a.txt -o b.txt --engine match", "");
    assert_eq!(folder.read("b.txt"), b"Detenga el motor.\n\nDo not stop the pump.\n");
    let remark = "segment 2: The source has a negation, and the translation has none. Left untranslated.";
    assert!(output.err.contains(remark), "{}", output.err);
}

#[test]
fn a_document_gets_only_what_the_window_would_offer_unless_a_flag_lowers_the_bar() {
    let (folder, source) = (Folder::with_project(), "Grease every rusty hinge behind the pump.\n");
    folder.write("a.txt", source);
    let output = folder.run("translate p.reibun a.txt -o b.txt", "");
    assert!(folder.read("b.txt") == source.as_bytes() && output.err.contains("segment 1: "), "{}", output.err);
    let output = folder.run("translate p.reibun a.txt -o b.txt --least-confidence 0", "");
    assert!(String::from_utf8(folder.read("b.txt")).unwrap().contains("bomba"), "{}", output.err);
    assert!(output.err.contains("Nothing in the project translates"), "{}", output.err);
}

#[test]
fn an_import_names_a_column_in_another_language_and_a_status_that_it_does_not_know() {
    let folder = Folder::with_project();
    let rows = "The bread rises overnight in a warm kitchen.\tDas Brot geht über Nacht in einer warmen Küche auf.\n\
                We cut the apples and put them on the dough.\tWir schneiden die Äpfel und legen sie dann auf den Teig.\n\
                The cake must cool before it is served.\tDer Kuchen muss abkühlen, bevor er serviert werden kann.\n";
    folder.write("german.tsv", rows);
    assert!(
        folder
            .run("import p.reibun german.tsv --as drafts", "")
            .err
            .contains("column 2 looks like German, not Spanish")
    );

    folder.write("terms.csv", "en,es,Status\npump,bombín,Not recommended\nmotor,máquina,pending\n");
    assert!(folder.run("import p.reibun terms.csv --as terms", "").err.contains("“pending” is not known"));
    assert_eq!(
        folder.ok("translate p.reibun", "Stop the pump.\nStop the motor.\n"),
        "Detenga la bomba.\nDetenga el motor.\n"
    );
}
