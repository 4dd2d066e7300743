//! The kinds of format string that gettext knows, after "The Translator's View" of each in its manual.

use std::sync::{LazyLock, OnceLock};

use regex::Regex;

/// How a directive says which argument it takes.
#[derive(Clone, Copy, PartialEq, Debug)]
pub(super) enum Numbering {
    /// It cannot, so a translation keeps the order.
    None,
    /// `%2$s`
    Dollar,
    /// `%1:s`, from 0
    Colon,
    /// `%[2]s`
    Bracket,
    /// `{1}`, from 0
    Brace,
    /// `~1@*~A`, from 0: a directive of its own jumps there.
    Jump,
}

/// What an unnumbered directive takes after a numbered one.
#[derive(Clone, Copy, PartialEq, Debug)]
pub(super) enum Mixing {
    Forbidden,
    /// The argument after the numbered one.
    Continues,
    /// The argument after the last unnumbered one.
    CountsApart,
}

/// Which arguments a plural form for few numbers may leave out.
#[derive(Clone, Copy, PartialEq, Debug)]
pub(super) enum Omission {
    Any,
    /// Only the last ones, since the function finds an argument by the types of those before it.
    Last,
    Named,
    One,
    None,
}

#[derive(Debug)]
pub(super) struct Dialect {
    /// Its flags, without `-format`.
    flags: &'static str,
    /// Matches a directive. Its groups may be:
    /// - `number` (or `position`) or `name` (or `braced`), of the argument; `again`, for that of the directive before;
    /// - `jump`, for a move to another argument; `choice`, for a directive with text and directives inside;
    /// - `width` and `precision`, where these are a star, with the star's number;
    /// - `size` and `type`;
    /// - `plain` (or `silent`), for a directive that takes nothing; `text`, for what is no directive; `stray`, for a broken one.
    pattern: &'static str,
    compiled: OnceLock<Regex>,
    /// The conversions that take the same type, with spaces between the types. Any other is a type of its own.
    pub(super) types: &'static str,
    /// The conversions that take any type.
    pub(super) any_type: &'static str,
    pub(super) numbering: Numbering,
    pub(super) mixing: Mixing,
    pub(super) omission: Omission,
    /// Whether what looks like a directive for an unknown argument is just text.
    pub(super) ignores_unknown: bool,
    /// Whether a translation may leave out the type that the source gives.
    pub(super) accepts_untyped: bool,
}

/// Parts that many patterns have.
const SHORTHANDS: [(&str, &str); 5] = [
    ("ACCESSORS", r"(?:\.\w+|\[[^\]{}]+\])*(?:![rsa])?"),
    ("NUMBER", r"(?:(?P<number>[0-9]+)\$)?"),
    ("WIDTH", r"(?:(?P<width>\*(?:[0-9]+\$)?)|[0-9]*)"),
    ("PRECISION", r"(?:\.(?:(?P<precision>\*(?:[0-9]+\$)?)|[0-9]*))?"),
    ("SPECIFICATION", r"(?::(?:[^{}]|\{[^{}]*\})*)?"),
];

fn dialect(flags: &'static str, types: &'static str, pattern: &'static str) -> Dialect {
    Dialect {
        flags,
        pattern,
        compiled: OnceLock::new(),
        types,
        any_type: "",
        numbering: Numbering::Dollar,
        mixing: Mixing::Forbidden,
        omission: Omission::Any,
        ignores_unknown: false,
        accepts_untyped: false,
    }
}

fn braces(flags: &'static str, types: &'static str, pattern: &'static str) -> Dialect {
    Dialect { numbering: Numbering::Brace, ..dialect(flags, types, pattern) }
}

