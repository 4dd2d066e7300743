//! `pairs`, `replace`, `delete`, and `export` with filters.

use super::*;

const BOLD: &str = r#"Limpie la bom<bpt i="7">&lt;b&gt;</bpt>ba<ept i="7">&lt;/b&gt;</ept> <hi type="x">ya</hi>."#;

/// With four pairs of client.tmx beside the three of memory.tsv.
fn with_client() -> Folder {
    let rows = [
        ("Ana", "20240302", "STOP the  <ph x='1'/>motor.", "Detenga el <ph x='1'/>motor."),
        ("Ana", "20230105", "Stop the pump.", "Pare la bomba."),
        ("Bo", "20240620", "Clean the pump now.", BOLD),
        ("Diana", "20220101", "Pump", "Bomba"),
    ];
    let unit = |(author, day, source, target)| {
        format!(
            r#"<tu changeid="{author}" changedate="{day}T101500Z"><prop type="x-client">Acme</prop>
            <tuv xml:lang="en"><seg>{source}</seg></tuv><tuv xml:lang="es"><seg>{target}</seg></tuv></tu>"#
        )
    };
    let folder = Folder::with_project();
    folder.write("client.tmx", format!("<tmx><body>{}</body></tmx>", rows.map(unit).concat()));
    folder.ok("import p.reibun client.tmx", "");
    folder
}

impl Folder {
    fn pairs(&self, flags: &str) -> Vec<Value> {
        let lines = self.ok(&format!("pairs p.reibun --json {flags}"), "");
        lines.lines().map(|line| serde_json::from_str(line).unwrap()).collect()
    }

    fn numbers(&self, flags: &str) -> Vec<i64> {
        self.pairs(flags).iter().map(|pair| pair["pair"].as_i64().unwrap()).collect()
    }

    fn sorted_memory(&self) -> Vec<String> {
        let mut rows: Vec<_> = self.memory().lines().map(String::from).collect();
        rows.sort();
        rows
    }
}

#[test]
fn filters_choose_what_is_listed_and_exported() {
    let folder = with_client();
    assert_eq!(folder.numbers(""), [7, 6, 5, 4, 3, 2, 1]);
    assert_eq!(folder.numbers("--import memory.tsv"), [3, 2, 1]);
    assert_eq!(folder.numbers("--author ana"), [5, 4]);
    assert_eq!(folder.numbers("--since 2023-01-05 --until 2024-03"), [5, 4]);
    assert_eq!(folder.numbers("--import client.tmx --text bomba --match-case --whole-words"), [6, 5]);
    assert!(folder.numbers("--own").is_empty());
    assert_eq!(
        folder.ok("pairs p.reibun --text ^pump$ --regex", ""),
        "7\t\tPump\tBomba\tclient.tmx\tDiana\t2022-01-01\n"
    );

    folder.ok("export p.reibun part.tsv --until 2023", "");
    assert_eq!(folder.read("part.tsv"), b"Stop the pump.\tPare la bomba.\nPump\tBomba\n");
    folder.fails("export p.reibun x.tsv --import other.tmx", 1, &["no file named other.tmx"]);
    folder.fails("export p.reibun x.tbx --author Bo", 1, &["TBX holds terms"]);
    folder.fails("export p.reibun x.tsv --terms --author Bo", 2, &["--terms"]);
    folder.fails("pairs p.reibun --since yesterday", 2, &["2024-03-31"]);
    folder.fails("pairs p.reibun --text ( --regex", 1, &["no regular expression"]);
}

