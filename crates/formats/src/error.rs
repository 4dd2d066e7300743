//! Why a file cannot be read or written.

use crate::documents::TYPES;

#[derive(Clone, PartialEq, Debug, thiserror::Error)]
pub enum FormatError {
    #[error("line {line}: {error}")]
    OnLine { line: usize, error: Box<Self> },
    /// In a part of an archive.
    #[error("{part}: {error}")]
    InPart { part: String, error: Box<Self> },
    /// The user can settle it.
    #[error("{error}; {}", question.remedy(question.flag()))]
    Unclear { question: Question, error: Box<Self> },
    /// In the words of a library or of the system.
    #[error("{0}")]
    Foreign(String),
    #[error("the project needs {} and {}, and the file's languages are {}", wanted[0], wanted[1], found.join(", "))]
    WrongLanguages { wanted: [String; 2], found: Vec<String> },
    #[error("{0}, which is the other direction")]
    OtherDirection(Box<Self>),
    #[error("<{wanted}> was expected, not <{found}>")]
    WrongRoot { wanted: &'static str, found: String },
    #[error("the JSON is cut short")]
    JsonCutShort,
    #[error("the JSON is damaged: {cause}")]
    JsonDamaged { cause: String },
    #[error("values are nested past the limit of {limit}")]
    NestedTooDeep { limit: usize },
    #[error("the text is not valid UTF-8, and looks like {guess}, which is not usual for its language")]
    UnusualEncoding { guess: &'static str },
    #[error("the YAML is damaged: a value that starts with {0} needs quotes")]
    YamlNeedsQuotes(char),
    #[error("a line ends in CR alone; save the file with LF or CR LF")]
    BareCarriageReturn,
    #[error("YAML is indented with spaces, and this line has a tab")]
    YamlIndentedWithTab,
    #[error("the YAML is cut short, or a quote is not closed")]
    YamlQuoteNotClosed,
    #[error("the YAML is damaged: a key is indented too far, or a value with a colon needs quotes")]
    YamlColonInValue,
    #[error("the YAML is damaged: {cause}")]
    YamlDamaged { cause: String },
    #[error("Reibun translates {}{}", TYPES.names, not_these(extension))]
    NotTranslated { extension: String },
    #[error("this is {kind}, which translating as plain text would ruin; Reibun translates {}{}", TYPES.names, not_these(extension))]
    NoPlainText { kind: String, extension: String },
    #[error("a zero byte, so this is no text, or UTF-16 with no mark")]
    ZeroByte,
    #[error("the text is not valid {encoding}")]
    InvalidText { encoding: &'static str },
    #[error("a row needs a meaning and two words, with tabs between them")]
    NoWordPair,
    #[error("the row has no language or no meaning")]
    NoLanguageOrMeaning,
    #[error("two of its languages are needed, and those are {found}")]
    TwoLanguagesNeeded { found: String },
    #[error("no row has a {separator} between a source and a target")]
    NoSeparator { separator: &'static str },
    #[error("a quote opens and never closes; the file may be cut short")]
    QuoteNotClosed,
    #[error("this is no export of memoQ: it holds no .mqxliff file")]
    NoMemoqExport,
    #[error("this is no Trados package: it holds no .sdlproj file")]
    NoTradosPackage,
    #[error("the package holds no SDLXLIFF file for a target language; ask for one with prepared files")]
    PackageNotPrepared,
    #[error("the project is from {from} to {to}, and the package from {own_from} to {own_to}{remedy}")]
    PackageLanguages { from: String, to: String, own_from: String, own_to: String, remedy: &'static str },
    #[error("this is not a Word document")]
    NoWordDocument,
    #[error("this is {program}'s old .{extension} format; save it as .{extension}x")]
    OldOfficeFormat { program: &'static str, extension: String },
    #[error("this is InDesign's own format; save it as IDML")]
    InDesignFormat,
    #[error("this is not an IDML file: it has no {part}")]
    NoIdml { part: &'static str },
    #[error("by its name this is {format}, which holds no translations")]
    NotBilingual { format: &'static str },
    #[error("the file is encrypted; save it with no password")]
    Encrypted,
    #[error("this is not a text document")]
    NoTextDocument,
    #[error("this is not the next line of a PO entry; the file may be cut short or damaged")]
    UnexpectedPoLine,
    #[error("a quoted string was expected; the file may be cut short")]
    PoStringExpected,
    #[error("the string never closes; the file may be cut short")]
    PoStringNotClosed,
    #[error("the entry has no msgstr; the file may be cut short")]
    NoMsgstr,
    #[error("this is not a PowerPoint presentation")]
    NoPresentation,
    #[error("this is {what}")]
    UnsuitableXml { what: &'static str },
    #[error("a rule starts with {known}, not \"{word}\"")]
    UnknownRule { known: String, word: String },
    #[error(
        "the rules in \"{link}\" are needed, and links are never followed; copy that file to {name}.its in \
         the document's folder"
    )]
    LinkedRules { link: String, name: &'static str },
    #[error(
        "the selector \"{selector}\" is not understood; it may have names, *, /, //, | and @name, and tests \
         such as [@a], [@a='b'], [not(@a)] or [contains(@a, 'b')]"
    )]
    BadSelector { selector: String },
    #[error("a WebVTT file starts with WEBVTT")]
    NoWebVtt,
    #[error("the times of a cue are damaged or cut short")]
    BadCueTimes,
    #[error("there is no cue with times such as 00:00:01,000 --> 00:00:02,000")]
    NoCues,
    #[error("this is not an Excel workbook")]
    NoWorkbook,
    #[error(
        "the translation that starts \"{start}\" has {length} characters, and Excel allows {most} in \
         {place}; shorten it"
    )]
    TooLongForExcel { start: String, length: usize, most: usize, place: String },
    #[error("{part}: the table does not say which cells it covers")]
    TableWithoutRange { part: String },
    #[error("the translation of \"{column}\" is empty, and a table's column needs a name")]
    EmptyColumnName { column: String },
    #[error("end the name in .svg, .png or .tex")]
    FigureEnding,
    #[error("the folder holds no document; Reibun translates {}", TYPES.names)]
    NoDocuments,
    #[error("this is a link or a special file, and is left out")]
    SpecialFile,
    #[error("this is no memory or term list; Reibun imports {}", crate::memories::IMPORT_TYPES.names)]
    NoMemory,
    #[error("this file holds no translated sentences")]
    NoTranslations,
    #[error("end the name in {endings}")]
    WrongEnding { endings: String },
    #[error("\"{name}\" is not an encoding such as UTF-8, Shift_JIS or windows-1252")]
    UnknownEncoding { name: String },
    #[error("\"{text}\" is not two columns such as 1,2")]
    NotTwoColumns { text: String },
    #[error("\"{text}\" is not two languages such as en,fr-CA")]
    NotTwoLanguages { text: String },
    #[error("the file is cut short or damaged: it is not a whole zip archive ({cause})")]
    BrokenArchive { cause: String },
    #[error(
        "the file is encrypted, or in the old .doc, .xls or .ppt format; save it as .docx, .xlsx or .pptx \
         with no password"
    )]
    EncryptedOrOld,
    #[error("{part}: the file unpacks to more than the limit of 1 GiB")]
    UnpacksPastLimit { part: String },
    #[error("this part is missing or unreadable")]
    PartMissing,
    #[error("the part is damaged: {cause}")]
    PartDamaged { cause: String },
    #[error("the part unpacks to more than the size that it states")]
    PartLargerThanStated,
    #[error("\"{text}\" is not a link such as 0-1 or 2?3")]
    BadLink { text: String },
    #[error("end the name in .docx for a table, or in .xlf for XLIFF 2")]
    ReviewEnding,
    #[error("this is not a file that Reibun exported for review: no row has a key")]
    NoReviewCopy,
    #[error("this is not a Word document; save the reviewer's copy as .docx")]
    ReviewNotDocx,
    #[error("a reviewer's copy is a DOCX or XLIFF 2 file, and this is neither")]
    ReviewFormat,
    #[error("this is no Trados memory, or it is damaged or encrypted ({cause})")]
    NoTradosMemory { cause: String },
    #[error("no rule applies to the language {language}")]
    NoRuleApplies { language: String },
    #[error("the pattern cannot be used: {cause}")]
    BadPattern { cause: String },
    #[error("this is not Sudachi, WordNet or MyThes, and no tab parts a headword from its definition")]
    NoThesaurus,
    #[error("&{name}; is not a character")]
    NoCharacter { name: String },
    #[error("the entity &{name}; is not defined")]
    UndefinedEntity { name: String },
    #[error("&{name}; is an external entity, and those are never loaded")]
    ExternalEntity { name: String },
    #[error("entity expansion passes the limit of 1 MiB or {levels} levels")]
    EntityLimit { levels: usize },
    #[error("an & must be written &amp;")]
    BareAmpersand,
    #[error("a malformed attribute: {cause}")]
    BadAttribute { cause: String },
    #[error("the file starts with two byte-order marks")]
    TwoMarks,
    #[error("the file is cut short or damaged: {cause}")]
    XmlSyntax { cause: String },
    #[error("the XML is damaged: {cause}")]
    XmlDamaged { cause: String },
    #[error("the XML has a second root element")]
    SecondRoot,
    #[error("elements are nested past the depth limit of {limit}")]
    ElementsTooDeep { limit: usize },
    #[error("there are more than the limit of {limit} elements")]
    TooManyElements { limit: usize },
    #[error("the file is cut short inside <{element}>")]
    CutShortInside { element: String },
    #[error("the file holds no XML")]
    NoXml,
    #[error("<{element}> has no value that ITS allows")]
    BadItsValue { element: String },
}

fn not_these(extension: &str) -> String {
    if extension.is_empty() { String::new() } else { format!(", not .{extension} files") }
}

/// What a file leaves open.
#[derive(Clone, Copy, PartialEq, Eq, Debug)]
pub enum Question {
    Encoding,
    Columns,
    Languages,
}

impl Question {
    fn flag(self) -> &'static str {
        match self {
            Self::Encoding => "--encoding",
            Self::Columns => "--columns",
            Self::Languages => "--languages",
        }
    }

    /// `control` names the flag or the field that takes the answer.
    pub fn remedy(self, control: &str) -> String {
        match self {
            Self::Encoding => format!("name its encoding with {control}, or save the file as UTF-8"),
            Self::Columns | Self::Languages => format!("{control} chooses two of them"),
        }
    }
}

impl FormatError {
    pub(crate) fn foreign(cause: impl std::error::Error) -> Self {
        Self::Foreign(cause.to_string())
    }

    pub(crate) fn on_line(self, line: usize) -> Self {
        Self::OnLine { line, error: Box::new(self) }
    }

    pub(crate) fn in_part(self, part: &str) -> Self {
        Self::InPart { part: part.to_owned(), error: Box::new(self) }
    }

    pub(crate) fn asking(self, question: Question) -> Self {
        Self::Unclear { question, error: Box::new(self) }
    }

    /// What the user can settle, and the error without its remedy.
    pub fn question(&self) -> Option<(Question, Self)> {
        match self {
            Self::Unclear { question, error } => Some((*question, (**error).clone())),
            Self::OnLine { line, error } => error.question().map(|(question, bare)| (question, bare.on_line(*line))),
            Self::InPart { part, error } => error.question().map(|(question, bare)| (question, bare.in_part(part))),
            _ => None,
        }
    }

    pub(crate) fn is_about_languages(&self) -> bool {
        matches!(self.question().as_ref().map_or(self, |(_, bare)| bare), Self::WrongLanguages { .. })
    }
}
