use reibun_text::records::State;
use reibun_text::tags;

use super::super::{DocumentFile, Translation};
use crate::testing::options;

fn open(extension: &str, languages: &str, text: &str) -> DocumentFile {
    DocumentFile::from_bytes(text.into(), extension, &options(languages)).unwrap()
}

fn texts(extension: &str, text: &str) -> Vec<String> {
    open(extension, "en es", text).paragraphs.into_iter().map(|paragraph| paragraph.text).collect()
}

fn translated(file: &DocumentFile, translate: impl Fn(&str) -> String) -> String {
    let all = file.paragraphs.iter().map(|own| Some(Translation { text: translate(&own.text), state: State::Draft }));
    String::from_utf8(file.write(all.collect()).unwrap()).unwrap().replace('\u{feff}', "")
}

fn capitals(text: &str) -> String {
    tags::map_text(text, str::to_uppercase)
}

/// In a sample, «these» marks stand around all that is to be translated.
fn faults(extension: &str, samples: &[&str]) -> Vec<String> {
    let mut faults = Vec::new();
    for sample in samples {
        let parts = sample.split(['«', '»']).enumerate();
        let expected: String =
            parts.map(|(at, own)| if at % 2 == 1 { own.to_uppercase() } else { own.into() }).collect();
        let written = translated(&open(extension, "en es", &sample.replace(['«', '»'], "")), capitals);
        if written != expected {
            faults.push(format!("{written:?} is not {expected:?}"));
        }
    }
    faults
}

fn assert_translates(extension: &str, samples: &[&str]) {
    let faults = faults(extension, samples);
    assert!(faults.is_empty(), "{}", faults.join("\n"));
}

#[test]
fn all_that_a_page_shows_is_offered() {
    assert_translates(
        "html",
        &[
            r#"<meta property="og:description" content="«a fan»"><meta property="og:url" content="fan">"#,
            r#"<p>«see» <svg><title>«plan»</title><path d="m0"/><text>«inlet»</text></svg> «here»</p>"#,
            r#"<select aria-label="«size»"><optgroup label="«all»"><option value="s">«small»<option>«big»</select>"#,
            r#"<input placeholder='«name»' value="x"><input type=submit value="«send»">"#,
            "<textarea>«dear sir,\r\n  thanks»</textarea>",
            r#"<div translate="no" title="a">fan<p>co <b translate title="«tip»">«blade»</b><p>ltd</div>«end»"#,
            r#"<ul><li translate="no">a<ul><li>b</ul>c<li>«d»</ul><p class="notranslate"><b>e</b><p>«f»"#,
            "<pre translate=yes>«a\n  b»</pre><pre>c</pre><code translate=yes>«d»</code>",
        ],
    );
    assert_eq!(texts("html", "<title>The <i> element</title>"), ["The <i> element"]);
}

#[test]
fn a_widget_cuts_no_sentence_and_joins_no_labels() {
    assert_eq!(
        texts("html", "<p>Hit <button>Go</button> or <k-b>Tab</k-b> <x-icon/> for <select><option>One</select> now"),
        ["Hit ‹1›Go‹/1› or ‹2›Tab‹/2› ‹3/› for ‹4/› now", "One"]
    );
    assert_eq!(
        texts("html", "<x-bar><button>Yes</button> <button>No</button></x-bar><x-tip>Or <x-k>Esc</x-k></x-tip>"),
        ["Yes", "No", "Or ‹1›Esc‹/1›"]
    );
}

#[test]
fn a_ruby_annotation_is_a_paragraph_beside_its_sentence() {
    for page in ["<p>A <ruby>valve<rt>tap</rt></ruby> leaks", "<p>A <ruby>valve<rt>tap</ruby> leaks"] {
        assert_eq!(texts("html", page), ["A ‹1›valve‹2/›‹/1› leaks", "tap"]);
    }
    assert_translates("html", &["<p><ruby>«valve»<rp>(</rp><rt>«tap»</rt><rp>)</rp></ruby> «leaks»"]);
}

