//! Where a program puts a value into a message. The tokeniser and the readers of catalogues build their patterns of these.

/// A directive of `printf` up to its conversion letter: position or name, flag, width, precision and size. Which letters
/// may follow depends on how sure the caller is that a text is a program's.
pub const PRINTF: &str =
    r"%(?:[0-9]+\$|\([A-Za-z0-9_]+\)|<[A-Za-z0-9_]+>)?[-+\#0]?[0-9*]*(?:\.[0-9*]+)?(?:hh?|ll?|[zjtL])?";

/// A field of Python, .NET, Ruby, JavaScript or ICU, whose name is of these `letters`.
pub fn field(letters: &str) -> String {
    let format = r"(?:![rsa])?(?::[^{}\s]*|,-?[0-9]+(?::[^{}\s]*)?|,\x20?(?:number|date|time)[^{}]*)?";
    format!(r"[$%]?\{{[{letters}.]*{format}\}}")
}
