//! What reaches a delivered file, and in which state.

use std::path::PathBuf;
use std::sync::Arc;

use tempfile::TempDir;

use reibun_engine::translate::Method;
use reibun_engine::translate::proposal::{Kind, excerpt};
use reibun_formats::memories::write_memory;
use reibun_formats::options::Choices;
use reibun_memory::pairs::{Doubt, Pair, PairId, Place, usage_of};
use reibun_memory::store::{Changes, Effect, SegmentKey, Work};
use reibun_testing::language;
use reibun_text::progress::Progress;
use reibun_text::records::State;

use crate::testing::engine;

use super::Document;
use crate::Project;
use crate::editing::History;
use crate::import::ImportKind;
use crate::quote::{Quote, Report};
use crate::testing::create_project;

struct Job {
    folder: TempDir,
    project: Project,
}

impl Job {
    fn new(source: &str) -> Self {
        let folder = tempfile::tempdir().unwrap();
        let languages = [&language(source), &language("es")];
        let project = create_project(&folder.path().join("p.reibun"), languages, &[]).unwrap();
        Self { folder, project }
    }

    fn file(&self, name: &str, content: &str) -> PathBuf {
        let path = self.folder.path().join(name);
        std::fs::write(&path, content).unwrap();
        path
    }

    fn import(&mut self, name: &str, content: &str) {
        let paths = [self.file(name, content)];
        self.project
            .memory_mut()
            .import(&paths, ImportKind::Memory, &Choices::default(), &Progress::default(), || ())
            .unwrap();
    }

    fn add(&mut self, name: &str, content: &str) {
        let path = self.file(name, content);
        self.project.documents_mut().add(&path, &Choices::default()).unwrap();
    }

    fn replace(&mut self, name: &str, content: &str) {
        let (old, new) = (self.project.documents().paths().remove(0), self.file(name, content));
        self.project.documents_mut().replace(&old, &new, &Choices::default()).unwrap();
    }

    fn document(&mut self) -> Document {
        self.project.documents_mut().read_named(&[]).unwrap().remove(0)
    }

    fn targets(&mut self) -> Vec<String> {
        self.document().segments.into_iter().map(|segment| segment.work.target).collect()
    }

    fn confirm(&mut self, at: usize, target: &str) {
        let mut history = History::new(self.document());
        let written = history.apply(history.document.write(at, target.into()), false);
        let confirmed = history.apply(history.document.confirm(at, 0), false);
        self.project.documents_mut().save(&[written, confirmed]).unwrap();
    }

    /// The translated file, and the remarks on it.
    fn translate(&mut self, name: &str, content: &str) -> (String, Vec<String>) {
        let path = self.file(name, content);
        let mut document = self.project.documents_mut().read(&path).unwrap();
        let mut engine = self.project.analysis_mut().snapshot(&Progress::default()).unwrap().engine;
        let doubts = document.fill(&mut engine, Method::Best, None, &Progress::default()).unwrap();
        let export = document.export().unwrap();
        (
            String::from_utf8(export.bytes).unwrap(),
            doubts.iter().chain(&export.remarks).map(ToString::to_string).collect(),
        )
    }

    /// The rows of the quote that are not empty.
    fn quote(&mut self, name: &str, content: &str) -> Vec<String> {
        let path = self.file(name, content);
        let document = self.project.documents_mut().read(&path).unwrap();
        let quote = Quote::new(
            &self.project.analysis_mut().plain_snapshot().unwrap().engine,
            &[document],
            &Progress::default(),
        );
        Report::default()
            .csv(&quote.unwrap())
            .lines()
            .skip(1)
            .filter(|row| !row.ends_with(",0,0,0"))
            .map(String::from)
            .collect()
    }
}

/// Of contexts, sources and translations.
fn po(entries: &[[&str; 3]]) -> String {
    let entry = |[context, source, target]: &[&str; 3]| {
        let context = if context.is_empty() { String::new() } else { format!("msgctxt \"{context}\"\n") };
        format!("#, c-format\n{context}msgid \"{source}\"\nmsgstr \"{target}\"\n\n")
    };
    entries.iter().map(entry).collect()
}

