//! The whole analysis of one language.

use std::ops::Range;
use std::path::Path;
use std::sync::Arc;

use reibun_text::error::{Error, InFile, Result};
use reibun_text::hashing::mix;
use reibun_text::kana::is_kana;
use reibun_text::language::{Language, Profile, WordBreaks};
use reibun_text::words::{self, Span, WordKind};

use super::model::Model;
use super::tags::{Relation, Upos};
use super::tree::Token;
use super::{chinese, japanese};
use crate::error::LanguageError;

#[derive(Clone)]
enum Source {
    BuiltIn,
    /// A user's model, with a hash of its file.
    File(Arc<Model>, u64),
    None,
}

/// Cheap to clone. A built-in model is unpacked when it is first needed.
#[derive(Clone)]
pub struct Analyser {
    language: Language,
    source: Source,
}

impl Analyser {
    /// With the built-in model, where the language has one.
    pub fn new(language: &Language) -> Self {
        let source = if Model::is_built_in(language.primary()) { Source::BuiltIn } else { Source::None };
        Self { language: language.clone(), source }
    }

    pub fn without_parser(language: &Language) -> Self {
        Self { language: language.clone(), source: Source::None }
    }

    /// With a model that `reibun train` wrote.
    pub fn with_model(language: &Language, path: &Path) -> Result<Self> {
        let bytes = std::fs::read(path).in_file(path)?;
        let model = Model::from_bytes(&bytes).in_file(path)?;
        if model.language != language.primary() {
            return Err(Error::file(
                path,
                LanguageError::OtherLanguage { found: model.language.to_string(), wanted: language.to_string() },
            ));
        }
        let hash = bytes.iter().fold(0, |hash, &byte| mix(hash, byte.into()));
        Ok(Self { language: language.clone(), source: Source::File(Arc::new(model), hash) })
    }

    pub fn language(&self) -> &Language {
        &self.language
    }

