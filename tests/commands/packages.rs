//! The packages of Trados and memoQ, and the memories of Trados.

use std::io::{Cursor, Read};

use reibun_testing::zipped_bytes;

use super::*;

fn part(folder: &Folder, archive: &str, name: &str) -> String {
    let (mut archive, mut text) = (zip::ZipArchive::new(Cursor::new(folder.read(archive))).unwrap(), String::new());
    archive.by_name(name).unwrap().read_to_string(&mut text).unwrap();
    text
}

fn xliff(target: &str, source: &str) -> String {
    format!(
        r#"<xliff version="1.2"><file source-language="en-US" target-language="{target}"><body><trans-unit id="1"><source>{source}</source></trans-unit></body></file></xliff>"#
    )
}

/// Writes `old.sdltm`, with a tagged pair and a damaged one.
fn write_memory(folder: &Folder) {
    let segment = |before: &str, inside: &str| {
        let tag = |kind: &str, twin: u8| {
            format!("<Tag><Type>{kind}</Type><Anchor>1</Anchor><AlignmentAnchor>{twin}</AlignmentAnchor></Tag>")
        };
        let [before, inside] = [before, inside].map(|text| format!("<Text><Value>{text}</Value></Text>"));
        format!("<Segment><Elements>{before}{}{inside}{}</Elements></Segment>", tag("Start", 1), tag("End", 0))
    };
    let (source, target) = (segment("Press ", "Start"), segment("Pulse ", "Inicio"));
    let sql = format!(
        "CREATE TABLE translation_memories (id, source_language, target_language);
         INSERT INTO translation_memories VALUES (1, 'en-US', 'es-ES');
         CREATE TABLE translation_units (id, translation_memory_id, source_segment, target_segment,
                                         creation_date, creation_user, change_date, change_user);
         INSERT INTO translation_units VALUES
             (1, 1, '{source}', '{target}', '2020-02-05 08:29:06', 'ana', '2021-03-06 10:00:00', 'luis'),
             (2, 1, '<Segment>', NULL, NULL, NULL, NULL, NULL);"
    );
    rusqlite::Connection::open(folder.0.path().join("old.sdltm")).unwrap().execute_batch(&sql).unwrap();
}

/// With `job.sdlppx`, for Spanish and for two kinds of French.
fn with_package() -> Folder {
    let folder = Folder::with_project();
    write_memory(&folder);
    let each = |pattern: &str| ["fr-CA", "fr-FR", "es-ES"].map(|code| pattern.replace('@', code)).concat();
    let project = format!(
        r#"<PackageProject PackageType="ProjectPackage">{}<ProjectFile Role="Translatable">{}</ProjectFile>{}</PackageProject>"#,
        each(r#"<LanguageDirection SourceLanguageCode="en-US" TargetLanguageCode="@"/>"#),
        each(r#"<LanguageFile Guid="file @" LanguageCode="@"/>"#),
        each(r#"<TaskFile LanguageFileGuid="file @"/>"#),
    );
    let parts: [(&str, &[u8]); 8] = [
        ("job.sdlproj", project.as_bytes()),
        ("fr-CA/a.sdlxliff", &xliff("fr-CA", "Stop the pump.").into_bytes()),
        ("fr-FR/a.sdlxliff", &xliff("fr-FR", "Stop the pump.").into_bytes()),
        ("es-ES/a.sdlxliff", &xliff("es-ES", "Stop the pump.").into_bytes()),
        ("es-ES\\more\\b.sdlxliff", &xliff("es-ES", "Stop the motor.").into_bytes()),
        ("Tm/old.sdltm", &folder.read("old.sdltm")),
        ("Tm/cut.sdltm", b"SQLite"),
        ("../escaped.tmx", b"<tmx/>"),
    ];
    folder.write("job.sdlppx", zipped_bytes(&parts));
    folder
}

#[test]
fn a_trados_package_returns_with_the_projects_language_alone() {
    let folder = with_package();
    folder.ok("translate p.reibun job.sdlppx -o job.sdlrpx", "");
    let returned = |name| part(&folder, "job.sdlrpx", name);
    assert!(returned("es-ES/a.sdlxliff").contains(">Detenga la bomba.</target>"));
    assert!(returned("es-ES\\more\\b.sdlxliff").contains(">Detenga el motor.</target>"));
    assert_eq!(returned("fr-CA/a.sdlxliff"), xliff("fr-CA", "Stop the pump."));
    let project = returned("job.sdlproj");
    assert!(project.contains(r#"PackageType="ReturnPackage""#) && !project.contains("file fr"), "{project}");
    assert_eq!(project.matches("file es-ES").count(), 2);
    folder.ok("translate p.reibun job.sdlppx -o same.sdlppx --engine none", "");
    assert_eq!(folder.read("same.sdlppx"), folder.read("job.sdlppx"));
}

#[test]
fn a_package_brings_its_memories_and_names_its_languages() {
    let folder = with_package();
    folder.fails("new q.reibun --from en --to de job.sdlppx", 1, &["fr-CA, fr-FR, es-ES"]);
    folder.fails("new q.reibun --from en --to fr job.sdlppx", 1, &["must name the region"]);
    let french = folder.run("new q.reibun --from en --to fr-FR job.sdlppx", "");
    assert!(french.code == Some(0) && !french.err.contains("old.sdltm"), "{}", french.err);
    let added = folder.run("add p.reibun job.sdlppx", "");
    assert!(added.code == Some(0) && added.err.contains("Tm/cut.sdltm is left out"), "{}", added.err);
    assert!(folder.memory().contains("Press Start\tPulse Inicio"));
    folder.write("other.sdlppx", zipped_bytes(&[("a.txt", b"a")]));
    folder.fails("add p.reibun other.sdlppx", 1, &["no .sdlproj"]);
}

#[test]
fn a_memoq_export_is_translated_and_its_earlier_versions_stay() {
    let (folder, document) = (Folder::with_project(), xliff("es", "Stop the pump."));
    let names = ["document.mqxliff", "Versions\\0001\\document.mqxliff"];
    folder.write("a.mqxlz", zipped_bytes(&names.map(|name| (name, document.as_bytes()))));
    folder.ok("translate p.reibun a.mqxlz -o b.mqxlz", "");
    assert!(part(&folder, "b.mqxlz", names[0]).contains(">Detenga la bomba.</target>"));
    assert_eq!(part(&folder, "b.mqxlz", names[1]), document);
}

#[test]
fn a_trados_memory_keeps_its_tags_authors_and_dates_and_is_not_changed() {
    let folder = Folder::new();
    write_memory(&folder);
    let before = folder.read("old.sdltm");
    folder.ok("new p.reibun --from es --to en", "");
    assert_eq!(folder.ok("import p.reibun old.sdltm", ""), "1 imported, 0 duplicates, 1 skipped\n");
    folder.ok("export p.reibun out.tmx", "");
    let tmx = String::from_utf8(folder.read("out.tmx")).unwrap();
    for said in [
        r#""es"><seg>Pulse <bpt i="1" x="1"/>Inicio<ept i="1"/>"#,
        r#""en"><seg>Press <bpt i="1" x="1"/>Start<ept i="1"/>"#,
        r#"creationdate="20200205T082906Z" creationid="ana" changedate="20210306T100000Z" changeid="luis""#,
    ] {
        assert!(tmx.contains(said), "{tmx}");
    }
    assert_eq!(folder.read("old.sdltm"), before);
}
