//! Japanese words, base forms and readings, from vibrato with IPADIC.

use std::io::BufReader;
use std::sync::LazyLock;

use vibrato::{Dictionary, Tokenizer};

use reibun_text::kana::is_katakana;
use reibun_text::script::is_kana_or_han;
use reibun_text::words::{Span, WordKind};

use super::tree::Token;

/// Compiled by `examples/compile_ipadic.rs`. A word's features are "part of speech,base form,reading".
static TOKENIZER: LazyLock<Tokenizer> = LazyLock::new(|| {
    let packed: &[u8] = include_bytes!("../../../../assets/ipadic/ipadic.zst");
    let unpacked = ruzstd::decoding::StreamingDecoder::new(packed).expect("the built-in dictionary is zstd data");
    let dictionary = Dictionary::read(BufReader::new(unpacked)).expect("the built-in dictionary suits this vibrato");
    Tokenizer::new(dictionary)
});

/// Cuts the Japanese stretches among `words` anew, and keeps the others as they are.
pub(super) fn tokenize(text: &str, words: &[Span]) -> Vec<Token> {
    let is_native = |word: &Span| text[word.bytes.clone()].starts_with(is_kana_or_han);
    // Each foreign word has a stand-in of one character, so that its neighbours are read in context.
    let mut shown = String::new();
    let mut origins: Vec<(usize, usize)> = Vec::new();
    for (index, word) in words.iter().enumerate() {
        let form = &text[word.bytes.clone()];
        let stand_in = match (word.kind, form) {
            _ if is_native(word) => form,
            (WordKind::Number, _) => "1",
            (WordKind::Mark, "、" | "。" | "「" | "」" | "・") => form,
            (WordKind::Mark, "(" | "（" | "[") => "（",
            (WordKind::Mark, ")" | "）" | "]") => "）",
            (WordKind::Mark, _) => "→",
            _ => "A",
        };
        shown += stand_in;
        origins.extend(stand_in.char_indices().map(|(offset, _)| (index, word.bytes.start + offset)));
    }
    let mut worker = TOKENIZER.new_worker();
    worker.reset_sentence(&shown);
    worker.tokenize();
    let mut tokens: Vec<Token> = Vec::with_capacity(worker.num_tokens());
    for found in worker.token_iter() {
        let mut parts: Vec<Span> = Vec::new();
        for (&(index, start), c) in origins[found.range_char()].iter().zip(found.surface().chars()) {
            match parts.last_mut() {
                _ if !is_native(&words[index]) => parts.push(words[index].clone()),
                Some(last) if last.bytes.end == start && is_native(last) => last.bytes.end += c.len_utf8(),
                _ => parts.push(Span { bytes: start..start + c.len_utf8(), kind: WordKind::Word }),
            }
        }
        let mut features = found.feature().split(',');
        let [xpos, lemma, reading] = [(); 3].map(|()| features.next().unwrap_or_default());
        for part in &parts {
            let mut token = Token::new(text, part);
            token.xpos = match part.kind {
                _ if is_native(part) => xpos,
                WordKind::Number => "名詞-数",
                WordKind::Mark => "記号",
                WordKind::Word | WordKind::Code => "名詞-一般",
            }
            .into();
            if token.form == found.surface() && is_native(part) {
                token.reading = reading.into();
                if !lemma.is_empty() {
                    token.lemma = lemma.into();
                }
                // The ん of んです is の, and only the auxiliary negates.
                if token.form == "ん" && !xpos.starts_with("助動詞") {
                    token.lemma = "の".into();
                }
            }
            push_joining(&mut tokens, token);
        }
    }
    tokens
}

/// IPADIC cuts 百二十四 and 3万 into their characters, and loan words that it lacks into scraps (パッ|キン).
fn push_joining(tokens: &mut Vec<Token>, mut token: Token) {
    if token.xpos == "名詞-数" && token.form.chars().all(|c| "〇一二三四五六七八九十百千万億兆".contains(c))
    {
        token.kind = WordKind::Number;
    }
    let is_loan = |token: &Token| token.form.chars().all(is_katakana);
    let is_scrap = |token: &Token| {
        token.form.chars().count() == 1
            || token.form.ends_with('ッ')
            || token.form.starts_with(['ー', 'ッ', 'ン', 'ャ', 'ュ', 'ョ'])
    };
    let belongs = |last: &Token| {
        (last.kind == WordKind::Number && token.kind == WordKind::Number)
            || (is_loan(last) && is_loan(&token) && (is_scrap(last) || is_scrap(&token)))
    };
    match tokens.last_mut() {
        Some(last) if !token.space_before && belongs(last) => {
            if last.kind == WordKind::Word {
                last.xpos = "名詞-一般".into();
            }
            last.form = [last.form.as_str(), &token.form].concat().into();
            last.lemma = last.form.clone();
            last.reading = [last.reading.as_str(), &token.reading].concat().into();
        }
        _ => tokens.push(token),
    }
}