    pub fn profile(&self) -> &'static Profile {
        self.language.profile()
    }

    pub fn has_parser(&self) -> bool {
        !matches!(self.source, Source::None)
    }

    /// Differs between analysers whose trees may differ.
    pub fn fingerprint(&self) -> u64 {
        let model = match self.source {
            Source::None => 0,
            Source::BuiltIn => 1,
            Source::File(_, hash) => hash,
        };
        // Projects for different regions can share a store, and 1'000 is a number in only some.
        if self.profile().number_marks.has_apostrophe() { !model } else { model }
    }

    /// The words of a text, with no tree.
    pub fn tokenize(&self, text: &str) -> Vec<Token> {
        let words = words::split(text, self.profile());
        let uncut = || words.iter().map(|word| Token::new(text, word)).collect();
        match self.word_breaks() {
            WordBreaks::Ipadic => japanese::tokenize(text, &words),
            WordBreaks::Jieba => chinese::tokenize(text, &words),
            WordBreaks::Korean => {
                let model = self.model().or_else(|| Model::built_in(self.language.primary()));
                let splitter = model.as_ref().and_then(|model| model.splitter.as_ref());
                splitter.map_or_else(uncut, |splitter| splitter.tokenize(text, &words, self.profile()))
            }
            WordBreaks::Unicode => uncut(),
        }
    }

    /// A model must get the words that it was trained on.
    fn word_breaks(&self) -> WordBreaks {
        match (&self.source, self.profile().word_breaks) {
            (Source::File(model, _), WordBreaks::Jieba) if model.is_first_version => WordBreaks::Unicode,
            (_, breaks) => breaks,
        }
    }

    /// One tree over all of `text`.
    pub fn analyse(&self, text: &str) -> Vec<Token> {
        let mut tokens = self.tokenize(text);
        self.annotate(&mut tokens);
        tokens
    }

    /// A text that has a space after each word as its language writes it, and where each word stands in that.
    pub fn given_words(&self, text: &str) -> (String, Vec<Range<usize>>) {
        let separator = if self.profile().spaced { " " } else { "" };
        let (mut joined, mut given) = (String::new(), Vec::new());
        for word in text.split(' ').filter(|word| !word.is_empty()) {
            given.push(joined.len()..joined.len() + word.len());
            joined.extend([word, separator]);
        }
        (joined, given)
    }

    /// Analyses text whose words are already cut. An ending that we do not part from its word, as in 通|る, is joined to it.
    pub fn analyse_cut(&self, text: &str) -> Vec<Token> {
        let (joined, mut given) = self.given_words(text);
        let own = self.tokenize(&joined);
        given.dedup_by(|next, last| {
            let is_inside = |token: &Token| token.bytes().start < next.start && next.end <= token.bytes().end;
            let is_part = own.iter().any(is_inside) && joined[next.clone()].chars().all(is_kana);
            last.end = if is_part { next.end } else { last.end };
            is_part
        });
        let convert = |bytes: Range<usize>| {
            let first = own.partition_point(|token| token.bytes().end <= bytes.start);
            let parts = &own[first..own.partition_point(|token| token.bytes().start < bytes.end).max(first)];
            let mut token = Token::new(&joined, &Span { bytes: bytes.clone(), kind: WordKind::Word });
            match parts {
                [same] if same.bytes() == bytes => return same.clone(),
                [first, .., last] if first.bytes().start == bytes.start && last.bytes().end == bytes.end => {
                    token.reading = parts.iter().map(|part| part.reading.as_str()).collect();
                }
                _ => token.reading = self.tokenize(&token.form).iter().map(|part| part.reading.as_str()).collect(),
            }
            token.xpos = parts.last().map(|part| part.xpos.clone()).unwrap_or_default();
            token
        };
        let mut tokens: Vec<Token> = given.into_iter().map(convert).collect();
        self.annotate(&mut tokens);
        tokens
    }

    fn model(&self) -> Option<Arc<Model>> {
        match &self.source {
            Source::BuiltIn => Model::built_in(self.language.primary()),
            Source::File(model, _) => Some(model.clone()),
            Source::None => None,
        }
    }

    /// The form of a lemma with these features, as the treebank has taught it.
    pub fn inflect(&self, lemma: &str, upos: Upos, feats: &str) -> Option<String> {
        self.model()?.inflector.inflect(lemma, upos, feats)
    }

    /// Tags and parses; with no model, each word hangs on the one before it.
    pub fn annotate(&self, tokens: &mut [Token]) {
        if let Some(model) = self.model() {
            return match self.word_breaks() {
                WordBreaks::Jieba => chinese::annotate_with(tokens, |tokens| model.annotate(tokens)),
                _ => model.annotate(tokens),
            };
        }
        let mut last = tokens.iter().position(|token| token.kind != WordKind::Mark).unwrap_or(0);
        for (at, token) in tokens.iter_mut().enumerate() {
            token.head = (at != last).then_some(last as u32);
            token.relation = match token.kind {
                _ if at == last => Relation::Root,
                WordKind::Mark => Relation::Punct,
                _ => Relation::Dep,
            };
            last = if token.kind == WordKind::Mark { last } else { at };
        }
    }
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;
    use crate::syntax::tree::ancestors;
    use reibun_testing::language;

    fn outline(tag: &str, text: &str) -> Vec<String> {
        let tokens = Analyser::new(&language(tag)).analyse(text);
        let head = |token: &Token| token.head().map_or("", |head| &tokens[head].form).to_owned();
        tokens.iter().map(|token| format!("{} {} {}", token.lemma, token.relation.name(), head(token))).collect()
    }

    #[test]
    fn the_sentences_of_manuals() {
        assert_eq!(
            outline("en", "Updates all links."),
            ["update root ", "all det links", "link obj Updates", ". punct Updates"]
        );
        assert_eq!(outline("en", "Click OK."), ["click root ", "OK obj Click", ". punct Click"]);
        assert_eq!(outline("en", "Paper size"), ["paper compound size", "size root "]);
    }

    #[test]
    fn japanese_words_have_base_forms_and_readings() {
        let tokens = Analyser::new(&language("ja")).analyse("新宿で Ctrl+S を百二十回押した。");
        let lemmas: Vec<_> = tokens.iter().map(|token| token.lemma.as_str()).collect();
        assert_eq!(lemmas, ["新宿", "で", "Ctrl+S", "を", "百二十", "回", "押す", "た", "。"]);
        assert_eq!((tokens[0].reading.as_str(), tokens[2].head, tokens[6].head), ("シンジュク", Some(6), None));
    }

    #[test]
    fn every_built_in_model_finds_the_verb() {
        for (tag, text, verb) in [
            ("es", "El usuario abre la puerta.", "abrir"),
            ("pt", "O usuário abre a porta.", "abrir"),
            ("fr", "Le client ouvre la porte.", "ouvrir"),
            ("de", "Der Mann kauft das Haus.", "kaufen"),
            ("hu", "A fiú látja a házat.", "lát"),
            ("it", "Il tecnico apre la porta.", "aprire"),
            ("nl", "De man koopt het huis.", "kopen"),
            ("ru", "Мастер открывает дверь.", "открывать"),
            ("zh", "用戶選擇檔案。", "选择"),
            ("ko", "사용자가 파일을 선택합니다.", "선택"),
        ] {
            assert!(outline(tag, text).contains(&format!("{verb} root ")), "{:?}", outline(tag, text));
        }
    }

    fn cut(analyser: &Analyser, text: &str) -> String {
        let mark = |token: &Token| if token.function { format!("({})", token.form) } else { token.form.to_string() };
        analyser.analyse(text).iter().map(mark).collect::<Vec<_>>().join(" ")
    }

    #[test]
    fn chinese_has_words_in_both_scripts() {
        let chinese = Analyser::new(&language("zh"));
        assert_eq!(cut(&chinese, "在对话框中选择setup.exe文件"), "(在) 对话框 (中) 选择 setup.exe 文件");
        assert_eq!(cut(&chinese, "使用滑鼠選擇資料夾"), "使用 滑鼠 選擇 資料夾");
    }

    #[test]
    fn a_chinese_model_of_the_first_format_gets_the_characters_that_it_was_trained_on() {
        let (file, mut bytes) =
            (tempfile::NamedTempFile::new().unwrap(), include_bytes!("../../../../assets/models/zh.model").to_vec());
        bytes["reibun-model".len()] = 1;
        std::fs::write(&file, bytes).unwrap();
        assert_eq!(Analyser::with_model(&language("zh"), file.path()).unwrap().analyse("选择文件").len(), 4);
    }

    #[test]
    fn korean_particles_and_endings_are_function_words() {
        let korean = Analyser::new(&language("ko"));
        assert_eq!(cut(&korean, "경로에서 USB를 선택하십시오"), "경로 (에서) USB (를) 선택 (하십시오)");
        assert_eq!(cut(&korean, "나사 3개가 있습니다"), "나사 3 개 (가) 있 (습니다)");
    }

    #[test]
    fn a_language_with_no_model_gets_a_chain() {
        assert_eq!(outline("fi", "Avaa ovi nyt."), ["Avaa root ", "ovi dep Avaa", "nyt dep ovi", ". punct nyt"]);
    }

    proptest! {
        #![proptest_config(reibun_testing::seeded())]
        #[test]
        fn any_text_gives_one_tree_that_spells_it(text in r"(\PC|[ あア漢國三한을1。A\u{3099}]){1,30}", tag in "ja|en|fi|zh|ko") {
            let tokens = Analyser::new(&language(&tag)).analyse(&text);
            let spelt: String = tokens.iter().map(|token| &text[token.bytes()]).collect();
            prop_assert_eq!(spelt.replace(char::is_whitespace, ""), text.replace(char::is_whitespace, ""));
            prop_assert_eq!(tokens.iter().filter(|token| token.head.is_none()).count(), tokens.len().min(1));
            prop_assert!((0..tokens.len()).all(|word| ancestors(&tokens, word).nth(tokens.len()).is_none()));
        }
    }
}
