//! The table of document formats. Every list of their names or extensions comes from it.

use std::sync::LazyLock;

use reibun_text::records::{Record, Records};

use super::bundles::{Bundle, trados};
use super::charset::{self, Charset};
use super::pass::{Pass, Visitor};
use super::{Languages, docx, html, markdown, odt, plain_text, po, unknown, xliff};
use super::{resources, structured, subtitles};
use crate::encoding::opening;
use crate::file_types::FileTypes;
use crate::options::Options;
use crate::xml;
use crate::{FormatError, memories};

pub(crate) struct Format {
    pub name: &'static str,
    pub extensions: &'static [&'static str],
    /// The XML root elements that give it away where the extension says nothing.
    pub roots: &'static [&'static str],
    pub(super) traversal: Traversal,
    /// Only a bilingual text has this, and so can be imported as a memory.
    pub(super) units: Option<ReadUnits>,
}

/// Reads the translated units of a file's text.
type ReadUnits = fn(&str, &Options) -> Result<Records<Record>, FormatError>;

pub(super) enum Traversal {
    /// The file is one text. Its traversal returns the languages that it names.
    Text { traverse: fn(&mut Pass, &Options) -> Result<Languages, FormatError>, charset: Charset },
    /// The file is a zip archive of XML parts.
    Package(TraversePackage),
    /// The file is a zip archive of bilingual files.
    Bundle(Bundle),
}

/// Returns the changed file, if anything changed.
type TraversePackage = fn(&[u8], &Options, Visitor) -> Result<Option<Vec<u8>>, FormatError>;

pub(crate) static FORMATS: &[Format] = &[
    Format {
        name: "DOCX",
        extensions: &["docx", "docm", "dotx"],
        roots: &[],
        traversal: Traversal::Package(docx::traverse_package),
        units: None,
    },
    Format {
        name: "PPTX",
        extensions: &["pptx", "pptm", "potx", "ppsx"],
        roots: &[],
        traversal: Traversal::Package(super::pptx::traverse_package),
        units: None,
    },
    Format {
        name: "XLSX",
        extensions: &["xlsx", "xlsm", "xltx"],
        roots: &[],
        traversal: Traversal::Package(super::xlsx::traverse_package),
        units: None,
    },
    Format {
        name: "IDML",
        extensions: &["idml"],
        roots: &[],
        traversal: Traversal::Package(super::idml::traverse_package),
        units: None,
    },
    Format {
        name: "ODT",
        extensions: &["odt", "ott"],
        roots: &[],
        traversal: Traversal::Package(odt::traverse_package),
        units: None,
    },
    Format {
        name: "HTML",
        extensions: &["html", "htm", "xhtml"],
        roots: &[],
        traversal: Traversal::Text { traverse: html::traverse, charset: html::CHARSET },
        units: None,
    },
    Format {
        name: "Markdown",
        extensions: &["md", "markdown"],
        roots: &[],
        traversal: Traversal::Text { traverse: markdown::traverse, charset: charset::UNDECLARED },
        units: None,
    },
    Format {
        name: "MDX",
        extensions: &["mdx"],
        roots: &[],
        traversal: Traversal::Text { traverse: markdown::traverse_mdx, charset: charset::UNDECLARED },
        units: None,
    },
    Format {
        name: "DITA",
        extensions: &["dita", "ditamap", "bookmap"],
        roots: &[],
        traversal: Traversal::Text { traverse: structured::traverse_dita, charset: charset::XML },
        units: None,
    },
    Format {
        name: "DocBook",
        extensions: &["dbk", "docbook"],
        roots: &[],
        traversal: Traversal::Text { traverse: structured::traverse_docbook, charset: charset::XML },
        units: None,
    },
    Format {
        name: "XML",
        extensions: &["xml"],
        roots: &[],
        traversal: Traversal::Text { traverse: structured::traverse_any, charset: charset::XML },
        units: None,
    },
    Format {
        name: "JSON",
        extensions: &["json", "arb"],
        roots: &[],
        traversal: Traversal::Text { traverse: resources::json::traverse, charset: charset::UNDECLARED },
        units: None,
    },
    Format {
        name: "YAML",
        extensions: &["yaml", "yml"],
        roots: &[],
        traversal: Traversal::Text { traverse: resources::yaml::traverse, charset: charset::UNDECLARED },
        units: None,
    },
    Format {
        name: "SRT",
        extensions: &["srt"],
        roots: &[],
        traversal: Traversal::Text { traverse: subtitles::traverse_srt, charset: charset::UNDECLARED },
        units: None,
    },
    Format {
        name: "WebVTT",
        extensions: &["vtt"],
        roots: &[],
        traversal: Traversal::Text { traverse: subtitles::traverse_vtt, charset: charset::UNDECLARED },
        units: None,
    },
    PLAIN_TEXT,
    Format {
        name: "PO",
        extensions: &["po", "pot"],
        roots: &[],
        traversal: Traversal::Text { traverse: po::traverse, charset: po::CHARSET },
        units: Some(po::units),
    },
    Format {
        name: "XLIFF",
        extensions: &["xlf", "xliff", "sdlxliff", "mqxliff"],
        roots: &["xliff"],
        traversal: Traversal::Text { traverse: xliff::traverse, charset: charset::XML },
        units: Some(xliff::units),
    },
    Format {
        name: "SDLPPX",
        extensions: &[trados::PROJECT_PACKAGE, trados::RETURN_PACKAGE],
        roots: &[],
        traversal: Traversal::Bundle(Bundle::Trados),
        units: None,
    },
    Format {
        name: "MQXLZ",
        extensions: &["mqxlz"],
        roots: &[],
        traversal: Traversal::Bundle(Bundle::MemoQ),
        units: None,
    },
];