#[test]
fn templates_stay_as_they_are() {
    assert_translates(
        "html",
        &[
            "---\nlayout: page\n---\n<p>\n{% if a < b and c %}\n«hello» {{ user | default: \"<you>\" }}\n{% endif %}\n</p>",
            r#"<a title="«for» {{ t("a&b") }}" href="<?= $u->x ?>" {% if a %}class="b"{% endif %}>«go» <%= a > 1 %></a>"#,
            "<li{% if a %} title=\"«tip»\"{% endif %}>«cost» ${ f({a: 1}) && b } {{{raw}}} {# a note #}</li>",
            "<?php if ($a > 1) { echo '<p>hi</p>'; } ?>\n<p>«text»</p>{{#each a}}«item»{{/each}}<?php end();",
            "<script>a = '{{'</script><p>«text»</p><script>b = '}}'</script>",
            "<p><code>{{</code> «opens and» <code>}}</code> «closes»</p>{% comment %}why{% endcomment %}",
        ],
    );
    let file = open("html", "en es", "<p>Hi {{ name }}</p>");
    assert_eq!(
        translated(&file, |_| "‹1:{{ name }}› {{ name }} {{ key }} <?php".into()),
        "<p>{{ name }} {{ name }} &#123;&#123; key }} &lt;?php</p>"
    );
}

