//! Drafts from services, which run on loopback.

use super::{Folder, MEMORY};
use reibun_testing::mock::{Answer, Server};

const SOURCES: &str = "Open the valve.\nClose the lid.\n";
const DRAFTS: &str = "Abra la válvula.\nCierre la tapa.\n";

fn server() -> Server {
    Server::translating(|source| {
        let known = SOURCES.lines().zip(DRAFTS.lines()).find(|(own, _)| *own == source);
        known.map_or("Limpie la bomba.", |(_, draft)| draft).to_owned()
    })
}

fn connected(server: &Server, protocol: &str) -> Folder {
    let folder = Folder::with_project();
    let model = if protocol == "openai" { "--model small" } else { "" };
    folder.ok(&format!("connect p.reibun --service {protocol} --url {} {model}", server.url()), "");
    folder
}

#[test]
fn each_protocol_gives_drafts_that_are_bought_once() {
    for protocol in ["openai", "deepl", "libretranslate"] {
        let server = server();
        let folder = connected(&server, protocol);
        assert!(server.received().is_empty());
        assert_eq!(folder.ok("translate p.reibun --engine draft", &SOURCES.repeat(2)), DRAFTS.repeat(2));
        folder.ok("translate p.reibun", &format!("{SOURCES}Stop the pump.\n\n12.5\n"));
        folder.ok("translate p.reibun --engine match", "Clean the pump.\n");
        assert_eq!(server.sources(), ["Open the valve.", "Close the lid."]);
        assert_eq!(folder.memory(), MEMORY);
    }
}

#[test]
fn a_chat_model_is_given_the_matches_the_terms_the_line_before_and_the_style_note() {
    let server = server();
    let folder = connected(&server, "openai");
    folder.write("terms.tsv", "pump\telectrobomba\npump\tsurtidor\tforbidden\n");
    folder.ok("import p.reibun terms.tsv --as terms", "");
    folder.ok("style p.reibun Formal.", "");
    assert_eq!(folder.ok("style p.reibun", ""), "Formal.\n");
    folder.ok("translate p.reibun --engine draft", "Open the valve.\nClean the pump.\n");
    let body = server.received().pop().unwrap().json().to_string();
    for part in ["Sustituya la bomba.", "electrobomba", "surtidor", "Open the valve.", "Formal."] {
        assert!(body.contains(part), "{part} is not in {body}");
    }
}

#[test]
fn a_document_asks_for_each_open_source_once() {
    let server = server();
    let folder = connected(&server, "openai");
    folder.write("doc.txt", "Open the valve.\n\nStop the pump.\n\nClose the lid.\n\nOpen the valve.\n");
    for _ in 0..2 {
        folder.ok("translate p.reibun doc.txt -o out.txt --engine draft", "");
    }
    let output = String::from_utf8(folder.read("out.txt")).unwrap();
    assert!(output.ends_with("Cierre la tapa.\n\nAbra la válvula.\n"), "{output}");
    let mut sources = server.sources();
    sources.sort();
    assert_eq!(sources, ["Close the lid.", "Open the valve."]);
}

#[test]
fn replay_and_eval_buy_each_draft_once_and_never_send_the_right_answer() {
    for command in ["replay", "eval"] {
        let server = server();
        let folder = connected(&server, "openai");
        folder.write("job.tsv", "Open the valve.\tAbra la válvula.\nClose the lid.\tCierre la cubierta.\n");
        folder.ok(&format!("{command} p.reibun job.tsv"), "");
        assert_eq!(server.received().len(), 2);

        assert_eq!(folder.ok("replay p.reibun job.tsv --engine draft", ""), DRAFTS);
        let edits = |engine: &str| {
            let scores = folder.json(&format!("eval p.reibun job.tsv --engine {engine} --json"), "");
            scores["bands"]["all"]["edits"].as_f64().unwrap()
        };
        assert!(0.0 < edits("draft") && edits("draft") < edits("match"));
        let mut sources = server.sources();
        sources.sort();
        assert_eq!(sources, ["Close the lid.", "Open the valve."]);
        assert!(server.received().iter().all(|request| !request.json().to_string().contains("cubierta")));
        assert_eq!(folder.memory(), MEMORY);
    }
}

#[test]
fn a_failing_service_gets_one_warning_and_the_examples_go_on() {
    let server = Server::answering(|_| Answer::status(401));
    let (folder, sources) = (connected(&server, "openai"), format!("Replace the motor.\n{SOURCES}"));
    folder.write("doc.txt", &sources);
    let lines = folder.run("translate p.reibun", &sources);
    assert_eq!(server.received().len(), 1);
    let document = folder.run("translate p.reibun doc.txt -o out.txt", "");
    for output in [&lines, &document] {
        assert_eq!((output.code, output.err.matches("warning").count()), (Some(0), 1), "{}", output.err);
    }
    folder.ok("disconnect p.reibun", "");
    assert_eq!(lines.out, folder.ok("translate p.reibun", &sources));
}

#[test]
fn a_useless_answer_is_not_kept_and_the_next_line_is_asked_for() {
    let server = server();
    server.script([Answer::cut_off("Abra la")]);
    let folder = connected(&server, "openai");
    let output = folder.run("translate p.reibun --engine draft", &SOURCES.repeat(2));
    assert_eq!((output.out, output.err.lines().count()), ("Open the valve.\nCierre la tapa.\n".repeat(2), 1));
    assert_eq!(folder.ok("translate p.reibun --engine draft", SOURCES), DRAFTS);
}

#[test]
fn a_copied_unpacked_or_disconnected_project_sends_nothing() {
    let server = server();
    let folder = connected(&server, "openai");
    let path = |name: &str| folder.0.path().join(name);
    let translate = |project: &str| folder.ok(&format!("translate {project} --engine draft"), SOURCES);

    std::fs::create_dir(path("copy")).unwrap();
    for name in ["p.reibun", "p.sqlite"] {
        folder.write(&format!("copy/{name}"), folder.read(name));
        assert!(!String::from_utf8_lossy(&folder.read(name)).contains("127.0.0.1"));
    }
    assert_eq!(translate("copy/p.reibun"), SOURCES);

    // Not even in the place of the connected project that it was packed from.
    folder.ok(&format!("connect copy/p.reibun --service deepl --url {}", server.url()), "");
    folder.ok("pack copy/p.reibun p.reibunpack", "");
    std::fs::remove_dir_all(path("copy")).unwrap();
    folder.ok("unpack p.reibunpack copy", "");
    assert_eq!(translate("copy/p.reibun"), SOURCES);

    assert!(folder.ok("disconnect p.reibun", "").contains("127.0.0.1"));
    assert_eq!(translate("p.reibun"), SOURCES);
    assert!(server.received().is_empty());
}

#[test]
fn a_wrong_service_or_address_is_refused() {
    let folder = Folder::with_project();
    folder.fails("connect p.reibun --service babel --url nowhere", 2, &["openai"]);
    folder.fails("connect p.reibun --service deepl --url ftp://nowhere.invalid", 1, &["http"]);
    assert_eq!(folder.ok("disconnect p.reibun", ""), "The project was not connected.\n");
}
