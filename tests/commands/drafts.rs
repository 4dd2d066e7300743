//! Machine drafts from files.

use serde_json::json;

use super::{Folder, MEMORY};

const DRAFTS: &str = "Open the valve.\tAbra la válvula.\nClose the lid.\tCierre la tapa.\n";
const SOURCES: &str = "Open the valve.\nClose the lid.\n";

fn untouched(folder: &Folder, sources: &str) -> String {
    folder.ok("translate p.reibun --engine draft", sources)
}

fn with_drafts() -> Folder {
    let folder = Folder::with_project();
    folder.write("drafts.tsv", DRAFTS);
    folder.ok("import p.reibun drafts.tsv --as drafts", "");
    folder
}

fn xliff(units: &str) -> String {
    format!(
        r#"<xliff version="1.2"><file original="a" source-language="en" target-language="es"><body>{units}</body></file></xliff>"#
    )
}

#[test]
fn imported_drafts_are_counted_and_stay_out_of_the_memory() {
    let folder = Folder::with_project();
    folder.write("drafts.tsv", format!("{DRAFTS}Close the lid.\tCierre la tapa.\nWait.\t\n"));
    let import = || folder.json("import p.reibun drafts.tsv --as drafts --json", "");
    assert_eq!(import(), json!({"imported": 2, "duplicates": 1, "skipped": 1}));
    assert_eq!(import(), json!({"imported": 0, "duplicates": 3, "skipped": 1}));
    assert_eq!(
        untouched(&folder, "Open the valve.\n\nWait.\n Close the lid.\n"),
        "Abra la válvula.\n\nWait.\nCierre la tapa.\n"
    );
    assert_eq!(folder.memory(), MEMORY);
    assert_eq!(folder.json("match p.reibun --min 90", "Open the valve.\n"), json!({"matches": []}));
}

#[test]
fn only_a_proposal_from_a_draft_names_its_provider() {
    let folder = with_drafts();
    let drafted = &folder.json("translate p.reibun --engine draft --json", "Open the valve.\n")["proposals"][0];
    assert_eq!((&drafted["kind"], &drafted["provider"]), (&json!("draft"), &json!("drafts.tsv")));
    assert!(drafted["flags"].is_array());
    let exact = &folder.json("translate p.reibun --json", "Stop the pump.\n")["proposals"][0];
    assert_eq!((&exact["flags"], exact.get("provider")), (&json!([]), None));
}

#[test]
fn a_later_import_replaces_a_draft_until_it_is_undone() {
    let folder = with_drafts();
    folder.write(
        "later.tmx",
        r#"<tmx version="1.4"><body><tu><tuv xml:lang="en"><seg>Open the valve.</seg></tuv>
        <tuv xml:lang="es"><seg>Abre la llave.</seg></tuv></tu></body></tmx>"#,
    );
    folder.ok("import p.reibun later.tmx --as drafts", "");
    assert_eq!(untouched(&folder, SOURCES), "Abre la llave.\nCierre la tapa.\n");
    folder.ok("undo p.reibun", "");
    assert_eq!(untouched(&folder, SOURCES), "Abra la válvula.\nCierre la tapa.\n");

    folder.ok("pack p.reibun p.reibunpack", "");
    folder.ok("unpack p.reibunpack other", "");
    assert_eq!(folder.ok("translate other/p.reibun --engine draft", SOURCES), "Abra la válvula.\nCierre la tapa.\n");
}

#[test]
fn a_merge_brings_the_drafts_that_are_lacking() {
    let folder = with_drafts();
    folder.write("theirs.tsv", "Open the valve.\tAbre la llave.\nWait a minute.\tEspere un minuto.\n");
    folder.ok("new q.reibun --from en --to es", "");
    folder.ok("import q.reibun theirs.tsv --as drafts", "");
    folder.ok("merge p.reibun q.reibun", "");
    assert_eq!(untouched(&folder, "Open the valve.\nWait a minute.\n"), "Abra la válvula.\nEspere un minuto.\n");
    folder.ok("undo p.reibun", "");
    assert_eq!(untouched(&folder, "Wait a minute.\n"), "Wait a minute.\n");
}

const JOB: &str = r#"
<trans-unit id="1"><source>Open the valve.</source><target state="translated" state-qualifier="mt-suggestion">Abra la válvula.</target></trans-unit>
<trans-unit id="2"><source>Close the <g id="1">lid</g>.</source>
  <alt-trans match-quality="80" origin="tm"><source>Close the door.</source><target>Cierre la puerta.</target></alt-trans>
  <alt-trans origin="Some-MT"><target xml:lang="fr">Fermez le couvercle.</target></alt-trans>
  <alt-trans origin="Some-MT"><target>Cierre la <g id="1">tapa</g>.</target></alt-trans></trans-unit>
<trans-unit id="3"><source>Wait a minute.</source><target state="needs-review-translation">Un momento.</target></trans-unit>
<trans-unit id="4"><source>Stop the pump.</source><target state-qualifier="leveraged-mt">Para el surtidor.</target></trans-unit>
<trans-unit id="5"><source>Sit down.</source></trans-unit>"#;

