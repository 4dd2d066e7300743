//! A trained tagger, lemmatiser, parser and inflector, and its file.

use std::io::{Read, Write};
use std::sync::{Arc, OnceLock};

use flate2::{Compression, read::ZlibDecoder, write::ZlibEncoder};
use serde::{Deserialize, Serialize};

use super::korean::Splitter;
use super::labeller::Labeller;
use super::lemmatiser::Lemmatiser;
use super::morphology::Inflector;
use super::parser::{Parser, atoms};
use super::tagger::Tagger;
use crate::error::LanguageError;

use super::tree::Token;

const MAGIC: &[u8] = b"reibun-model";
/// Changes with the features or the layout.
const VERSION: u8 = 2;
/// It has no splitter, and was trained on Chinese and Korean as Unicode cuts them.
const FIRST_VERSION: u8 = 1;

macro_rules! built_in {
    ($($code:literal),*) => { [$(($code, include_bytes!(concat!("../../../../assets/models/", $code, ".model")))),*] };
}
static BUILT_IN: [(&str, &[u8]); 12] =
    built_in!("ja", "en", "es", "pt", "fr", "de", "hu", "it", "nl", "ru", "zh", "ko");

#[derive(Serialize, Deserialize)]
pub(super) struct Model {
    /// The primary subtag of the language that it was trained on.
    pub(super) language: String,
    pub(super) tagger: Tagger,
    pub(super) lemmatiser: Lemmatiser,
    pub(super) parser: Parser,
    pub(super) labeller: Labeller,
    pub(super) inflector: Inflector,
    /// Stands after the rest in the file, from format 2 on.
    #[serde(skip)]
    pub(super) splitter: Option<Splitter>,
    #[serde(skip)]
    pub(super) is_first_version: bool,
}

impl Model {
    pub(super) fn is_built_in(code: &str) -> bool {
        BUILT_IN.iter().any(|(known, _)| *known == code)
    }

    /// Unpacked on first use, and shared from then on.
    pub(super) fn built_in(code: &str) -> Option<Arc<Self>> {
        static LOADED: [OnceLock<Option<Arc<Model>>>; BUILT_IN.len()] = [const { OnceLock::new() }; BUILT_IN.len()];
        let index = BUILT_IN.iter().position(|(known, _)| *known == code)?;
        LOADED[index].get_or_init(|| Self::from_bytes(BUILT_IN[index].1).ok().map(Arc::new)).clone()
    }

    pub(super) fn annotate(&self, tokens: &mut [Token]) {
        self.tagger.tag(tokens);
        tokens.iter_mut().for_each(|token| self.lemmatiser.lemmatise(token));
        let atoms = atoms(tokens);
        self.parser.parse(tokens, &atoms);
        self.labeller.label(tokens, &atoms);
        tokens.iter_mut().for_each(Token::find_function);
    }

    pub(super) fn from_bytes(bytes: &[u8]) -> Result<Self, LanguageError> {
        let Some([version, packed @ ..]) = bytes.strip_prefix(MAGIC) else {
            return Err(LanguageError::NoModel);
        };
        if !(FIRST_VERSION..=VERSION).contains(version) {
            return Err(LanguageError::NewerModel { found: version.to_string(), known: VERSION });
        }
        let mut unpacked = Vec::new();
        (ZlibDecoder::new(packed).take(1 << 30).read_to_end(&mut unpacked).ok())
            .and_then(|_| Self::unpack(&unpacked, *version))
            .filter(|model| model.splitter.as_ref().is_none_or(Splitter::is_whole))
            .filter(|model| model.tagger.is_whole() && model.parser.is_whole() && model.labeller.is_whole())
            .ok_or(LanguageError::DamagedModel)
    }

    fn unpack(bytes: &[u8], version: u8) -> Option<Self> {
        let (model, rest) = postcard::take_from_bytes::<Self>(bytes).ok()?;
        let is_first_version = version == FIRST_VERSION;
        let splitter = if is_first_version { None } else { postcard::from_bytes(rest).ok()? };
        Some(Self { splitter, is_first_version, ..model })
    }

    pub(super) fn to_bytes(&self) -> std::io::Result<Vec<u8>> {
        let mut packed = ZlibEncoder::new([MAGIC, &[VERSION]].concat(), Compression::best());
        packed.write_all(&postcard::to_stdvec(&(self, &self.splitter)).map_err(std::io::Error::other)?)?;
        packed.finish()
    }
}
