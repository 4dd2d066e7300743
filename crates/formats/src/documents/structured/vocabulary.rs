//! The built-in rules: what the elements of DITA 1.3 and 2.0 and of DocBook 4 and 5 are.

use std::collections::HashMap;
use std::sync::LazyLock;

use crate::documents::setting::{Container, Role};
use crate::xml::Element;

const DOCBOOK_NAMESPACE: &str = "http://docbook.org/ns/docbook";
const DITA_MODULES: &str = "topic map concept task reference glossentry glossgroup troubleshooting bookmap hi-d pr-d sw-d \
                            ui-d ut-d xml-d markup-d equation-d hazard-d abbrev-d indexing-d emphasis-d syntaxdiagram-d";

/// How an element stands to the text around it: ITS's "elements within text".
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Flow {
    Block,
    Inline,
    /// A tag in its sentence, and a paragraph of its own, as a footnote is.
    Nested,
}

impl Flow {
    pub(super) fn of_its(element: &Element) -> Option<Self> {
        match element.attribute("withinText")? {
            "yes" => Some(Self::Inline),
            "no" => Some(Self::Block),
            "nested" => Some(Self::Nested),
            _ => None,
        }
    }
}

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Content {
    /// Whatever the element around it holds.
    Inherited,
    /// Text whose line breaks count.
    Lines,
    /// Code or data, which stays as it is.
    Code,
    /// Text even inside code.
    Prose,
}

#[derive(Clone, Copy)]
pub(super) struct ElementKind {
    /// The standard element that it is, or is specialised from.
    pub(super) name: &'static str,
    pub(super) flow: Flow,
    pub(super) content: Content,
}

