//! Seeded mutation of input for every parser of ours. None may panic.
//!
//! `REIBUN_FUZZ_SECONDS` runs each for that long, and `REIBUN_FUZZ_SEEDS` names a folder of more files to start from.
//! `REIBUN_FUZZ_ONLY` chooses parsers by their names in `SEEDS`, such as `po` or `html,md`.

use std::path::{Path, PathBuf};
use std::time::{Duration, Instant};

use reibun_engine::linguistics::search::Pattern;
use reibun_formats::documents::{DocumentFile, Paragraph, Translation};
use reibun_formats::{cognate_lists, memories, pharaoh, srx, word_lists};
use reibun_language::syntax::phrases::PhraseTree;
use reibun_testing::zipped;
use reibun_text::records::{EntryKind, State};
use reibun_text::{conllu, files, segmentation, tags};

use crate::testing::options;

/// A parser may have several.
const SEEDS: &[(&str, &str)] = &[
    (
        "tmx",
        r#"<?xml version="1.0"?><!DOCTYPE tmx [<!ENTITY e "x">]><tmx><header/><body><tu><prop type="a">b</prop><tuv xml:lang="en"><seg>A <bpt i="1">&lt;b></bpt>&e;<ept i="1"/><ph/></seg></tuv><tuv lang="es"><seg><![CDATA[é]]></seg></tuv></tu></body></tmx>"#,
    ),
    (
        "tbx",
        r#"<martif><text><body><termEntry><langSet xml:lang="en"><tig><term>a</term></tig></langSet><langSet xml:lang="es"><tig><term>é</term><termNote type="administrativeStatus">deprecatedTerm</termNote></tig></langSet></termEntry></body></text></martif>"#,
    ),
    ("csv", "Title\r\nen;es;note\r\n\"a \"\"b\"\"\n\";é;\r\n\r\n'=c;d\te\r\n"),
    (
        "xlsx",
        r#"<worksheet><sheetData><row r="1"><c r="A1" t="inlineStr"><is><t>a</t></is></c><c r="B1" t="s"><v>0</v></c></row></sheetData></worksheet>"#,
    ),
    (
        "xlsm",
        r#"<worksheet><sheetData><row r="1"><c r="A1" t="inlineStr"><is><r><rPr><b/></rPr><t>é</t></r><r><t>a_x000A_</t></r></is></c><c t="s"><v>0</v></c></row><row><c><f>T[[#All],[b]]&amp;[a]</f></c><c t="inlineStr"><is><t>&lt;b>c&lt;/b></t></is></c></row></sheetData><dataValidations><dataValidation prompt="d"/></dataValidations><headerFooter><oddHeader>&amp;L&amp;9é &amp;P</oddHeader></headerFooter></worksheet>"#,
    ),
    (
        "pptx",
        r#"<p:sld><p:sp><p:nvSpPr><p:cNvPr descr="é"/><p:nvPr><p:ph idx="1"/></p:nvPr></p:nvSpPr><a:p><a:pPr lvl="1" algn="l"/><a:r><a:rPr b="1" err="1"><a:hlinkClick tooltip="a"/></a:rPr><a:t>é</a:t></a:r><a:br/><a:fld/><a:r><a:t>b</a:t></a:r><a:endParaRPr/></a:p></p:sp><a:tbl><a:tr><a:tc><a:p><a:r><a:t>c</a:t></a:r></a:p></a:tc></a:tr></a:tbl><c:strCache><c:pt><c:v>d</c:v></c:pt></c:strCache></p:sld>"#,
    ),
    (
        "idml",
        r#"<idPkg:Story><Story><ParagraphStyleRange><CharacterStyleRange FontStyle="Bold"><Properties/><Content>é<?ACE 18?>a</Content><Br/><HyperlinkTextSource><Content>b</Content></HyperlinkTextSource><Footnote><Content>c</Content></Footnote><Table><Cell Name="0:1"><Content>d</Content></Cell></Table></CharacterStyleRange></ParagraphStyleRange></Story></idPkg:Story>"#,
    ),
    (
        "srx",
        r#"<srx version="2.0"><header cascade="yes"/><body><languagerules><languagerule languagerulename="a"><rule break="no"><beforebreak>\bMr\.</beforebreak><afterbreak>\s</afterbreak></rule><rule><beforebreak>[.?]</beforebreak></rule></languagerule></languagerules><maprules><languagemap languagepattern=".*" languagerulename="a"/></maprules></body></srx>"#,
    ),
    (
        "xlf",
        r#"<xliff version="1.2"><file source-language="en"><body><trans-unit id="1"><source>A <g id="1">é</g><x id="2"/></source><seg-source><mrk mtype="seg" mid="1">A</mrk></seg-source><target state="final"><mrk mtype="seg" mid="1">B</mrk></target></trans-unit><unit><segment><source><pc id="1">a</pc></source></segment></unit></body></file></xliff>"#,
    ),
    (
        "po",
        "msgid \"\"\nmsgstr \"Content-Type: text/plain; charset=UTF-8\\nPlural-Forms: nplurals=2;\\n\"\n\n#, fuzzy\n#| msgid \"o\"\nmsgctxt \"c\"\nmsgid \"a %s\\\"\"\n\"é\"\nmsgid_plural \"b\"\nmsgstr[0] \"\"\nmsgstr[1] \"x\"\n",
    ),
    (
        "html",
        "<!DOCTYPE html><meta charset=utf-8><title>T</title><p title=\"é\">A <b>b<i>c</b></i> &amp; <img alt='d'><code>e</code><!-- f --><script>g</script><li>h<br>i",
    ),
    (
        "md",
        "---\nt: x\n---\n# A *b*\n\n> 1. [é](u \"t\") `c` <b>d</b>  \n>    e\\*\n\n| a | b |\n|---|---|\n| ![c](u) | d[^1] |\n\n[^1]: f\n",
    ),
    (
        "html",
        "---\na: b\n---\n<html lang=en dir='ltr'><meta property=og:title content=\"é {{ a }}\">\n{% if a < b %}\n<li{% c %} translate=no>d <b translate lang=\"en\">é</b><li>${e} <?= $f ?><%= g %> <button>h</button><x-i/><ruby>r<rt>s</ruby><svg><text>j<tspan x=1>k</tspan></text></svg><select><option>l</select><textarea>m\né</textarea>",
    ),
    (
        "md",
        "## A é {#b}\n## C [d]\n!!! note \"é `e`\"\n    f [[g|é]] [[h]] $i$ :j: {{< k \"é\" >}}\n\n::: tip é\n[l](#c-d 'é'){.m}\n:::\n> [!NOTE] n\n> {% o %}\n> $$\n> p\n> $$\n\nq\n: r\n\n[d]: u \"é\"\n",
    ),
    (
        "mdx",
        "import {A} from 'a'\n\n<Card b={{c: 'é'}}\n  title=\"é\">\n    # D {e + 1} <Key>é</Key> <Icon i=\"j\"/>\n</Card>\n<Tab label='é'>\n  k {/* l */}\n</Tab>\n",
    ),
    (
        "sdlppx",
        r#"<P PackageType="ProjectPackage"><LanguageDirection SourceLanguageCode="en" TargetLanguageCode="es"/><ProjectFile Role="Reference"><LanguageFile Guid="é" LanguageCode="es"><FileVersion PhysicalPath="es\b.sdlxliff"/></LanguageFile></ProjectFile></P>"#,
    ),
    (
        "dita",
        r#"<!DOCTYPE t [<!ENTITY e "é">]><topic xml:lang="en"><title>é &e; &nbsp;</title><p>A <x class="+ topic/ph a/x ">é<fn>b</fn></x><!-- c --><image alt='é'/><ph conref="d"/><ul><li><![CDATA[é]]></li></ul></p></topic>"#,
    ),
    (
        "xml",
        r#"<a><its:rules><its:translateRule selector="//b[not(@c='é') and contains(@d,'e')]/@d | /a/*" translate="yes"/><its:withinTextRule selector="//f" withinText="nested"/></its:rules><b d="e">é %s<f>g</f></b><h><![CDATA[<p>é</p>]]></h><i>&lt;br&gt;é</i></a>"#,
    ),
    (
        "json",
        r#"{"a": ["é '{' it''s {n, plural, offset:1 =0 {é} other {# <b>{g, select, x {é} other {%s}}</b>}}", 1e3], /* é */ "b": "<p>\u00e9 &amp; {{c}}</p>"}"#,
    ),
    (
        "yml",
        "%YAML 1.2\n---\nen:\n  a: &b é\n    c # é\n  d: !e 'é''f'\n  g: [é, {h: \"é\\u00e9\\\n   i\"}, *b]\n  j:\n  - >2-\n     é\n\n    k\n  - l: |\n      é\n",
    ),
    (
        "srt",
        "1\r\n00:00:01,000 --> 00:00:02,000\r\n{\\an8}<i>é\r\n- b</i>\r\n\r\n2\r\n00:00:03,000 --> 00:00:04,000\r\né\r\n",
    ),
    (
        "vtt",
        "WEBVTT\nLanguage: en\n\nNOTE é\n\né\n00:01.000 --> 00:02.000 line:0\n<v é>A &amp; <c.b>é</c><00:01.500>\nd\n",
    ),
    (
        "xlf",
        r#"<xliff version="1.2"><file source-language="en"><body><trans-unit id="1"><source><![CDATA[<p>é &amp; <a href="é">b</a><br/>]]></source><target>&lt;a href="c"&gt;é&lt;/a&gt;</target></trans-unit></body></file></xliff>"#,
    ),
    ("unknown", "Some text é.² More.[3] Text\na = b\n<c>\n"),
    (
        "po",
        "msgid \"\"\nmsgstr \"Language: \\nContent-Type: text/plain; charset=CHARSET\\nPlural-Forms: nplurals=3; plural=(n%10==1 && n!=11 ? 0 : n<5 ? 1 : 2);\\n\"\n\n#, c-format\nmsgid \"%2$s %1$-*.3ld %<PRIu64>\"\nmsgstr \"%1$d\"\n\n#, python-brace-format, range: 1..5\nmsgid \"{a!r:>{w}} é\"\nmsgid_plural \"{0}\"\nmsgstr[0] \"\\303\\251\\x41\"\n\n#, python-format\nmsgid \"%(a)s\"\nmsgstr \"\"\n\n#, java-format\nmsgid \"{0,choice,0#a|1<{1}} 'b'\"\nmsgstr \"\"\n\n#, sh-format, qt-format, lisp-format\nmsgid \"$a ${b} %L1 ~A\"\nmsgstr \"\"\n\n#~ msgid \"x\"\n#~ msgstr \"y\"\n",
    ),
    (
        "xlf",
        r#"<xliff version="2.0" srcLang="en" trgLang="es"><file id="f"><unit id="1" translate="yes"><originalData><data id="d">b</data></originalData><segment id="s" state="reviewed" subState="x:y"><source>A <ph id="1" dataRef="d" subFlows="2"/><mrk id="m" translate="no">é</mrk><sc id="3"/><cp hex="0001"/></source><target order="1">B</target></segment><ignorable><source> </source></ignorable><segment><source><ec startRef="3"/><sm id="n" translate="no"/>c<em startRef="n"/></source></segment></unit></file></xliff>"#,
    ),
    (
        "xlf",
        r#"<xliff version="1.2"><file source-language="en"><body><trans-unit id="1" approved="yes"><source>A <ph id="1">[<sub>é</sub>]</ph><mrk mtype="protected">b</mrk></source><target state="needs-review-translation" state-qualifier="fuzzy-match">c</target></trans-unit><trans-unit id="2"><source><x id="1"/></source></trans-unit></body></file></xliff>"#,
    ),
    (
        "docx",
        r#"<w:document><w:body><w:sdt><w:sdtPr><w:dataBinding w:xpath="/a[1]" w:storeItemID="{1}"/><w:dropDownList><w:listItem w:displayText="é" w:value="a"/></w:dropDownList></w:sdtPr><w:sdtContent><w:p><w:pPr><w:bidi/><w:jc w:val="left"/></w:pPr><w:hyperlink w:tooltip="b"><w:r><w:rPr><w:rFonts w:hint="eastAsia"/><w:rtl/><w:lang w:val="en"/></w:rPr><w:t>C.</w:t></w:r></w:hyperlink><w:r><w:pict><v:textpath string="d"/></w:pict></w:r></w:p></w:sdtContent></w:sdt><w:sectPr/></w:body></w:document>"#,
    ),
    ("txt", "\u{feff}1. Mr. A said “é.” B‹1›\r\n\r\n「あ。」い。\n"),
    (
        "docx",
        r#"<w:document><w:body><w:p><w:r><w:t>A </w:t><w:tab/></w:r><w:hyperlink><w:r><w:rPr><w:b/></w:rPr><w:t>é</w:t></w:r></w:hyperlink><w:ins><w:r><w:fldChar w:fldCharType="begin"/><w:txbxContent><w:p><w:r><w:t>b</w:t></w:r></w:p></w:txbxContent></w:r></w:ins><w:r><w:fldChar w:fldCharType="end"/></w:r></w:p></w:body></w:document>"#,
    ),
    (
        "odt",
        r#"<o:document-content><office:text><text:p>A<text:s text:c="2"/><text:span text:style-name="T">é</text:span><text:a>b</text:a><text:note><text:note-body><text:p>c</text:p></text:note-body></text:note></text:p></office:text></o:document-content>"#,
    ),
    (
        "conllu",
        "# text = Vino del mar\n1\tVino\tvenir\tVERB\t_\t_\t0\troot\t0:root\t_\n1.1\tx\t_\t_\t_\t_\t_\t_\t1:x\t_\n2-3\tdel\t_\t_\t_\t_\t_\t_\t_\t_\n2\tde\tde\tADP\t_\t_\t4\tcase\t_\t_\n3\tel\tel\tDET\t_\t_\t4\tdet\t_\t_\n4\tmar\tmar\tNOUN\t_\t_\t1\tobl\t_\tSpaceAfter=No\n\n",
    ),
    (
        "review-table",
        r#"<w:document><w:body><w:tbl><w:tr><w:tc><w:p><w:r><w:t>é 0123456789ab-01234567</w:t></w:r></w:p></w:tc><w:tc><w:p><w:pPr><w:rPr><w:del/></w:rPr></w:pPr><w:ins w:author="a"><w:r><w:t>‹1›</w:t><w:sym w:char="e9"/><w:commentReference w:id="1"/></w:r></w:ins></w:p></w:tc></w:tr></w:tbl></w:body></w:document>"#,
    ),
    (
        "review-units",
        r#"<xliff><file><unit id="0123456789ab-01234567"><notes><note>é</note></notes><segment><source><ph id="2" equiv="é"/></source><target order="1"><pc id="1"><cp hex="1"/></pc><ec startRef="3"/></target></segment></unit></file></xliff>"#,
    ),
    ("dictionary", "見る [みる] /(v1) (1) to see (é)/to look/(P)/\n犬;狗(iK) [いぬ] /(n) dog/EntL1/\n"),
    ("thesaurus", "UTF-8\nbig|2\n(adj)|large|é (generic term)\n-|huge\n"),
    ("wordnet", "00001740 03 n 02 entity 0 thing_é 0 001 @ 00001930 n 0000 | gloss\n000001,1,0,1,0,0,0,(),曖昧,,\n"),
    ("cognates", "# c\nID\tDOCULECT\tCONCEPT\tTOKENS\n1\ta\thand\th a n t\n2\tb\thand\ttʃɑ̃ː\n"),
    (
        "lines",
        "(S (PP (N 夜) (Part は)) (V<2p> 行った⟨行く⟩))\ntarget: [rel=obj tag!=NOUN word=\"a\"] ~ b* . []\n0-1 2?3 4-5-P\n‹1›a‹/1›‹2/›",
    ),
];