const OLD_OFFICE: [(&str, &str); 3] = [("doc", "Word"), ("ppt", "PowerPoint"), ("xls", "Excel")];

/// Also any file that nothing shows to be something else.
const PLAIN_TEXT: Format = Format {
    name: "plain text",
    extensions: &["txt"],
    roots: &[],
    traversal: Traversal::Text { traverse: plain_text::traverse, charset: charset::UNDECLARED },
    units: None,
};

/// All that can be translated.
pub static TYPES: LazyLock<FileTypes> =
    LazyLock::new(|| FileTypes::of(FORMATS.iter().map(|format| (format.name, format.extensions))));

impl Format {
    /// By the extension, and else by the root element.
    pub(super) fn of(extension: &str, bytes: &[u8]) -> Result<&'static Self, FormatError> {
        if let Some(format) = FORMATS.iter().find(|format| format.extensions.contains(&extension)) {
            // Any format of XML may be saved under this name.
            let root = if extension == "xml" { xml::root_name(&opening(bytes)) } else { None };
            let is_named = |other: &&Self| root.as_deref().is_some_and(|root| other.roots.contains(&root));
            return Ok(FORMATS.iter().find(is_named).unwrap_or(format));
        }
        if let Some((_, program)) = OLD_OFFICE.iter().find(|(own, _)| *own == extension) {
            return Err(FormatError::OldOfficeFormat { program, extension: extension.to_string() });
        }
        if extension == "indd" {
            return Err(FormatError::InDesignFormat);
        }
        let root = xml::root_name(&opening(bytes)).unwrap_or_default();
        if let Some(format) = FORMATS.iter().find(|format| format.roots.contains(&root.as_str())) {
            return Ok(format);
        }
        if memories::is_for_import_only(extension) {
            return Err(FormatError::NotTranslated { extension: extension.to_owned() });
        }
        if let Some(kind) = unknown::kind(extension, bytes) {
            return Err(FormatError::NoPlainText { kind: kind.to_string(), extension: extension.to_owned() });
        }
        Ok(&PLAIN_TEXT)
    }

    /// Whether a rule file beside a document bears on it.
    pub(super) fn takes_rules(&self) -> bool {
        matches!(self.name, "DITA" | "DocBook" | "XML")
    }

    pub(crate) fn is_bilingual(&self) -> bool {
        self.units.is_some() || matches!(self.traversal, Traversal::Bundle(_))
    }
}