#[test]
fn a_page_gets_the_language_and_direction_of_its_translation() {
    for (languages, old, new) in [
        (
            "en he",
            r#"<html lang=en-GB xml:lang='en'><body dir="ltr">a"#,
            r#"<html lang=he xml:lang='he' dir="rtl"><body dir="rtl">A"#,
        ),
        ("ar pt-BR", r#"<html dir="rtl" lang="ar"><p dir=rtl lang=ar>a"#, r#"<html lang="pt-BR"><p lang=pt-BR>A"#),
        ("en ar", "<!doctype html><p>a", r#"<!doctype html><html lang="ar" dir="rtl"><p>A"#),
        ("en ar", "<div><p>a</div><pre>b</pre>", r#"<div dir="rtl"><p>A</div><pre>b</pre>"#),
        (
            "en fa",
            r#"<html lang="{{ l }}" dir="auto">a <i lang="en">b</i><i lang="la">c</i><i dir="ltr">1</i><p lang="en" translate="no">d"#,
            r#"<html lang="{{ l }}" dir="auto">A <i lang="fa">B</i><i lang="la">C</i><i dir="ltr">1</i><p lang="en" translate="no">d"#,
        ),
    ] {
        let file = open("html", languages, old);
        assert_eq!(translated(&file, capitals), new);
        assert_eq!(file.write(Vec::new()).unwrap(), old.as_bytes());
    }
}

#[test]
fn the_extensions_of_markdown_keep_their_syntax_and_their_lines() {
    assert_translates(
        "md",
        &[
            "+++\ntitle = 'a'\n+++\n«see» [«this»]({{< relref \"a b.md\" >}}) «and» {{% param \"x_y\" %}}\n\n---\n«more»\n---\n",
            "{{< hint info >}}\n«mind the» **«gap»**\n{{< /hint >}}\n{% include a.html %}\n«next»\n",
            "{{< highlight go >}}\nfunc main()\n\nend\n{{< /highlight >}}\n",
            "«use» `{{` «to open and» `}}` «to close»\n",
            "???+ tip inline \"«the» `ls` «way»\"\n    «first»\n\n    «second»\n\n    !!! note\n\n        «inner»\n\n«out»\n\n    code\n",
            "=== \"«linux»\"\r\n\r\n    «run it»\r\n",
            ":::tip[«hint»]\n«one»\n:::\n::: details «more» \n«two»\n:::\n:::{note}\n:class: wide\n«three»\n:::\n",
            "> [!WARNING]\n> «hot»\n\n> [!faq]- «why»\n> «so»\n",
            "```\n!!! note \"code\"\nimport a from 'b'\n```\n«text»\n",
            "«open» [[Some page]], ![[a.png]] «or» [[Other#part|«that one»]] :smile: ++ctrl+c++\n",
            "## «setup» {#setup .x}\n\n[«go»](a){ target=_blank } «on»\n{: .note }\n\n--8<-- \"a.md\"\n\n[TOC]\n\n*[fan]: «a blower»\n",
            "«it is $4 for one and 7$ for two, if» $a_i < b$\n\n$$\nx = y\n$$\n",
            "[«a»][r] [«b»](u («tip»))\n\n[r]: <u> '«the title»'\n",
            "«term»\n: «meaning»\n",
            "| «a» |\n|---|\n{% for b in c %}\n| «d» {{ b | e }} |\n{% endfor %}\n",
        ],
    );
    assert_translates(
        "mdx",
        &[
            "import {\n  Tabs\n} from './t';\nexport const a = 1;\n\n«sum» {a + f(b)} <Badge text=\"«new»\" on={() => a > 1} />\n",
            "<Tabs>\n  <Tab\n    label=\"«first»\"\n    value=\"first\">\n    «some» **«text»**\n\n    «more»\n  </Tab>\n</Tabs>\n",
            "{/* a note */}\n\n«press» <Key>«tab»</Key> «now»\n",
        ],
    );
    assert_eq!(
        texts("md", "You can\nimport data from \"Files\"\nat once"),
        ["You can import data from \"Files\" at once"]
    );
}

#[test]
fn typed_text_stays_text_with_no_needless_escape() {
    let file = open("md", "en es", "Text\n\n[known]: u\n");
    for (typed, written) in [
        (r"5*3 is <20, ~1 or ~2, a_b, it`s C:\ $5 or 6$ [sic]", None),
        ("*a* _b_ `c` <i> &amp; $x$", Some(r"\*a\* \_b\_ \`c\` \<i> \&amp; \$x\$")),
        ("[known] [a](b) [[c]]", Some(r"\[known\] \[a\](b) \[\[c\]\]")),
        ("!!! note {{ a }}", Some(r"\!!! note &#123;&#123; a }}")),
        ("***", Some(r"\***")),
    ] {
        let new = translated(&file, |_| typed.into());
        assert_eq!(new.lines().next(), written.or(Some(typed)));
        assert_eq!(texts("md", &new), [typed]);
    }
}

#[test]
fn a_translated_heading_keeps_its_address() {
    let translate = |text: &str| text.replace("Care", "Cuidado").replace("Fan", "Ventilador");
    let file = open("md", "en es", "# Fan\n\n## Care & `oil`\n\n## Care & `oil` ##\n\n## Index\n\n[a](#care-oil)\n");
    assert_eq!(
        translated(&file, translate),
        "# Ventilador\n\n## Cuidado & `oil`<a id=\"care--oil\"></a><a id=\"care-oil\"></a>\n\n\
         ## Cuidado & `oil`<a id=\"care--oil-1\"></a> ##\n\n## Index\n\n[a](#care-oil)\n"
    );
    let file = open("md", "en es", "# Fan\n## Care {#own}\n[up](#fan)\n");
    assert_eq!(translated(&file, translate), "# Ventilador {#fan}\n## Cuidado {#own}\n[up](#fan)\n");
}

#[test]
fn a_file_of_an_unknown_kind_is_refused_unless_it_is_plain_text() {
    let read = |text: &str| DocumentFile::from_bytes(text.into(), "abc", &options("en es")).err();
    for (text, kind) in [
        ("<topic id=\"a\">\nSome\nlong\ntext\n</topic>", "markup"),
        ("\\documentclass{book}\nText", "markup"),
        ("{\\rtf1 Text}", "markup"),
        ("[{\"a\": \"Text\"}]", "structured data"),
        ("# Menu\nmenu.open=Open\nmenu.close = Close\n", "structured data"),
        ("en:\n  open: Open\n", "structured data"),
        ("1\n00:00:01,000 --> 00:00:02,000\nHello\n", "subtitle"),
        ("ab\x01\x02\x03c", "binary"),
    ] {
        assert!(read(text).is_some_and(|message| message.to_string().contains(kind)), "{text}");
    }
    for text in ["<Enter> starts it.\nNote: wait.\nWarning: hot.", "[1] See the list.\nx = 1 is the default.\nStop."] {
        assert_eq!(read(text), None);
    }
}