#[test]
fn deleting_keeps_one_of_each_group_and_can_be_undone() {
    let folder = with_client();
    let before = folder.sorted_memory();
    assert_eq!([folder.numbers("--duplicates"), folder.numbers("--rivals")], [[4, 2], [5, 1]]);
    folder.fails("delete p.reibun", 2, &["required"]);
    folder.fails("delete p.reibun --regex", 2, &["required"]);
    folder.fails("delete p.reibun --author Ana --keep 5", 2, &["--rivals"]);
    folder.fails("delete p.reibun --rivals --keep 7", 1, &["pair 7 is in none"]);
    folder.fails("delete p.reibun 3 99", 1, &["no pair 99"]);
    assert_eq!(folder.ok("delete p.reibun --author Ana --dry-run", ""), "pairs that would be deleted: 2\n");
    assert_eq!(folder.sorted_memory(), before);

    for choice in ["--duplicates", "--rivals --keep 1", "--author Bo", "3"] {
        assert_eq!(folder.ok(&format!("delete p.reibun {choice}"), ""), "pairs deleted: 1\n");
    }
    // A pair that was chosen to stay counts as the newest.
    assert_eq!(folder.numbers(""), [1, 4, 7]);
    (0..4).for_each(|_| drop(folder.ok("undo p.reibun", "")));
    assert_eq!(folder.sorted_memory(), before);
}

#[test]
fn a_replaced_import_keeps_its_codes_and_details_and_stays_unconfirmed() {
    let folder = with_client();
    let before = folder.sorted_memory();
    let preview = folder.ok("replace p.reibun bomba turbina --author Diana --dry-run", "");
    assert_eq!((preview.as_str(), folder.sorted_memory()), ("7\tBomba\tTurbina\n", before.clone()));
    folder.fails("replace p.reibun (a) $2 --regex", 1, &["no group 2"]);
    assert!(folder.run("replace p.reibun ^bomba$() $1 --regex", "").err.contains("1 pairs stay"));

    assert_eq!(folder.ok("replace p.reibun bomba turbina --import client.tmx", ""), "hits replaced: 3; pairs: 3\n");
    assert_eq!(folder.numbers("--text bomba"), [3, 1]);
    let pair = &folder.pairs("--author Bo")[0];
    assert_eq!(json!([pair["memory"], pair["date"], pair["confirmed"]]), json!(["client.tmx", "2024-06-20", false]));
    folder.ok("export p.reibun bo.tmx --author Bo", "");
    let tmx = String::from_utf8(folder.read("bo.tmx")).unwrap();
    for kept in ["Acme", r#"changeid="Bo""#, r#"<bpt i="7">&lt;b&gt;</bpt>turbina<ept"#, r#"<hi type="x">ya</hi>"#] {
        assert!(tmx.contains(kept), "{kept} is not in {tmx}");
    }
    assert_eq!(folder.json("match p.reibun", "Pump\n")["matches"][0]["target"], "Turbina");
    assert!(folder.ok("undo p.reibun", "").contains("Replace “bomba” with “turbina”"));
    assert_eq!(folder.sorted_memory(), before);
}

#[test]
fn pairs_that_take_each_others_text_or_become_one_all_come_back() {
    let folder = Folder::new();
    folder.write("memory.tsv", "x\tb\nx\tbb\ny\tcb\ny\tcbb\n");
    folder.ok("new p.reibun --from en --to es", "");
    folder.ok("import p.reibun memory.tsv", "");
    let before = folder.sorted_memory();
    folder.ok("replace p.reibun b bb --text x", "");
    assert_eq!(folder.sorted_memory(), ["x\tbb", "x\tbbbb", "y\tcb", "y\tcbb"]);
    folder.ok("replace p.reibun cbb cb", "");
    folder.ok("replace p.reibun y z --in-source", "");
    assert_eq!(folder.sorted_memory(), ["x\tbb", "x\tbbbb", "z\tcb"]);
    (0..3).for_each(|_| drop(folder.ok("undo p.reibun", "")));
    assert_eq!(folder.sorted_memory(), before);
}

#[test]
fn two_who_keep_different_rivals_lose_neither() {
    let folder = Folder::new();
    folder.write("rivals.tsv", "Save it.\tGuárdelo.\nSave it.\tGuárdalo.\n");
    folder.ok("new p.reibun --from en --to es", "");
    folder.ok("import p.reibun rivals.tsv", "");
    folder.ok("pack p.reibun p.reibunpack", "");
    folder.ok("unpack p.reibunpack theirs", "");
    folder.ok("delete p.reibun --rivals --keep 1", "");
    folder.ok("delete theirs/p.reibun --rivals --keep 2", "");
    folder.ok("merge p.reibun theirs/p.reibun", "");
    assert_eq!(folder.memory().lines().count(), 2);
}
