//! How each language says no.

use crate::language::Negation;

/// Of a language whose negations are not known.
pub(super) const NONE: Negation =
    Negation { words: &[], carrier: None, halves: &[], implied: "", prefixes: &[], idioms: "" };

pub(super) const JAPANESE: Negation = Negation {
    words: &["ない", "ん", "ぬ", "ず", "無い", "なし", "無し", "なくなる", "無くなる"],
    implied: "不* 無* 非 非表示 未* 禁止 禁じ* 厳禁 防ぐ 防止 避け* 以外 失敗 いいえ",
    idioms: "なければならない なければならなく なければならず なければなりません なければいけない なければいけません \
             なくてはならない なくてはなりません なくてはいけない なくてはいけません ないといけない ないといけません \
             かもしれない かもしれません かも知れない かも知れません だけでなく だけではなく のみならず \
             かかわらず 関わらず 関係なく 問わず すぎない すぎません しか かどうか 代わり かわり",
    ..NONE
};

pub(super) const ENGLISH: Negation = Negation {
    words: &["not", "n't", "no", "never", "cannot", "without", "none", "nor", "neither", "nothing", "nobody", "unable"],
    carrier: Some("do"),
    halves: &[],
    implied: "unless non* invalid* incorrect* impossible unknown unavailable unchanged unused undefined unnamed \
              untitled unsupported unsaved fail* avoid* prevent* prohibit* forbid* lack* missing",
    prefixes: &["un", "in", "im", "ir", "il", "dis"],
    idioms: "notonly ornot nomatter no.0 regardless irrespective instead rather otherwise only",
};

pub(super) const SPANISH: Negation = Negation {
    words: &["no", "nunca", "jamás", "sin", "ninguno", "ninguna", "ningún", "ni", "nada", "nadie", "tampoco"],
    implied: "inválid* incorrect* imposible* desconocid* evit* impid* imped* prohib* prohíb* falta* carec*",
    prefixes: &["in", "im", "ir", "des"],
    idioms: "sinembargo noobstante nosolo nosólo ono sinimportar amenosque salvo contrario",
    ..NONE
};

pub(super) const PORTUGUESE: Negation = Negation {
    words: &["não", "nunca", "jamais", "sem", "nenhum", "nenhuma", "nem", "nada", "ninguém"],
    implied: "inválid* incorret* impossíve* desconhecid* evit* imped* impeç* proib* proíb* falta*",
    prefixes: &["in", "im", "ir", "des"],
    idioms: "nãosó nãoapenas nãosomente ounão anãoserque amenosque salvo contrário senão",
    ..NONE
};

pub(super) const FRENCH: Negation = Negation {
    halves: &["ne", "n'"],
    words: &["pas", "jamais", "sans", "aucun", "aucune", "ni", "non", "rien"],
    implied: "ne n' invalide* incorrect* impossible* inconnu* évit* empêch* interdi* manqu* échec",
    prefixes: &["in", "im", "ir", "il", "dés"],
    idioms: "nonseulement ounon oupas pasàpas àmoins sauf sinon",
    ..NONE
};

pub(super) const GERMAN: Negation = Negation {
    words: &[
        "nicht", "kein", "keine", "keinen", "keiner", "keinem", "keines", "nie", "ohne", "niemals", "nichts",
        "niemand", "weder", "keinesfalls",
    ],
    implied: "ungültig* unmöglich* unbekannt* vermeid* vermied* verhinder* verbot* untersag* fehlt fehlen* fehlgeschlagen*",
    prefixes: &["un", "in"],
    idioms: "nichtnur odernicht esseidenn außer andernfalls sonst unabhängig",
    ..NONE
};

pub(super) const HUNGARIAN: Negation = Negation {
    words: &["nem", "ne", "nincs", "nincsenek", "sem", "se", "sincs", "soha", "nélkül", "nélküli", "semmi"],
    implied: "érvénytelen* lehetetlen* ismeretlen* tilos hiány* kerül* akadályoz* megakadályoz*",
    idioms: "nemcsak vagysem kivéve hacsak függetlenül",
    ..NONE
};

pub(super) const ITALIAN: Negation = Negation {
    words: &[
        "non", "mai", "senza", "nessuno", "nessuna", "nessun", "nessun'", "né", "niente", "nulla", "no", "neanche",
    ],
    implied: "impossibil* sconosciut* errat* invalid* evit* imped* viet* proibi* manca* assen* fallit*",
    prefixes: &["in", "im", "ir", "il", "dis"],
    idioms: "nonsolo nonappena amenoche finché omeno ono altrimenti salvo indipendentemente",
    ..NONE
};

pub(super) const DUTCH: Negation = Negation {
    words: &["niet", "geen", "nooit", "zonder", "niets", "niks", "niemand", "nergens", "noch", "nee"],
    implied: "ongeldig* onmogelijk* onbekend* onjuist* vermijd* vermeden voorkom* verbod* ontbre* mislukt*",
    prefixes: &["on"],
    idioms: "nietalleen ofniet aldanniet tenzij anders ongeacht behalve",
    ..NONE
};

pub(super) const RUSSIAN: Negation = Negation {
    words: &["не", "нет", "без", "нельзя", "никогда", "ни", "ничего", "ничто", "никто", "никакой", "невозможно"],
    implied: "неверн* недопустим* невозможн* неизвестн* неправильн* недоступ* некорректн* недостаточн* неудач* \
              отсутств* запре* избе* предотвра*",
    prefixes: &["не", "без", "бес"],
    idioms: "нетолько илинет неменее неболее непозднее пока иначе независимо несмотря",
    ..NONE
};

pub(super) const CHINESE: Negation = Negation {
    words: &[
        "不", "未", "没", "没有", "无", "无法", "不能", "不会", "不要", "不是", "不可", "不得", "不再", "不必", "不用",
        "不应", "勿", "请勿", "切勿", "未能", "尚未", "无需", "无须", "从不", "从未", "永不", "并非", "并未", "并不",
        "绝不", "别",
    ],
    implied: "非 非法 无效 无关 无用 无误 未知 不足 不当 不够 不行 不对 不符 不含 不变 不良 不宜 不准 不许 不明 不了 不到 \
              不合 不让 不想 不该 不曾 不予 不易 没法 禁止 严禁 禁用 防止 避免 以免 失败 缺少 否 找不到",
    idioms: "而不是 除非 否则 否則 是否 只有",
    ..NONE
};

/// The tokeniser gives these lemmas to all their forms.
pub(super) const KOREAN: Negation = Negation {
    words: &["안", "않다", "없다", "못하다", "아니다", "말다"],
    implied: "불가* 불필요* 불명* 불일치* 미지정* 미사용* 미완* 비활성* 무효* 금지* 방지* 실패* 잘못* 피하* 피합* 누락* 아니요 아니오",
    idioms: "뿐만아니라 뿐아니라 관계없이 상관없이 않으면안 밖에 않는한 여부 대신",
    ..NONE
};
