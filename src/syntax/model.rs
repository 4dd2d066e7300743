//! A trained tagger, lemmatiser, parser and inflector, and its file.

use std::io::{Read, Write};
use std::sync::{Arc, OnceLock};

use flate2::{Compression, read::ZlibDecoder, write::ZlibEncoder};
use serde::{Deserialize, Serialize};

use super::labeller::Labeller;
use super::lemmatiser::Lemmatiser;
use super::morphology::Inflector;
use super::parser::{Parser, atoms};
use super::tagger::Tagger;

use super::tree::Token;

const MAGIC: &[u8] = b"reibun-model";
/// Changes with the features or the layout.
const VERSION: u8 = 1;

macro_rules! built_in {
    ($($code:literal),*) => { [$(($code, include_bytes!(concat!("../../assets/models/", $code, ".model")))),*] };
}
static BUILT_IN: [(&str, &[u8]); 7] = built_in!("ja", "en", "es", "pt", "fr", "de", "hu");

#[derive(Serialize, Deserialize)]
pub(super) struct Model {
    /// The primary subtag of the language that it was trained on.
    pub(super) language: String,
    pub(super) tagger: Tagger,
    pub(super) lemmatiser: Lemmatiser,
    pub(super) parser: Parser,
    pub(super) labeller: Labeller,
    pub(super) inflector: Inflector,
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

    pub(super) fn from_bytes(bytes: &[u8]) -> Result<Self, String> {
        let Some([version, packed @ ..]) = bytes.strip_prefix(MAGIC) else {
            return Err("this is not a model that `reibun train` wrote".into());
        };
        if *version != VERSION {
            return Err(format!("the model has format {version} and this Reibun reads {VERSION}; train it again"));
        }
        let mut unpacked = Vec::new();
        (ZlibDecoder::new(packed).take(1 << 30).read_to_end(&mut unpacked).ok())
            .and_then(|_| postcard::from_bytes::<Self>(&unpacked).ok())
            .filter(|model| model.tagger.is_whole() && model.parser.is_whole() && model.labeller.is_whole())
            .ok_or_else(|| "the model is damaged".into())
    }

    pub(super) fn to_bytes(&self) -> std::io::Result<Vec<u8>> {
        let mut packed = ZlibEncoder::new([MAGIC, &[VERSION]].concat(), Compression::best());
        packed.write_all(&postcard::to_stdvec(self).map_err(std::io::Error::other)?)?;
        packed.finish()
    }
}