fn xliff(units: &str) -> String {
    format!(
        r#"<xliff version="1.2"><file original="a" source-language="en" target-language="es"><body>{units}</body></file></xliff>"#
    )
}

fn belt(target: &str) -> String {
    xliff(&format!(r#"<trans-unit id="7"><source>Check the belt.</source>{target}</trans-unit>"#))
}

#[test]
fn a_catalogue_comes_back_letter_for_letter() {
    let entries = [
        ["", "Sent %s to %s", "A %2$s se envió %1$s"],
        ["", "Tile of %ux%u at %dms", "Baldosa de %ux%u a %dms"],
        ["", "Wait. Then ask %s.", "Pregunte a %s. Pero espere."],
        ["", "Owner: ", "Dueño:"],
        ["noun", "Print", "Copia"],
        ["menu", "Print", "Imprimir"],
        ["", "First line\\nsecond line", "Todo en una línea"],
    ];
    let mut job = Job::new("en");
    job.import("old.po", &po(&entries));
    let (text, remarks) = job.translate("new.po", &po(&entries.map(|[context, source, _]| [context, source, ""])));
    assert!(text.ends_with(&po(&entries)) && remarks.is_empty(), "{text} {remarks:?}");
}

#[test]
fn typed_placeholders_are_delivered_as_typed() {
    let mut job = Job::new("en");
    job.add("a.po", &po(&[["", "%s owes %d", ""]]));
    job.confirm(0, "%2$d debe %1$s");
    let text = String::from_utf8(job.document().export().unwrap().bytes).unwrap();
    assert!(text.ends_with(&po(&[["", "%s owes %d", "%2$d debe %1$s"]])), "{text}");
}

#[test]
fn a_translation_that_gettext_would_refuse_gains_nothing_and_is_listed() {
    let mut job = Job::new("en");
    job.add("a.po", &po(&[["", "%s owes %d", ""]]));
    job.confirm(0, "%s debe");
    let export = job.document().export().unwrap();
    let text = String::from_utf8(export.bytes).unwrap();
    assert!(text.contains("fuzzy") && text.contains("msgstr \"%s debe\"") && export.remarks.len() == 1, "{text}");
}

#[test]
fn code_takes_no_letter_of_a_match_and_its_loss_is_listed() {
    let mut job = Job::new("en");
    job.import(
        "m.tsv",
        "Start daemon again.\tReinicie los daemons.\nHold Shift down.\tMantenga pulsada la mayúscula.\n",
    );
    let (text, remarks) = job.translate("a.md", "Start `daemon` again.\n\nHold `Shift` down.\n");
    assert_eq!(text, "Reinicie los `daemon`s.\n\nMantenga pulsada la mayúscula.\n");
    let other_tags = |segment| format!("segment {segment}: The match has other tags.");
    assert_eq!(remarks, [other_tags(1), other_tags(2), "segment 2: The tag ‹1:Shift› is left out.".into()]);
}

#[test]
fn guessed_and_restored_tags_are_not_confirmed() {
    let tagged = xliff(r#"<trans-unit id="1"><source>Check the <g id="1">belt</g>.</source></trans-unit>"#);
    let mut job = Job::new("en");
    job.import("m.tsv", "Check the belt.\tRevise la correa.\n");
    assert!(job.translate("a.xlf", &tagged).0.contains("needs-review"));
    job.add("b.xlf", &tagged);
    job.confirm(0, "Revise la cinta.");
    let export = job.document().export().unwrap();
    assert!(String::from_utf8(export.bytes).unwrap().contains("needs-review") && !export.remarks.is_empty());
    job.confirm(0, "Revise la ‹1›cinta‹/1›.");
    let (text, remarks) = job.translate("c.xlf", &tagged);
    assert!(text.contains(r#""translated">Revise la <g id="1">cinta</g>."#) && remarks.is_empty(), "{text}");
}

#[test]
fn usage_then_context_then_a_person_then_the_date_decide_between_rivals() {
    let best = |rivals: &[Pair], place: Place| {
        let mut engine = engine("en-es", &[], &[]);
        for (id, rival) in (1..).zip(rivals) {
            engine.pairs.add(Arc::new(Pair { id: PairId(id), ..rival.clone() }));
        }
        let best = engine.propose_at("Light", place, Method::Match).remove(0);
        assert_eq!(best.kind == Kind::Exact, best.doubt("Light", place).is_none());
        (best.text.clone(), best.doubt("Light", place))
    };
    let rival = |target| Pair { source: "Light".into(), target: String::from(target), ..Pair::default() };
    let rivals = [
        Pair { usage: usage_of("theme"), ..rival("Claro") },
        Pair { context: Some(5), ..rival("Ligero") },
        Pair { confirmed: true, ..rival("Luz") },
        Pair { changed: Some(20), ..rival("Lámpara") },
        Pair { changed: Some(10), ..rival("Foco") },
        rival("Lumbre"),
    ];
    let (anywhere, after) = (Place::default(), Place::after(Some(5)));
    assert_eq!(best(&rivals, Place { usage: usage_of("theme"), ..after }), ("Claro".into(), None));
    assert_eq!(best(&rivals, after), ("Ligero".into(), None));
    assert_eq!(best(&rivals, anywhere), ("Luz".into(), None));
    assert_eq!(best(&rivals[3..5], anywhere), ("Lámpara".into(), None));
    assert_eq!(best(&rivals[4..], anywhere), ("Foco".into(), Some(Doubt::Rival)));
    assert_eq!(best(&rivals[..1], anywhere), ("Claro".into(), Some(Doubt::Usage)));
}

#[test]
fn composition_makes_no_other_text_and_is_kept_as_typed() {
    let mut job = Job::new("fr");
    job.import("m.tsv", "Fermez le re\u{301}servoir.\tCierre el depo\u{301}sito.\n");
    assert_eq!(job.translate("a.txt", "Fermez le réservoir."), ("Cierre el depo\u{301}sito.".into(), vec![]));
    job.add("b.txt", "Déjà fait.\nDe\u{301}ja\u{300} fait.");
    job.confirm(0, "Ya está.");
    assert_eq!(job.targets(), ["Ya está."; 2]);

    let pairs = [
        ("ポンプを止めます。", "Stop the pump."),
        ("モーターを止めます。", "Stop the motor."),
        ("モーターを洗います。", "Wash the motor."),
    ];
    let source = "ホ\u{309a}ンフ\u{309a}を洗います。";
    let best = engine("ja-en", &pairs, &[]).propose(source, None, Method::Best).remove(0);
    assert_eq!(best.text, "Wash the pump.");
    assert!(best.pieces.iter().any(|piece| excerpt(source, &piece.source).contains("ホ\u{309a}ンフ\u{309a}")));
}

#[test]
fn work_stays_with_its_entry_and_spreads_only_to_the_same_usage() {
    let mut job = Job::new("en");
    job.add("v1.po", &po(&[["noun", "Print", ""], ["menu", "Print", ""]]));
    job.confirm(0, "Copia");
    assert_eq!(job.targets(), ["Copia", ""]);
    job.replace("v2.po", &po(&[["menu", "Print", "Imprimir"], ["noun", "Print", ""]]));
    assert_eq!(job.targets(), ["Imprimir", "Copia"]);
    assert_eq!(job.document().rival(0), None);
}

#[test]
fn a_reviewers_text_overrules_earlier_work_but_can_be_corrected() {
    let reviewed = belt(r#"<target state="final">Revise la correa.</target>"#);
    for is_in_place in [false, true] {
        let mut job = Job::new("en");
        job.add("v1.xlf", &belt(""));
        job.confirm(0, "Mire la cinta.");
        if is_in_place {
            job.file("v1.xlf", &reviewed);
        } else {
            job.replace("v2.xlf", &reviewed);
            assert!(job.translate("a.txt", "Check the belt.").0 == "Revise la correa.");
        }
        let segment = job.document().segments.remove(0);
        assert_eq!((segment.work.target.as_str(), segment.is_changed), ("Revise la correa.", true));
        job.confirm(0, "Revise la polea.");
        assert_eq!(job.targets(), ["Revise la polea."]);
        assert!(job.document().segments[0].work.rivals[0].text == "Mire la cinta.");
    }
}

#[test]
fn work_without_a_unit_is_found_and_follows_its_entry_into_a_new_version() {
    let mut job = Job::new("en");
    job.add("v1.po", &po(&[["noun", "Print", ""]]));
    let key = SegmentKey { source: "Print".into(), ..SegmentKey::default() };
    let work = Work { target: "Copia".into(), state: State::Draft, ..Work::default() };
    let changes =
        Changes { document: job.document().id, segments: vec![(key, work, Effect::None)], ..Changes::default() };
    job.project.documents_mut().save(&[changes]).unwrap();
    assert_eq!(job.targets(), ["Copia"]);
    job.replace("v2.po", &po(&[["menu", "Print", ""], ["noun", "Print", ""]]));
    assert_eq!(job.targets(), ["", "Copia"]);

    // As a merge with a copy of the first format would bring it.
    let key = SegmentKey { source: "Print".into(), repetition: 1, ..SegmentKey::default() };
    let work = Work { target: "Lámina".into(), state: State::Draft, ..Work::default() };
    let changes = Changes { segments: vec![(key, work, Effect::None)], ..job.document().changes() };
    job.project.documents_mut().save(&[changes]).unwrap();
    let work = job.document().segments.remove(1).work;
    assert!(work.target == "Copia" && work.rivals[0].text == "Lámina", "{work:?}");
}

#[test]
fn a_files_approved_translations_join_the_memory_as_an_import() {
    let mut job = Job::new("en");
    job.add("a.po", &(po(&[["", "Belt", "Correa"]]) + "#, fuzzy\nmsgid \"Gear\"\nmsgstr \"Rueda\"\n"));
    assert_eq!(
        job.project.memory().records().unwrap().iter().map(|own| &own.unit.target).collect::<Vec<_>>(),
        ["Correa"]
    );
    let import = job.project.memory().imports().unwrap()[0].id;
    job.project.memory_mut().take_back(import).unwrap();
    assert!(job.project.memory().records().unwrap().is_empty());
}

#[test]
fn a_quote_counts_by_spaces_and_asian_characters_and_leaves_out_locked_text() {
    let mut job = Job::new("en");
    job.import("m.tsv", "Check the belt.\tRevise la correa.\nOil the chain.\tEngrase la cadena.\n");
    let units = r#"<trans-unit id="1"><source>Check the <g id="1">belt</g>.</source></trans-unit>
        <trans-unit id="2"><source>Oil  the chain.</source></trans-unit>
        <trans-unit id="3"><source>It's a built-in on/off switch</source></trans-unit>
        <trans-unit id="4" translate="no"><source>Acme Gear Works</source></trans-unit>"#;
    assert_eq!(job.quote("a.xlf", &xliff(units)), ["95-99,2,6,25", "none,1,5,25", "total,3,11,50"]);
    let mut job = Job::new("ja");
    job.import("m.tsv", "USB を抜く。\tQuite el USB.\n");
    assert_eq!(job.quote("a.txt", "USBを抜く。"), ["95-99,1,5,7", "total,1,5,7"]);
}

#[test]
fn the_order_of_a_file_decides_neither_against_a_date_nor_between_listed_rivals() {
    let unit = |[date, source, target]: [&str; 3]| {
        let date = if date.is_empty() { String::new() } else { format!(r#"changedate="{date}0101T000000Z""#) };
        format!(
            r#"<tu {date}><tuv xml:lang="en"><seg>{source}</seg></tuv><tuv xml:lang="es"><seg>{target}</seg></tuv></tu>"#
        )
    };
    let units = [
        ["", "Start", "Inicio"],
        ["2015", "Belt", "Cinta"],
        ["", "Gear", "Rueda"],
        ["", "Gear", "Marcha"],
        ["", "Light", "Luz"],
        ["2021", "Belt", "Correa"],
        ["", "Light", "Ligero"],
    ];
    let mut job = Job::new("en");
    job.import("m.tmx", &format!("<tmx><body>{}</body></tmx>", units.map(unit).concat()));
    let (text, remarks) = job.translate("a.txt", "Start\nBelt\nGear\nLight");
    assert_eq!(text, "Inicio\nCorrea\nMarcha\nLuz");
    assert_eq!(remarks, [format!("segment 3: {}", Doubt::Rival)]);
}

#[test]
fn a_translations_own_white_space_is_delivered_also_by_way_of_tmx() {
    let entries = [["", "Owner: ", "Dueño:"], ["", "Size", " Talla "], ["", "prefix", " "]];
    let blank = po(&entries.map(|[context, source, _]| [context, source, ""]));
    let mut job = Job::new("en");
    job.import("old.po", &po(&entries));
    let text = job.translate("new.po", &blank).0;
    assert!(text.ends_with(&po(&entries)), "{text}");

    let mut other = Job::new("en");
    let languages = [&language("en"), &language("es")];
    let path = job.file("m.tmx", "");
    write_memory(&path, &job.project.memory().records().unwrap(), languages).unwrap();
    other.import("m.tmx", &std::fs::read_to_string(path).unwrap());
    let text = other.translate("new.po", &blank).0;
    assert!(text.contains(&po(&entries[..2])), "{text}");
}

/// A job whose store has this work for the first segments with these sources.
fn job_with_work(html: &str, stored: &[(&str, &str, State)]) -> Job {
    let mut job = Job::new("en");
    job.add("a.html", html);
    let mut changes = job.document().changes();
    for &(source, target, state) in stored {
        let key = SegmentKey { source: source.into(), ..SegmentKey::default() };
        changes.segments.push((key, Work { target: target.into(), state, ..Work::default() }, Effect::None));
    }
    job.project.documents_mut().save(&[changes]).unwrap();
    job
}

#[test]
fn work_on_a_piece_that_ends_in_an_abbreviation_keeps_its_cut() {
    let mut job = Job::new("ru");
    job.add("a.txt", "См. Приложение. Напр. Это.\n");
    let mut changes = job.document().changes();
    let key = SegmentKey { source: "Приложение.".into(), ..SegmentKey::default() };
    changes.segments.push((
        key,
        Work { target: "Anexo.".into(), state: State::Draft, ..Work::default() },
        Effect::None,
    ));
    assert_eq!(job.targets(), ["", ""]);
    job.project.documents_mut().save(&[changes]).unwrap();
    assert_eq!(job.targets(), ["", "Anexo.", ""]);
}

#[test]
fn work_on_several_sentences_keeps_its_cut_unless_they_have_their_own() {
    let html = "<p>Oil it.<sup>1</sup> Then wait.</p><p>Stop.<sup>2</sup> Then go.</p>";
    let joined = ("Oil it.‹1›1‹/1› Then wait.", "Engrase.‹1›1‹/1› Espere.", State::Confirmed);
    let mut job = job_with_work(html, &[joined]);
    assert_eq!(job.targets(), [joined.1, "", ""]);
    assert_eq!(job.document().segments[0].work.state, State::Confirmed);
    job.confirm(0, "Engráselo.‹1›1‹/1› Espere.");
    assert_eq!(job.targets(), ["Engráselo.‹1›1‹/1› Espere.", "", ""]);

    let mut job = job_with_work(html, &[joined, ("Then wait.", "Aguarde.", State::Draft)]);
    assert_eq!(job.targets(), ["", "Aguarde.", "", ""]);
}

#[test]
fn work_on_the_parts_of_a_sentence_is_joined_as_a_draft_or_kept_as_a_rival() {
    let html = "<p>Press <button>Stop</button> to end.</p>";
    let parts = [("Press", "Pulse"), ("Stop", "Parar"), ("to end.", "para acabar.")];
    let parts = parts.map(|(source, target)| (source, target, State::Confirmed));
    let mut job = job_with_work(html, &parts);
    let work = job.document().segments.remove(0).work;
    assert_eq!((work.target.as_str(), work.state), ("Pulse ‹1›Parar‹/1› para acabar.", State::Draft));
    job.confirm(0, "");
    assert_eq!(job.targets(), [""]);

    let work = job_with_work(html, &parts[1..2]).document().segments.remove(0).work;
    assert!(work.target.is_empty() && work.rivals[0].text == "Parar", "{work:?}");
}

#[test]
fn work_stays_where_text_has_become_a_tag() {
    let html = "<p>Dear <?= $name ?>, <b>welcome</b>.</p><p>{% if new %}Welcome back.</p>";
    let stored = [
        ("Dear <?= $name ?>, ‹1›welcome‹/1›.", "‹1›Hola‹/1›, <?= $name ?>.", State::Confirmed),
        ("{% if new %}Welcome back.", "{% if new %}Hola de nuevo.", State::Confirmed),
    ];
    let document = job_with_work(html, &stored).document();
    let states: Vec<_> = document.segments.iter().map(|segment| segment.work.state).collect();
    assert_eq!(states, [State::Draft, State::Confirmed]);
    let text = String::from_utf8(document.export().unwrap().bytes).unwrap();
    assert_eq!(text, "<p><b>Hola</b>, <?= $name ?>.</p><p>{% if new %}Hola de nuevo.</p>");
}

/// Its first form is for none, and its second for one.
const THREE_FORMS: &str = r#"msgid "" msgstr "Language: es\nPlural-Forms: nplurals=3; plural=n==0 ? 0 : n==1 ? 1 : 2;\n"
msgid "a cup" msgid_plural "cups" msgstr[0] "" msgstr[1] "" msgstr[2] ""
"#;

#[test]
fn a_pair_without_a_usage_serves_any_unless_usage_or_form_may_matter() {
    let mut job = Job::new("en");
    job.import("m.tsv", "Belt\tCorrea\nPrint\tImprimir\na cup\tuna taza\ncups\ttazas\n");
    job.import("old.po", &po(&[["noun", "Print", "Copia"]]));
    let entries = [["part", "Belt", ""], ["title", "Print", ""], ["noun", "Print", ""]];
    let (text, remarks) = job.translate("a.po", &po(&entries));
    assert!(text.contains(&po(&[["part", "Belt", "Correa"]])) && text.ends_with(&po(&[["noun", "Print", "Copia"]])));
    assert_eq!(remarks, [format!("segment 2: {}", Doubt::Rival)]);
    let remarks = job.translate("b.po", THREE_FORMS).1;
    assert_eq!(remarks, [1, 3].map(|number| format!("segment {number}: {}", Doubt::Usage)));
}

#[test]
fn plural_work_without_a_unit_stays_with_its_form() {
    let mut job = Job::new("en");
    job.add("a.po", THREE_FORMS);
    let mut changes = job.document().changes();
    for (source, repetition, target) in [("a cup", 0, "ninguna"), ("cups", 0, "una"), ("cups", 1, "varias")] {
        let key = SegmentKey { source: source.into(), repetition, ..SegmentKey::default() };
        let work = Work { target: target.into(), state: State::Draft, ..Work::default() };
        changes.segments.push((key, work, Effect::None));
    }
    job.project.documents_mut().save(&[changes]).unwrap();
    assert_eq!(job.targets(), ["ninguna", "una", "varias"]);
}

#[test]
fn work_on_html_that_was_read_as_text_is_delivered_as_typed() {
    let unit =
        |id: u8, text: &str| format!("<trans-unit id='{id}'><source><![CDATA[<b>{text}</b>]]></source></trans-unit>");
    let mut job = Job::new("en");
    job.add("a.xlf", &xliff(&(unit(1, "Stop &amp; go") + &unit(2, "Wait"))));
    let document = job.document();
    let key = SegmentKey { source: "<b>Stop &amp; go</b>".into(), ..document.segments[0].key.clone() };
    let work = Work { target: "<i>Pare</i> & siga".into(), state: State::Confirmed, ..Work::default() };
    let mut changes = document.changes();
    changes.segments.push((key.clone(), work, Effect::None));
    job.project.documents_mut().save(&[changes]).unwrap();

    let document = job.document();
    assert_eq!((&document.segments[0].key, document.segments[1].source()), (&key, "‹1›Wait‹/1›"));
    let export = document.export().unwrap();
    assert!(export.remarks.is_empty());
    assert!(String::from_utf8(export.bytes).unwrap().contains(">&lt;i&gt;Pare&lt;/i&gt; &amp; siga</target>"));
}