const TOKENS: &[&str] = &[
    "<", ">", "\"", "&", "\\", "\n", "\t", "\0", "é", "あ", "‹1›", "-1", "0", "99999999999999999999", "/", " ", "{{",
    "}", "%", "$", "[", "]", "`", "*", "\r", "=",
];

/// Targets that differ in direction, spacing and plural forms.
const TARGETS: [&str; 3] = ["en es", "en ar", "en ja"];

/// Zip formats are mutated inside.
fn packed(kind: &str, bytes: &[u8]) -> Vec<u8> {
    let text = &*String::from_utf8_lossy(bytes);
    match kind {
        "docx" => zipped(&[("word/document.xml", text)]),
        "review-table" => packed("docx", bytes),
        "sdlppx" => zipped(&[
            ("p.sdlproj", text),
            ("es/a.sdlxliff", "<xliff><file><body><trans-unit><source>A</source></trans-unit></body></file></xliff>"),
        ]),
        "odt" => zipped(&[("mimetype", "application/vnd.oasis.opendocument.text"), ("content.xml", text)]),
        "pptx" => zipped(&[
            ("ppt/presentation.xml", r#"<presentation><sldIdLst><sldId r:id="1"/></sldIdLst></presentation>"#),
            ("ppt/_rels/presentation.xml.rels", r#"<R><Relationship Id="1" Type="x/slide" Target="slide.xml"/></R>"#),
            ("ppt/slide.xml", text),
        ]),
        "idml" => {
            zipped(&[("designmap.xml", r#"<Document><Story src="Story_a.xml"/></Document>"#), ("Story_a.xml", text)])
        }
        "xlsm" => zipped(&[
            ("xl/workbook.xml", r#"<workbook><sheet r:id="1"/></workbook>"#),
            (
                "xl/_rels/workbook.xml.rels",
                r#"<R><R Id="1" Type="worksheet" Target="s.xml"/><R Id="2" Type="sharedStrings" Target="t.xml"/></R>"#,
            ),
            ("xl/_rels/s.xml.rels", r#"<R><R Id="1" Type="table" Target="u.xml"/></R>"#),
            ("xl/s.xml", text),
            ("xl/t.xml", "<sst><si><t>b</t></si></sst>"),
            (
                "xl/u.xml",
                r#"<table displayName="T" ref="A1:B2"><tableColumn name="a"/><tableColumn name="b"/></table>"#,
            ),
        ]),
        "xlsx" => zipped(&[
            ("xl/workbook.xml", r#"<workbook><sheets><sheet r:id="1"/></sheets></workbook>"#),
            (
                "xl/_rels/workbook.xml.rels",
                r#"<R><Relationship Id="1" Type="x/worksheet" Target="worksheets/sheet1.xml"/></R>"#,
            ),
            ("xl/sharedStrings.xml", "<sst><si><t>b</t></si></sst>"),
            ("xl/worksheets/sheet1.xml", text),
        ]),
        _ => bytes.to_vec(),
    }
}

/// Returns whether the input was accepted.
fn parse(kind: &str, path: &Path, bytes: &[u8]) -> bool {
    let (options, text) = (&options("en es"), &*String::from_utf8_lossy(bytes));
    std::fs::write(path, packed(kind, bytes)).unwrap();
    match kind {
        "tmx" | "csv" | "xlsx" => memories::read_memory(path, options).is_ok(),
        "tbx" => memories::read_entries(path, EntryKind::Term, options).is_ok(),
        "srx" => srx::read(path, options)
            .map(|rules| segmentation::split("Mr. A? B. é", options.languages[0].profile(), Some(&rules)))
            .is_ok(),
        "review-table" | "review-units" => reibun_formats::review::Returned::read(path, options).is_ok(),
        "dictionary" => word_lists::read_dictionary(path, options).is_ok(),
        "thesaurus" | "wordnet" => word_lists::read_thesaurus(path, options, |_, _| Vec::new()).is_ok(),
        "cognates" => cognate_lists::read(path, None)
            .map(|list| reibun_language::cognates::compare_list(&list, &Default::default()))
            .is_ok(),
        "conllu" => conllu::read(text).into_iter().flatten().take(3).fold(false, |_, mut block| {
            let _ = (block.over(&block.text(), 0), block.split(0, 1), block.set_head(0, Some(1)), block.join(1));
            !block.to_string().is_empty()
        }),
        "lines" => text.lines().fold(false, |is_any, line| {
            tags::mend(line, "", &line.chars().skip(2).collect::<String>());
            is_any | PhraseTree::read(line).is_ok() | line.parse::<Pattern>().is_ok() | pharaoh::read(line).is_ok()
        }),
        _ => {
            let _ = memories::read_memory(path, options);
            translate(path, TARGETS[bytes.len() % TARGETS.len()], bytes.len() as u64)
        }
    }
}

/// Reads a document, and writes it untranslated, in capitals, and with its tags shuffled among awkward text.
fn translate(path: &Path, languages: &str, seed: u64) -> bool {
    let (options, mut random) = (&options(languages), fastrand::Rng::with_seed(seed));
    let Ok(file) = DocumentFile::read(path, options) else { return false };
    let (mut capitals, mut shuffled) = (Vec::new(), Vec::new());
    for Paragraph { text, .. } in &file.paragraphs {
        segmentation::split(text, options.languages[0].profile(), None);
        capitals.push(Some(Translation { text: tags::map_text(text, str::to_uppercase), state: State::Confirmed }));
        let mut parts: Vec<String> = tags::find(text).map(|(_, tag)| tag.to_string()).collect();
        parts.extend(["ع 駅", TOKENS[random.usize(..TOKENS.len())]].map(String::from));
        random.shuffle(&mut parts);
        shuffled.push((random.u8(..4) > 0).then(|| Translation { text: parts.concat(), state: State::Draft }));
    }
    [Vec::new(), capitals, shuffled].map(|translations| file.write(translations)).iter().all(Result::is_ok)
}

fn mutate(bytes: &mut Vec<u8>, random: &mut fastrand::Rng) {
    for _ in 0..1 << random.u8(..3) {
        let (start, at) = (random.usize(..=bytes.len()), random.usize(..=bytes.len()));
        let run = start..bytes.len().min(start + random.usize(..=1 << random.clone().u8(..8)));
        match random.u8(..12) {
            0 => bytes.truncate(at),
            1 => bytes.insert(at, random.u8(..)),
            2..5 => drop(bytes.drain(run)),
            5..8 => drop(bytes.splice(at..at, bytes[run].to_vec())),
            _ => drop(bytes.splice(start..run.end.min(start + 2), TOKENS[random.usize(..TOKENS.len())].bytes())),
        }
    }
}

/// The small files of a kind, at any depth.
fn more_seeds(folder: &Path, kind: &str) -> Vec<Vec<u8>> {
    let paths: Vec<PathBuf> = folder.read_dir().into_iter().flatten().flatten().map(|entry| entry.path()).collect();
    let own = paths
        .iter()
        .filter(|path| files::extension(path).replace("xliff", "xlf").ends_with(kind))
        .filter_map(|path| std::fs::read(path).ok());
    own.filter(|bytes| bytes.len() < 30_000 && !bytes.starts_with(b"PK"))
        .chain(paths.iter().flat_map(|path| more_seeds(path, kind)))
        .collect()
}

#[test]
fn mutated_input_never_panics() {
    let seconds = std::env::var("REIBUN_FUZZ_SECONDS").map_or(0, |text| text.parse().unwrap());
    let (folder, end) = (tempfile::tempdir().unwrap(), Instant::now() + Duration::from_secs(seconds));
    let only = std::env::var("REIBUN_FUZZ_ONLY").ok();
    let is_chosen = |kind: &str| only.as_ref().is_none_or(|names| names.split(',').any(|name| name == kind));
    let chosen: Vec<_> = SEEDS.iter().copied().filter(|(kind, _)| is_chosen(kind)).enumerate().collect();
    assert!(!chosen.is_empty(), "REIBUN_FUZZ_ONLY names no parser");
    let run = |(number, (kind, seed)): (usize, (&str, &str))| {
        let (path, mut random, mut faults, mut runs) =
            (folder.path().join(format!("{number}.{kind}")), fastrand::Rng::with_seed(seconds), Vec::new(), 0);
        assert!(parse(kind, &path, seed.as_bytes()), "the seed for {kind} is refused");
        let more =
            std::env::var_os("REIBUN_FUZZ_SEEDS").map_or(Vec::new(), |folder| more_seeds(Path::new(&folder), kind));
        while faults.len() < 3 && (runs < 200 || Instant::now() < end) {
            let mut bytes = random.choice(&more).filter(|_| random.u8(..20) == 0).cloned().unwrap_or(seed.into());
            mutate(&mut bytes, &mut random);
            faults.extend(
                std::panic::catch_unwind(|| parse(kind, &path, &bytes))
                    .is_err()
                    .then(|| format!("{kind}: {:?}", String::from_utf8_lossy(&bytes))),
            );
            runs += 1;
        }
        println!("{kind}: {runs} inputs");
        faults
    };
    let faults: Vec<String> = std::thread::scope(|scope| {
        let threads: Vec<_> = chosen.into_iter().map(|seed| scope.spawn(move || run(seed))).collect();
        threads.into_iter().flat_map(|thread| thread.join().unwrap()).collect()
    });
    assert!(faults.is_empty(), "{}", faults.join("\n"));
}