type Elements = [(Flow, Content, &'static str)];

const DITA: &Elements = &[
    (
        Flow::Block,
        Content::Inherited,
        "topic concept task reference glossentry glossgroup troubleshooting map bookmap title shortdesc abstract body \
         bodydiv section sectiondiv example div p note lq ul ol sl li sli dl dlentry dlhead dt dd dthd ddhd fig figgroup \
         table tgroup row entry simpletable sthead strow stentry itemgroup steps steps-unordered step substeps substep \
         stepsection cmd info stepxmp stepresult tutorialinfo choices choice choicetable chhead chrow choption chdesc \
         choptionhd chdeschd properties prophead property proptype propvalue propdesc proptypehd propvaluehd \
         propdeschd parml plentry pt pd hazardstatement imagemap object keywords navtitle linktext searchtitle \
         booklibrary mainbooktitle booktitlealt glossterm glossdef prodname",
    ),
    (Flow::Block, Content::Lines, "lines"),
    (
        Flow::Block,
        Content::Code,
        "pre codeblock msgblock screen syntaxdiagram coords shape author copyrholder authorinformation bookid \
         publisherinformation bookchangehistory bookrights change-historylist platform prognum featnum",
    ),
    (
        Flow::Inline,
        Content::Inherited,
        "ph b i u sup sub em strong line-through overline q term abbreviated-form keyword cite xref tm text uicontrol \
         menucascade wintitle shortcut equation-inline",
    ),
    (
        Flow::Inline,
        Content::Code,
        "codeph tt filepath cmdname varname msgnum msgph userinput systemoutput apiname option parmname synph kwd var \
         markupname xmlelement xmlatt xmlnsname xmlpi textentity parameterentity numcharref boolean state",
    ),
    (Flow::Nested, Content::Inherited, "image alt desc"),
    (Flow::Nested, Content::Prose, "fn indexterm index-see index-see-also index-sort-as sort-as"),
    (
        Flow::Nested,
        Content::Code,
        "draft-comment required-cleanup data data-about foreign unknown mathml svg-container",
    ),
];

const DOCBOOK: &Elements = &[
    (
        Flow::Block,
        Content::Inherited,
        "title subtitle titleabbrev bridgehead para simpara formalpara itemizedlist orderedlist variablelist \
         varlistentry term listitem simplelist member procedure substeps step note tip warning caution important \
         blockquote attribution epigraph sidebar example informalexample figure informalfigure table informaltable \
         tgroup row entry tr td th caption mediaobject screenshot textobject calloutlist segmentedlist glosslist \
         equation informalequation keyword primary secondary tertiary see seealso refpurpose",
    ),
    (Flow::Block, Content::Lines, "literallayout"),
    (
        Flow::Block,
        Content::Code,
        "programlisting screen synopsis cmdsynopsis funcsynopsis classsynopsis methodsynopsis fieldsynopsis \
         constructorsynopsis destructorsynopsis address authorgroup copyright revnumber authorinitials biblioid isbn \
         issn refname refmeta imagedata",
    ),
    (
        Flow::Inline,
        Content::Inherited,
        "emphasis phrase quote link ulink olink xref anchor citetitle firstterm glossterm foreignphrase wordasword \
         abbrev acronym subscript superscript trademark productname application guibutton guiicon guilabel guimenu \
         guimenuitem guisubmenu menuchoice accel shortcut keycap keycombo mousebutton errortext footnoteref",
    ),
    (
        Flow::Inline,
        Content::Code,
        "code literal command option filename function parameter varname constant classname methodname interfacename \
         exceptionname type structname structfield symbol token envar systemitem userinput computeroutput prompt \
         replaceable returnvalue errorcode errorname property package markup tag sgmltag uri email keycode keysym \
         citerefentry refentrytitle manvolnum citation author editor personname firstname surname productnumber \
         mathphrase",
    ),
    (Flow::Nested, Content::Inherited, "inlinemediaobject inlineequation alt annotation"),
    (Flow::Nested, Content::Prose, "footnote indexterm lineannotation"),
    (Flow::Nested, Content::Code, "remark math svg include"),
];

fn index(table: &Elements) -> HashMap<&'static str, ElementKind> {
    let kinds = table.iter().flat_map(|&(flow, content, names)| {
        names.split_whitespace().map(move |name| (name, ElementKind { name, flow, content }))
    });
    kinds.collect()
}

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Vocabulary {
    Dita,
    DocBook,
    Other,
}

impl Vocabulary {
    /// By the document type and the namespaces, and else by a root element with children that are typical of it.
    pub(super) fn of(prolog: &str, root: &Element) -> Self {
        let doctype = prolog.split_once("<!DOCTYPE").map_or(String::new(), |(_, rest)| rest.to_lowercase());
        let has = |names: &str| !root.find_all(&|own| names.split(' ').any(|name| name == own.name)).is_empty();
        let is_root = |names: &str| names.split(' ').any(|name| name == root.name);
        if doctype.contains("dtd dita") || root.attribute("DITAArchVersion").is_some() || classes(root).next().is_some()
        {
            Self::Dita
        } else if doctype.contains("docbook") || is_docbook_5(root) {
            Self::DocBook
        } else if is_root("dita topic concept task reference glossentry map bookmap")
            && has("body conbody taskbody refbody glossBody topicref")
        {
            Self::Dita
        } else if is_root("set book part article chapter appendix preface section sect1 sect2 refentry glossary")
            && has("para simpara")
        {
            Self::DocBook
        } else {
            Self::Other
        }
    }

    pub(super) fn kind(self, element: &Element) -> Option<ElementKind> {
        static KINDS: LazyLock<[HashMap<&str, ElementKind>; 2]> = LazyLock::new(|| [index(DITA), index(DOCBOOK)]);
        let name = element.local_name();
        match self {
            Self::Dita => classes(element).chain([name]).find_map(|name| KINDS[0].get(name)).copied(),
            Self::DocBook => KINDS[1].get(name).copied(),
            Self::Other => None,
        }
    }

    /// Whether the element only stands for content that is translated elsewhere.
    pub(super) fn is_reference(self, element: &Element) -> bool {
        let pulls = ["conref", "conkeyref"].iter().any(|name| element.attribute(name).is_some());
        self == Self::Dita && pulls && element.attribute("conaction") != Some("pushreplace")
    }

    pub(super) fn translates_attribute(self, element: &Element, name: &str) -> bool {
        match (self, name) {
            (Self::Dita, "alt" | "navtitle" | "title" | "spectitle" | "specentry" | "standby" | "othertype") => true,
            (Self::DocBook, "xreflabel" | "xlink:title" | "sortas") => true,
            (Self::DocBook, "summary") => element.local_name().ends_with("table"),
            _ => false,
        }
    }
}

pub(super) fn is_docbook_5(root: &Element) -> bool {
    root.attributes.iter().any(|(name, value)| name.starts_with("xmlns") && value == DOCBOOK_NAMESPACE)
}

/// What `class="- topic/li task/step "` names, from the most special. Another module's names may mean anything.
fn classes(element: &Element) -> impl Iterator<Item = &str> {
    let class = element.attribute("class").filter(|class| class.starts_with(['-', '+'])).unwrap_or_default();
    let tokens = class.split_whitespace().rev().filter_map(|token| token.split_once('/'));
    tokens.filter(|(module, _)| DITA_MODULES.split(' ').any(|own| own == *module)).map(|(_, name)| name)
}

impl ElementKind {
    /// `depth` counts the elements around it that have a title.
    pub(super) fn container(self, parent: Option<Self>, depth: u8) -> Option<Container> {
        let is_captioned = parent.is_some_and(|own| ["fig", "figure", "table", "equation"].contains(&own.name));
        Some(match self.name {
            "title" if is_captioned => Container::Role(Role::Caption),
            "title" if depth <= 1 => Container::Role(Role::Title),
            "title" => Container::Role(Role::Heading(depth - 1)),
            "mainbooktitle" => Container::Role(Role::Title),
            "navtitle" | "bridgehead" | "subtitle" => Container::Role(Role::Heading(depth.max(1))),
            "caption" => Container::Role(Role::Caption),
            "lq" | "blockquote" | "epigraph" => Container::Role(Role::Quotation),
            "fn" | "footnote" => Container::Role(Role::Footnote),
            "alt" | "textobject" => Container::Role(Role::AltText),
            "indexterm" | "keywords" | "searchtitle" => Container::Role(Role::Metadata),
            "ol" | "steps" | "substeps" | "orderedlist" | "procedure" => Container::List { first_number: Some(1) },
            "ul" | "sl" | "steps-unordered" | "choices" | "itemizedlist" | "simplelist" => {
                Container::List { first_number: None }
            }
            "li" | "sli" | "step" | "substep" | "choice" | "listitem" | "member" => Container::Item,
            "table" | "informaltable" | "simpletable" | "choicetable" | "properties" => Container::Table,
            "row" | "tr" | "sthead" | "strow" | "chhead" | "chrow" | "prophead" | "property"
                if self.flow == Flow::Block =>
            {
                Container::Row
            }
            "entry" | "td" | "th" | "stentry" | "choption" | "chdesc" | "choptionhd" | "chdeschd" | "proptype"
            | "propvalue" | "propdesc" | "proptypehd" | "propvaluehd" | "propdeschd" => Container::Cell,
            _ => return None,
        })
    }
}
