//! Japanese, Chinese and Korean.

use encoding_rs::{BIG5, EUC_JP, EUC_KR, GBK, SHIFT_JIS};

use super::european::ENGLISH;
use super::{POINT, negations};
use crate::grammar;
use crate::language::{OmittedPronoun, Profile, WordBreaks};
use crate::script::Script;

pub(super) const JAPANESE: Profile = Profile {
    code: "ja",
    name: "Japanese",
    grammar: &grammar::JAPANESE,
    senses: include_str!("senses/ja.txt"),
    other_names: &["日本語"],
    column_headings: [&["原文", "用語"], &["訳文", "訳語", "翻訳"]],
    code_pages: &[SHIFT_JIS, EUC_JP],
    negation: negations::JAPANESE,
    limits: &["以外", "以上", "以下", "未満", "以内", "以前", "以降", "除く", "半分"],
    connectives: &[
        "と", "時", "できる", "場合", "とき", "際", "ため", "ので", "ば", "たら", "なら", "ただし", "しかし", "または",
        "もしくは", "あるいは", "など", "のみ", "だけ",
    ],
    word_breaks: WordBreaks::Ipadic,
    head_final: true,
    script: Script::Japanese,
    sample_letter: 'あ',
    abbreviations: ENGLISH.abbreviations,
    omitted_pronouns: &[
        OmittedPronoun {
            modality: &["くださる", "下さる", "なさる", "か", "いただける"], pronoun: "あなた"
        },
        OmittedPronoun { modality: &["たい", "う", "の"], pronoun: "私" },
        OmittedPronoun { modality: &["です", "だ"], pronoun: "これ" },
        OmittedPronoun { modality: &["できる"], pronoun: "あなた" },
        OmittedPronoun { modality: &[], pronoun: "私" },
    ],
    subject_markers: &["は", "が", "も"],
    topic_markers: &["は"],
    question_endings: &["か。"],
    vague_numerals: &["一"],
    spaced: false,
    han_locale: Some("ja"),
    punctuation: ["。", "、", ":", "(", ")", "「", "」", "？", "！"],
    ..POINT
};

/// Its lists hold lemmas, which are in simplified characters whatever the text's script.
pub(super) const CHINESE: Profile = Profile {
    code: "zh",
    name: "Chinese",
    other_names: &["中国語", "简体中文", "繁體中文"],
    column_headings: [&["原文", "源文", "术语", "術語"], &["译文", "譯文"]],
    code_pages: &[GBK, BIG5],
    script: Script::Han,
    sample_letter: '的',
    han_locale: Some("zh-CN"),
    word_breaks: WordBreaks::Jieba,
    spaced: false,
    abbreviations: ENGLISH.abbreviations,
    punctuation: ["。", "，", "：", "（", "）", "“", "”", "？", "！"],
    question_endings: &["吗。", "嗎。"],
    counts_in_singular: true,
    vague_numerals: &["一"],
    senses: include_str!("senses/zh.txt"),
    negation: negations::CHINESE,
    limits: &["除了", "除非", "以外", "以上", "以下", "以内", "之前", "至少", "一半"],
    connectives: &["如果", "若", "时", "因为", "由于", "虽然", "但", "但是", "或", "或者", "仅", "只", "是否", "直到"],
    ..POINT
};

pub(crate) static TRADITIONAL_CHINESE: Profile = Profile {
    code_pages: &[BIG5, GBK],
    han_locale: Some("zh-TW"),
    punctuation: ["。", "，", "：", "（", "）", "「", "」", "？", "！"],
    ..CHINESE
};

pub(super) const KOREAN: Profile = Profile {
    code: "ko",
    name: "Korean",
    grammar: &grammar::KOREAN,
    other_names: &["韓国語"],
    column_headings: [&["원문", "용어"], &["번역", "번역문"]],
    code_pages: &[EUC_KR],
    script: Script::Other,
    sample_letter: '한',
    han_locale: Some("ko"),
    word_breaks: WordBreaks::Korean,
    head_final: true,
    binds_function_words: true,
    abbreviations: ENGLISH.abbreviations,
    counts_in_singular: true,
    senses: include_str!("senses/ko.txt"),
    negation: negations::KOREAN,
    limits: &["제외", "이외", "이상", "이하", "미만", "이내", "초과", "대신", "절반"],
    connectives: &["경우", "때", "때문", "또는", "하지만", "그러나", "여부"],
    ..POINT
};
