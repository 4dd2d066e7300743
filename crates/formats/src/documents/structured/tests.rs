use crate::documents::tests::{open, texts, written};
use crate::documents::{DocumentFile, Role};
use crate::testing::options;

const TASK: &str = r#"<!DOCTYPE task PUBLIC "-//OASIS//DTD DITA Task//EN" "task.dtd" [<!ENTITY prod "Aqua">]>
<task id="a" xml:lang="en-US"><title>Clean the &prod;</title>
<prolog><author>Ana</author><keywords><keyword>pump</keyword> <keyword>care</keyword></keywords></prolog>
<taskbody><steps><step>
  <cmd>Press <uicontrol>Stop</uicontrol><fn>It is red.</fn> on
    the <keyword keyref="model"/> and run <codeph>halt</codeph>.<indexterm>pump<indexterm>stopping</indexterm></indexterm></cmd>
  <info>See <image href="a.png" alt="A caf&eacute;"/><codeblock>x = 1</codeblock>then wait.</info>
</step><step conref="b.dita#b/c"><cmd>Filler</cmd></step></steps></taskbody></task>"#;

#[test]
fn dita_offers_its_text_and_keeps_code_references_and_entities() {
    let file = open("dita", TASK);
    let command = "Press ‹1›Stop‹/1›‹2/› on the ‹3:model› and run ‹4:halt›.‹5/›";
    let expected = [
        "Clean the ‹1:&prod;›",
        "pump",
        "care",
        command,
        "It is red.",
        "pump‹1/›",
        "stopping",
        "See ‹1/›",
        "A café",
        "then wait.",
    ];
    assert_eq!(texts(&file), expected);
    let roles = [0, 3, 4, 8].map(|at| file.paragraphs[at].setting.role);
    assert_eq!(roles, [Role::Title, Role::Item { depth: 0, number: Some(1) }, Role::Footnote, Role::AltText]);

    let new =
        ["‹1:&prod;› & yo", "", "", "‹4:halt› ‹1›Parar‹/1›‹2/› ‹3:model›‹5/›", "Rojo.", "", "parar", "", "Un \"café\""];
    let command = &TASK[TASK.find("Press").unwrap()..TASK.find("<indexterm>").unwrap()];
    let expected = TASK
        .replace("en-US", "es")
        .replace("Clean the &prod;", "&prod; &amp; yo")
        .replace(
            command,
            r#"<codeph>halt</codeph> <uicontrol>Parar</uicontrol><fn>Rojo.</fn> <keyword keyref="model"/>"#,
        )
        .replace("stopping", "parar")
        .replace("A caf&eacute;", "Un &quot;caf&eacute;&quot;");
    assert_eq!(written(&file, &new), expected);
}

#[test]
fn a_specialisation_is_what_its_class_says() {
    let file = open(
        "xml",
        r#"<faq class="- topic/topic faq/faq "><q class="- topic/p faq/q ">Use <api class="+ topic/ph pr-d/codeph my/api ">go()</api></q>
        <p translate="no">Acme <ph translate="yes">Motors</ph></p><lines>One
  two</lines></faq>"#,
    );
    assert_eq!(texts(&file), ["Use ‹1:go()›", "Motors", "One\n  two"]);
}

#[test]
fn docbook_gets_the_marks_that_its_version_has() {
    let body = "<title>Care</title><para>Run <command>ls</command><footnote><para>Note</para></footnote>\
                <screen>ls <lineannotation>lists</lineannotation></screen></para></article>";
    for (start, marks) in [
        ("<article>", r#"<article lang="ar">"#),
        (r#"<article xmlns="http://docbook.org/ns/docbook">"#, r#"<article xml:lang="ar" dir="rtl" xmlns"#),
    ] {
        let file = DocumentFile::from_bytes([start, body].concat().into(), "xml", &options("en ar")).unwrap();
        assert_eq!(texts(&file), ["Care", "Run ‹1:ls›‹2/›", "Note", "lists"]);
        assert!(written(&file, &["عناية"]).starts_with(marks));
    }
}

#[test]
fn local_its_overrules_global_rules_and_later_rules_earlier_ones() {
    let file = open(
        "xml",
        r#"<doc xmlns:i="http://www.w3.org/2005/11/its"><i:rules version="2.0">
        <i:translateRule selector="//item" translate="no"/>
        <i:translateRule selector="/doc/item[@kind='text' and not(@old)] | //pic/@alt" translate="yes"/>
        <i:withinTextRule selector="//b" withinText="yes"/><i:withinTextRule selector="//tip" withinText="nested"/></i:rules>
        <item>Code</item><item kind="text"><b>Very</b> <b>hot</b></item><item kind="text" old="1">Old</item>
        <item i:translate="yes">Go<tip>Soon</tip> to %s</item><pic alt="Fan" src="fan"/><size>12</size></doc>"#,
    );
    assert_eq!(texts(&file), ["‹1›Very‹/1› ‹2›hot‹/2›", "Go‹1/› to ‹2:%s›", "Soon", "Fan"]);
}

#[test]
fn html_in_other_xml_stays_in_its_form() {
    let file = open("xml", "<a><b><![CDATA[<p>One</p><p><i>Two</i></p>]]></b><b>&lt;i&gt;Three&lt;/i&gt;</b></a>");
    assert_eq!(texts(&file), ["One", "‹1›Two‹/1›", "‹1›Three‹/1›"]);
    let expected = "<a><b><![CDATA[<p>]]]]><![CDATA[></p><p><i>Dos</i></p>]]></b><b>&lt;i&gt;Tres&lt;/i&gt;</b></a>";
    assert_eq!(written(&file, &["]]>", "‹1›Dos‹/1›", "‹1›Tres‹/1›"]), expected);
}

#[test]
fn what_cannot_be_followed_is_refused() {
    for (text, cause) in [
        ("<a>\n<b>Text</a>", "line 2"),
        ("<tmx><seg>Text</seg></tmx>", "import it"),
        (r#"<a><its:rules xlink:href="b.xml"/></a>"#, "reibun.its"),
        (r#"<a><its:rules><its:translateRule selector="//b[1]" translate="no"/></its:rules></a>"#, "//b[1]"),
    ] {
        let message = DocumentFile::from_bytes(text.into(), "xml", &options("en es")).err().unwrap();
        assert!(message.to_string().contains(cause), "{message}");
    }
}

#[test]
fn the_nearest_rule_file_applies() {
    let folder = tempfile::tempdir().unwrap();
    let write = |name: &str, text: &str| std::fs::write(folder.path().join(name), text).unwrap();
    let read = || DocumentFile::read(&folder.path().join("parts/a.xml"), &options("en es"));
    std::fs::create_dir(folder.path().join("parts")).unwrap();
    write("parts/a.xml", r#"<parts><part label="Fan"><sku>AB</sku><use>Cools</use></part></parts>"#);
    write("reibun.rules", "# Parts\nkeep /*\ntranslate use | part/@label\n");
    assert_eq!(texts(&read().unwrap()), ["Fan", "Cools"]);
    write("parts/a.its", r#"<rules><translateRule selector="//use" translate="no"/></rules>"#);
    assert_eq!(texts(&read().unwrap()), ["AB"]);
    write("parts/a.rules", "\nskip sku");
    let message = read().err().unwrap().to_string();
    assert!(message.to_string().contains("a.rules") && message.to_string().contains("line 2"), "{message}");
}
