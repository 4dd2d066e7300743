//! How the text inside a pair of tags looks, going by the name that its format gives the tag.

#[derive(Clone, Copy, Default, PartialEq, Debug)]
pub struct Emphasis {
    pub bold: bool,
    pub italic: bool,
    pub underlined: bool,
    pub link: bool,
}

impl Emphasis {
    /// A name is a list such as "bold, italic", an element's or a style's name, XLIFF's type of a code, or the
    /// markup that such a code holds.
    pub fn of(name: &str) -> Self {
        let name = name.to_lowercase().replace("_20_", " ");
        let traits: Vec<&str> = match name.strip_prefix('<') {
            Some(markup) => traits_in_markup(markup),
            None => name.split(", ").map(without_namespace).collect(),
        };
        let has = |names: &[&str]| traits.iter().any(|own| names.contains(own));
        Self {
            bold: has(&["bold", "b", "strong", "strong emphasis"]),
            italic: has(&["italic", "i", "em", "emphasis", "cite", "dfn"]),
            underlined: has(&["underlined", "underline", "u", "ins"]),
            link: has(&["link", "a", "hyperlink", "internet link"]),
        }
    }

    /// In plain words, if it is any.
    pub fn name(self) -> Option<String> {
        let all = [(self.bold, "bold"), (self.italic, "italic"), (self.underlined, "underlined"), (self.link, "link")];
        let names: Vec<&str> = all.into_iter().filter(|(is_on, _)| *is_on).map(|(_, name)| name).collect();
        (!names.is_empty()).then(|| names.join(", "))
    }
}

fn without_namespace(name: &str) -> &str {
    ["xlf:", "x-html-", "x-"].iter().find_map(|prefix| name.strip_prefix(prefix)).unwrap_or(name)
}

/// The element's name, and what its attributes switch on, as in `cf bold="true"` and `span style="font-weight: bold"`.
fn traits_in_markup(markup: &str) -> Vec<&str> {
    let words: Vec<&str> =
        markup.split(|c: char| !c.is_alphanumeric() && c != '-').filter(|word| !word.is_empty()).collect();
    let switched_on = words.windows(2).filter_map(|pair| match *pair {
        [name @ ("bold" | "italic" | "underline"), "true" | "on" | "single"] => Some(name),
        ["font-weight", "bold" | "bolder" | "600" | "700" | "800" | "900"] => Some("bold"),
        ["font-style" | "text-decoration", value] => Some(value),
        _ => None,
    });
    words.first().copied().into_iter().chain(switched_on).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_names_of_all_formats_are_understood() {
        for (expected, names) in [
            (Some("bold"), &["bold", "strong", "xlf:b", "x-bold", "<b>", "Strong_20_Emphasis", "<cf bold=True>"][..]),
            (Some("italic"), &["em", "size, italic", "Emphasis", "<span style=\"font-style: italic\">"]),
            (Some("bold, underlined"), &["bold, coloured, underlined"]),
            (Some("link"), &["link", "a", "<a href=\"b.html\">"]),
            (None, &["", "not bold", "span", "<cf bold=False>", "<img alt=\"a b\">", "a picture"]),
        ] {
            names.iter().for_each(|name| assert_eq!(Emphasis::of(name).name().as_deref(), expected, "{name}"));
        }
    }
}