#[test]
fn an_xliff_that_is_imported_as_drafts_gives_every_target_and_its_suggestions() {
    let folder = Folder::with_project();
    folder.write("job.xlf", xliff(JOB));
    let counts = folder.json("import p.reibun job.xlf --as drafts --json", "");
    assert_eq!(counts, json!({"imported": 4, "duplicates": 0, "skipped": 1}));
    assert_eq!(untouched(&folder, "Open the valve.\nWait a minute.\n"), "Abra la válvula.\nUn momento.\n");
    assert_eq!(folder.memory(), MEMORY);
}

#[test]
fn a_document_brings_its_machine_translations_and_none_of_them_is_confirmed() {
    let folder = Folder::with_project();
    folder.write("job.xlf", xliff(JOB));
    folder.ok("translate p.reibun job.xlf -o out.xlf --engine draft", "");
    let output = String::from_utf8(folder.read("out.xlf")).unwrap();
    assert!(output.contains(r#"<target state="needs-review-translation">Cierre la <g id="1">tapa</g>.<"#), "{output}");
    assert!(output.contains(r#"state-qualifier="mt-suggestion">Abra la válvula.<"#), "{output}");
    // A person's unapproved text is no draft.
    assert_eq!(untouched(&folder, "Open the valve.\nWait a minute.\n"), "Abra la válvula.\nWait a minute.\n");

    folder.ok("translate p.reibun job.xlf -o out.xlf", "");
    let output = String::from_utf8(folder.read("out.xlf")).unwrap();
    assert!(output.contains(">Detenga la bomba.<") && output.contains(">Un momento.<"), "{output}");
    assert_eq!(folder.memory(), MEMORY);
}

#[test]
fn the_candidates_of_xliff_2_and_the_marks_of_trados_and_memoq_are_read_when_a_document_is_added() {
    let folder = Folder::with_project();
    folder.write(
        "second.xlf",
        r##"<xliff version="2.0" srcLang="en" trgLang="es" xmlns:mtc="urn:oasis:names:tc:xliff:matches:2.0"><file id="f"><unit id="1">
        <mtc:matches>
        <mtc:match ref="#a" type="tm"><source>Open the valve.</source><target>Abre la llave.</target></mtc:match>
        <mtc:match ref="#b" type="mt"><source>Close the lid.</source><target>Cierre la tapa.</target></mtc:match>
        <mtc:match ref="#a" type="mt"><source>Open the valve.</source><target>Abra la válvula.</target></mtc:match>
        </mtc:matches>
        <segment id="a"><source>Open the valve.</source></segment><segment id="b"><source>Close the lid.</source></segment>
        </unit></file></xliff>"##,
    );
    folder.write(
        "tools.xlf",
        xliff(
            r#"<trans-unit id="1" xmlns:sdl="s"><source>Sit down.</source><seg-source><mrk mtype="seg" mid="1">Sit down.</mrk></seg-source>
            <target><mrk mtype="seg" mid="1">Siéntese.</mrk></target><sdl:seg-defs><sdl:seg id="1" conf="Draft" origin="nmt"/></sdl:seg-defs></trans-unit>
            <trans-unit id="2" xmlns:mq="MQXliff" mq:status="MachineTranslated"><source>Stand up.</source><target>Levántese.</target></trans-unit>"#,
        ),
    );
    folder.ok("add p.reibun second.xlf", "");
    folder.ok("add p.reibun tools.xlf", "");
    let drafts = untouched(&folder, &format!("{SOURCES}Sit down.\nStand up.\n"));
    assert_eq!(drafts, "Abra la válvula.\nCierre la tapa.\nSiéntese.\nLevántese.\n");
    assert_eq!(folder.memory(), MEMORY);
}

#[test]
fn replay_prints_the_json_of_translate_with_the_suggestions_that_earlier_rows_taught() {
    let folder = Folder::with_project();
    folder.write("drafts.tsv", "Open the jar.\tAbra el tarro.\nDry the jar.\tSeque el tarro.\n");
    folder.write("job.tsv", "Open the jar.\tAbra el frasco.\nDry the jar.\tSeque el frasco.\n");
    folder.ok("import p.reibun drafts.tsv --as drafts", "");
    let output = folder.ok("replay p.reibun job.tsv --json", "");
    let lines: Vec<serde_json::Value> = output.lines().map(|line| serde_json::from_str(line).unwrap()).collect();
    assert_eq!(lines[0]["proposals"][0]["suggestions"], json!([]));
    let (first, fields) = (&lines[1]["proposals"][0], ["source", "target", "replacement", "origin", "text"]);
    assert_eq!(first["text"], "Seque el tarro.");
    assert_eq!(
        fields.map(|name| &first["suggestions"][0][name]),
        ["jar", "tarro", "frasco", "correction", "Seque el frasco."]
    );
}
