//! Reading other projects' memories and terms.

use super::*;

const OTHER: &str = "Open the valve.\tAbra la válvula.\nClose the valve.\tCierre la válvula.\nClean the valve.\tLimpie la válvula.\n\
                     Stop the pump.\tPare la bomba.\nOpen the lid.\tAbra la tapa.\nCheck the valve.\tCompruebe la válvula.\n";

impl Folder {
    fn other(&self, name: &str, [from, to]: [&str; 2], rows: &str) {
        self.write("rows.tsv", rows);
        self.ok(&format!("new {name}.reibun --from {from} --to {to}"), "");
        self.ok(&format!("import {name}.reibun rows.tsv"), "");
    }

    fn with_attached(flags: &str) -> Self {
        let folder = Self::with_project();
        folder.other("big", ["en", "es"], OTHER);
        folder.ok(&format!("attach p.reibun big.reibun {flags}"), "");
        folder
    }

    fn translated(&self, source: &str) -> String {
        self.ok("translate p.reibun", source).trim().to_owned()
    }
}

#[test]
fn an_attached_memory_fills_the_gaps_and_the_own_wording_wins() {
    let folder = Folder::with_attached("");
    assert_eq!(folder.translated("Replace the valve."), "Sustituya la válvula.");
    let best = &folder.json("translate p.reibun --json", "Stop the pump.")["proposals"][0];
    assert_eq!((&best["text"], &best["kind"]), (&json!("Detenga la bomba."), &json!("exact")));

    folder.write("own.tsv", "Replace the valve now.\tSustituya la llave ahora.\nThe valve\tLa llave\n");
    folder.ok("import p.reibun own.tsv", "");
    assert_eq!(folder.translated("Stop the valve."), "Detenga la llave.");
    folder.ok("detach p.reibun big", "");
    assert_eq!(folder.json("match p.reibun --min 90", "Open the lid.")["matches"], json!([]));
}

#[test]
fn a_penalty_reaches_matches_proposals_and_quotes() {
    let folder = Folder::with_attached("--penalty 10");
    assert_eq!(folder.json("match p.reibun", "Open the lid.")["matches"][0]["score"], 90);
    assert_eq!(folder.json("match p.reibun --min 91", "Open the lid.")["matches"], json!([]));
    let best = &folder.json("translate p.reibun --json", "Open the lid.")["proposals"][0];
    assert_eq!([&best["text"], &best["kind"], &best["match"]], [&json!("Abra la tapa."), &json!("fuzzy"), &json!(90)]);
    folder.write("job.txt", "Open the lid.");
    assert!(folder.ok("analyze p.reibun job.txt", "").contains("85-94,1,3,"));
}

#[test]
fn the_order_decides_between_equal_matches() {
    let folder = Folder::with_attached("");
    folder.other("client", ["en", "es"], "Open the lid.\tAbra la cubierta.\n");
    folder.ok("attach p.reibun client.reibun", "");
    assert_eq!(folder.translated("Open the lid."), "Abra la tapa.");
    folder.ok("attach p.reibun client.reibun --position 1 --name Acme", "");
    assert_eq!(folder.translated("Open the lid."), "Abra la cubierta.");
    assert!(folder.ok("attach p.reibun", "").starts_with("Acme\t0\tclient.reibun\tpairs: 1; terms: 0\nbig\t"));
}

#[test]
fn a_memory_and_its_terms_serve_in_the_opposite_direction() {
    let folder = Folder::with_project();
    folder.other("back", ["es", "en"], "Abra la tapa.\tOpen the lid.\n");
    folder.write("terms.tsv", "ventilador\tfan\nmáquina\tmotor\n");
    folder.ok("import back.reibun terms.tsv --as terms", "");
    folder.write("terms.tsv", "motor\tpropulsor\n");
    folder.ok("import p.reibun terms.tsv --as terms", "");
    folder.ok("attach p.reibun back.reibun", "");
    assert_eq!(folder.translated("Open the lid."), "Abra la tapa.");
    assert_eq!(folder.translated("Stop the fan."), "Detenga el ventilador.");
    assert_eq!(folder.translated("Replace the motor."), "Sustituya el propulsor.");
}

#[test]
fn an_attached_memory_is_never_changed_and_never_handed_on() {
    let folder = Folder::with_project();
    folder.other("big", ["en", "es"], OTHER);
    let (before, own) = (folder.read("big.sqlite"), folder.memory());
    folder.ok("attach p.reibun big.reibun", "");
    folder.translated("Replace the valve.");
    folder.fails("export p.reibun big.sqlite", 1, &["choose another name"]);
    assert!(folder.read("big.sqlite") == before && folder.memory() == own);
    folder.ok("pack p.reibun p.reibunpack", "");
    folder.ok("unpack p.reibunpack theirs", "");
    assert!(!String::from_utf8_lossy(&folder.read("theirs/p.sqlite")).contains("válvula"));
    assert_eq!(folder.ok("attach theirs/p.reibun", ""), "");
}

#[test]
fn a_missing_memory_is_named_and_an_unfit_one_refused() {
    let folder = Folder::with_attached("");
    std::fs::remove_file(folder.0.path().join("big.sqlite")).unwrap();
    let output = folder.run("translate p.reibun", "Stop the motor.");
    assert_eq!((output.code, output.out.trim()), (Some(0), "Detenga el motor."));
    assert!(output.err.contains("“big” is left out"), "{}", output.err);
    folder.other("german", ["en", "de"], "Yes\tJa\n");
    folder.fails("attach p.reibun german.reibun", 1, &["from English to German"]);
    folder.fails("attach p.reibun p.reibun", 1, &["own memory"]);
    folder.fails("attach p.reibun memory.tsv", 1, &["import this file"]);
}

#[test]
fn a_memory_of_the_first_format_is_read_and_stays_in_it() {
    let folder = Folder::with_project();
    for name in ["pump.reibun", "pump.sqlite"] {
        folder.write(name, std::fs::read(format!("{}/tests/released/1/{name}", env!("CARGO_MANIFEST_DIR"))).unwrap());
    }
    let before = folder.read("pump.sqlite");
    assert!(!folder.ok("attach p.reibun pump.reibun", "").contains("pairs: 0"));
    assert!(folder.read("pump.sqlite") == before);
}