static DIALECTS: LazyLock<Vec<Dialect>> = LazyLock::new(|| {
    const C_TYPES: &str = "di ouxXb aAeEfFgG";
    vec![
        Dialect {
            omission: Omission::Last,
            ..dialect(
                "c",
                C_TYPES,
                r"%NUMBER[-+\ \#0'I]*WIDTH PRECISION
                  (?:(?P<plain>[%m]) | (?P<size>hh|ll|[hlLqjzZt])?(?P<type>[diouxXbaAeEfFgGcCsSpn]|<PRI[diouxX]\w+>))
                  | (?P<stray>%)",
            )
        },
        Dialect {
            omission: Omission::Last,
            ..dialect(
                "objc",
                C_TYPES,
                r"%NUMBER[-+\ \#0'I]*WIDTH PRECISION
                  (?:(?P<plain>[%m]) | (?P<size>hh|ll|[hlLqjzZt])?(?P<type>[diouxXbaAeEfFgGcCsSpn@]|<PRI[diouxX]\w+>))
                  | (?P<stray>%)",
            )
        },
        Dialect {
            numbering: Numbering::None,
            omission: Omission::Named,
            ..dialect(
                "python",
                "sra diuoxX eEfFgG",
                r"%(?:\((?P<name>(?:[^()]|\([^()]*\))*)\))?[-+\ \#0]*WIDTH PRECISION[hlL]?
                  (?:(?P<plain>%) | (?P<type>[csradiuoxXeEfFgG])) | (?P<stray>%)",
            )
        },
        braces(
            "python-brace",
            "",
            r"(?P<plain>\{\{|\}\})
              | \{(?P<number>[0-9]+)?(?P<size>ACCESSORS SPECIFICATION)\} | \{(?P<name>\w+ACCESSORS SPECIFICATION)\}
              | (?P<stray>\{)",
        ),
        braces(
            "java",
            "dt",
            r"(?P<text>'[^']*(?:'|\z))
              | \{(?P<number>[0-9]+)(?:,(?:(?P<type>number|date|time)(?:,[^{}]*)?|(?P<choice>choice),(?:[^{}]|\{[^{}]*\})*))?\}
              | (?P<stray>[{}])",
        ),
        Dialect {
            mixing: Mixing::CountsApart,
            ..dialect(
                "java-printf",
                "bBhHsS cC doxX eEfgGaA tT",
                r"%(?:(?P<again><)|NUMBER)[-\#+\ 0,(]*[0-9]*(?:\.[0-9]+)?
                  (?:(?P<plain>[%n]) | (?P<type>[bBhHsScCdoxXeEfgGaA]|[tT][a-zA-Z])) | (?P<stray>%)",
            )
        },
        braces(
            "csharp",
            "",
            r"(?P<plain>\{\{|\}\}) | \{(?P<number>[0-9]+)(?:,-?[0-9]+)?(?::[^}]*)?\} | (?P<stray>[{}])",
        ),
        Dialect {
            any_type: "j",
            ..dialect(
                "javascript",
                "bdoxX",
                r"%NUMBER[-+\ 0I]*[0-9]*(?:\.[0-9]*)?(?:(?P<plain>%) | (?P<type>[csbdoxXfj])) | (?P<stray>%)",
            )
        },
        Dialect {
            numbering: Numbering::Jump,
            mixing: Mixing::Continues,
            ..dialect(
                "lisp scheme",
                "aAsSwWyYpP dDbBoOxXrR fFeEgG$ cC kK?",
                r"~(?:[-+]?[0-9]+|'.|(?P<width>[vV])|[\#,])*(?:(?P<again>:)@?[pP] | [:@]*
                  (?:(?P<jump>\*) | (?P<type>[aAsSwWyYpPdDbBoOxXrRfFeEgG$cCkK?\[{]) | (?P<plain>[%&|~\ntT_/iIqQ!()\]};^<>])))
                  | (?P<stray>~)",
            )
        },
        Dialect {
            mixing: Mixing::Continues,
            ..dialect(
                "elisp",
                "dixXo eEfgG",
                r"%NUMBER[-+\ \#0]*WIDTH PRECISION(?:(?P<plain>%) | (?P<type>[cdixXoeEfgGsS])) | (?P<stray>%)",
            )
        },
        Dialect {
            mixing: Mixing::Continues,
            ..dialect(
                "librep",
                "dxXo",
                r"%NUMBER[-^0+\ ]*[0-9]*(?:\.[0-9]*)?(?:(?P<plain>%) | (?P<type>[cdxXosS])) | (?P<stray>%)",
            )
        },
        Dialect {
            omission: Omission::Named,
            ..dialect(
                "ruby",
                "diuoxXbB feEgGaA s}",
                r"%NUMBER[-+\ \#0]*WIDTH PRECISION(?:(?P<plain>[%\n])
                  | (?:[<{](?P<name>\w+)(?:>[-+\ \#0-9.]*|\b))?(?P<type>[diuoxXbBfeEgGaAcsp}])) | (?P<stray>%)",
            )
        },
        dialect(
            "sh",
            "",
            r"\$(?:\{(?P<braced>[A-Za-z_][A-Za-z0-9_]*)\} | (?P<name>[A-Za-z_][A-Za-z0-9_]*)) | (?P<stray>\$)",
        ),
        dialect(
            "awk sh-printf",
            "di ouxX eEfFgG",
            r"%NUMBER[-+\ \#0]*WIDTH PRECISION(?:(?P<plain>%) | (?P<type>[csdiouxXeEfFgG])) | (?P<stray>%)",
        ),
        Dialect {
            numbering: Numbering::None,
            omission: Omission::None,
            ..dialect(
                "lua",
                "diouxX aAeEfgG",
                r"(?P<plain>%%) | %[0-9]*(?:\.[0-9]*)?(?P<type>[cdiouxXaAeEfgGsq]) | (?P<stray>%)",
            )
        },
        Dialect {
            numbering: Numbering::Colon,
            mixing: Mixing::CountsApart,
            ..dialect(
                "object-pascal",
                "dDuUxX eEfFgGnNmM sS pP",
                r"(?P<plain>%%) | %(?:(?P<number>[0-9]+):)?-?WIDTH PRECISION(?P<type>(?i:[duxefgnmsp])) | (?P<stray>%)",
            )
        },
        dialect("smalltalk ycp", "", r"(?P<plain>%%) | %(?P<number>[1-9]) | (?P<stray>%)"),
        Dialect { omission: Omission::None, ..dialect("qt", "", r"%L?(?P<number>[0-9][0-9]?)") },
        dialect("qt-plural", "", r"%L?(?P<name>n)"),
        Dialect { omission: Omission::One, ..dialect("kde kde-kuit", "", r"%(?P<number>[1-9][0-9]*)") },
        Dialect {
            any_type: "s",
            ..dialect(
                "boost",
                "diouxX eEfgG cC",
                r"(?P<plain>%%) | %(?P<position>[1-9][0-9]*)%
                  | %\|?NUMBER[-+\ \#0'_=hl]*WIDTH PRECISION[hlL]*(?:(?P<silent>[tn]|T.)|(?P<type>[cCsSdiouxXeEfgGp])\|?|\|)
                  | (?P<stray>%)",
            )
        },
        dialect(
            "tcl",
            "di ouxX eEfgG",
            r"(?P<plain>%%) | %NUMBER[-+\ \#0]*WIDTH PRECISION(?:(?P<size>h)|l)?(?P<type>[csdiouxXeEfgG]) | (?P<stray>%)",
        ),
        Dialect {
            mixing: Mixing::CountsApart,
            ..dialect(
                "perl",
                "di uboxX eEfFgG UO",
                r"%NUMBER[-+\ \#0]*(?:\*?v)?WIDTH PRECISION
                  (?:(?P<plain>%) | (?P<size>ll|[hlLqV])?(?P<type>[csdiuboxXeEfFgGpnDUO_])) | (?P<stray>%)",
            )
        },
        Dialect { ignores_unknown: true, ..dialect("perl-brace", "", r"\{(?P<name>[A-Za-z_][A-Za-z0-9_]*)\}") },
        Dialect {
            mixing: Mixing::CountsApart,
            ..dialect(
                "php",
                "bduoxX eEfFgG",
                r"(?P<plain>%%) | %NUMBER(?:[-+\ 0]|'.)*[0-9]*(?:\.[0-9]+)?l?(?P<type>[bduoxXeEfFgGcs]) | (?P<stray>%)",
            )
        },
        dialect(
            "gcc-internal",
            "di oux",
            r"(?P<plain>%[%<>'R{}]) | %(?P<name>m)
              | %NUMBER[q+\#]*(?P<size>ll|[lwzt])?[q+\#]*PRECISION(?P<type>[a-zA-Z@]) | (?P<stray>%)",
        ),
        Dialect {
            mixing: Mixing::Continues,
            ..dialect(
                "gfc-internal",
                "di",
                r"(?P<plain>%%) | %(?P<name>C) | %NUMBER(?P<size>l)?(?P<type>[Lcsdiu]) | (?P<stray>%)",
            )
        },
        Dialect {
            accepts_untyped: true,
            ..braces(
                "c++",
                "bBdoxX aAeEfFgG",
                r"(?P<plain>\{\{|\}\}) | \{(?P<number>[0-9]+)?(?::(?:[^{}]|\{[0-9]*\})*?(?P<type>[a-zA-Z])?)?\}
                  | (?P<stray>[{}])",
            )
        },
        Dialect {
            mixing: Mixing::CountsApart,
            ..braces(
                "rust",
                "",
                r"(?P<plain>\{\{|\}\}) | \{(?:(?P<number>[0-9]+)|(?P<name>\w+))?(?::[^{}]*)?\} | (?P<stray>\{)",
            )
        },
        Dialect {
            numbering: Numbering::Bracket,
            mixing: Mixing::Continues,
            ..dialect(
                "go",
                "eEfFgG oOd xX cU vT",
                r"%[-+\ \#0]*(?:(?P<width>(?:\[[0-9]+\])?\*)|[0-9]*)(?:\.(?:(?P<precision>(?:\[[0-9]+\])?\*)|[0-9]*))?
                  (?:\[(?P<number>[0-9]+)\])?(?:(?P<plain>%) | (?P<type>[vTtbcdoOqxXUeEfFgGspw])) | (?P<stray>%)",
            )
        },
    ]
});

impl Dialect {
    pub(super) fn named(name: &str) -> Option<&'static Self> {
        DIALECTS.iter().find(|dialect| dialect.flags.split(' ').any(|own| own == name))
    }

    /// For a flag such as `c-format` or `possible-c-format`.
    pub(super) fn of_flag(flag: &str) -> Option<&'static Self> {
        Self::named(flag.trim_start_matches("possible-").strip_suffix("-format")?)
    }

    pub(super) fn regex(&self) -> &Regex {
        self.compiled.get_or_init(|| {
            let mut pattern = format!("(?x){}", self.pattern);
            for (shorthand, meaning) in SHORTHANDS {
                pattern = pattern.replace(shorthand, meaning);
            }
            Regex::new(&pattern).expect("the pattern is valid")
        })
    }
}
