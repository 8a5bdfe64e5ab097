//! Advice for a syntax error: on the operators of other tools, and on usual slips.

use std::ops::Range;

use super::spelling::leading_word;

const REGULAR: &str = "this is part of a regular expression (SERE) of PSL, which Horae lacks; braces hold one atom, so group with `(` and `)`";
const COMPARISON: &str = "a comparison starts with its column, as in `x > 1`, `x <= y` or `mode == \"eco\"`; between formulas, write `->` or `<->`";

/// Advice on the `current` lexeme of `text`, where the error is, or on the `previous` one.
pub(super) fn hint(text: &str, previous: Range<usize>, current: Range<usize>) -> Option<&'static str> {
    // The whole word, even where its first letter was taken for an operator.
    let before = text[..previous.end].trim_end_matches(char::is_alphabetic);
    let word = leading_word(&text[before.len()..]);
    let (from_previous, from_current) = (&text[previous.start..], &text[current.start..]);
    let (previous, current) = (&text[previous], &text[current]);
    // A name such as `T` passes for an operator only if something follows it.
    let applied = [word, previous].into_iter().filter(|_| !matches!(current, "" | ")"));
    let foreign = foreign_symbol(from_current).or_else(|| foreign_symbol(from_previous));
    let foreign = foreign.or((current == "{").then_some(REGULAR));
    foreign.or_else(|| applied.chain([current]).find_map(foreign_word)).or_else(|| slip(current)).or_else(|| slip(word))
}

/// What the operator at the start of `text` is in other tools.
fn foreign_symbol(text: &str) -> Option<&'static str> {
    let is_any = |spellings: &[&str]| spellings.iter().any(|spelling| text.starts_with(spelling));
    Some(match text {
        _ if is_any(&["[!]"]) => "`X[!]` is the strong next of finite traces; Horae's traces go on, so write `X`",
        _ if is_any(&["|->", "|=>", "[]->", "[]=>", "<>->", "<>=>"]) => {
            "this is a suffix implication of PSL, which Horae lacks; between formulas, write `->` or `-> X`"
        }
        _ if is_any(&["[*", "[+", "[=", "[->", "##"]) => REGULAR,
        _ if is_any(&["!="]) => COMPARISON,
        _ => return None,
    })
}

/// What the operator `word` is in other tools.
fn foreign_word(word: &str) -> Option<&'static str> {
    Some(match word {
        "WX" | "wX" | "Xw" | "N" | "WN" | "wnext" | "weak_next" => {
            "this is the weak next of finite traces; Horae's traces go on, so write `X`"
        }
        "WU" | "wuntil" | "weakuntil" | "unless" => "weak until is written `W`",
        "previous" | "yesterday" => "the past operator “yesterday” is written `Y`",
        "Z" | "WY" => "the past operator “weak yesterday” is written `!Y!`",
        "P" => "the past operator “once” is written `O`",
        "T" | "triggered" => "the past operator “triggered” is written `!(!a S !b)`",
        "A" | "E" | "AG" | "AF" | "AX" | "EG" | "EF" | "EX" => {
            "`A` and `E` are the path quantifiers of CTL; Horae reads LTL, which speaks of one trace"
        }
        "never" => "never is written `G !`",
        "release" | "releases" => "release is written `R`",
        _ => return None,
    })
}

/// Advice on a usual slip.
fn slip(lexeme: &str) -> Option<&'static str> {
    Some(match lexeme.to_ascii_lowercase().as_str() {
        _ if matches!(lexeme, "U" | "W" | "R" | "M" | "V") => "`U`, `W`, `R` and `M` stand between two formulas",
        _ if matches!(lexeme, "g" | "f" | "x" | "u" | "w" | "r" | "m" | "y" | "o" | "h" | "s") => {
            "temporal operators are capital letters"
        }
        _ if matches!(lexeme, "AND" | "OR" | "NOT" | "And" | "Or" | "Not") => {
            "write `and`, `or` and `not` in lower case"
        }
        "always" | "globally" => "always is written `G`",
        "eventually" | "finally" => "eventually is written `F`",
        "next" => "next is written `X`",
        "until" => "until is written `U`",
        "once" => "once is written `O`",
        "historically" => "historically is written `H`",
        "since" => "since is written `S`",
        "implies" | "then" => "implication is written `->`",
        "iff" => "equivalence is written `<->`",
        "-" => "implication is written `->`; a name with a hyphen goes in double quotes",
        "=" | "<" | ">" | "≤" | "≥" | "≠" => COMPARISON,
        "[" | "]" | "}" => "group with `(` and `)`; bounds go right after `X`, `F`, `G`, `U`, `Y`, `O`, `H` or `S`",
        "," | ";" => "join formulas with `&`",
        "'" | "“" | "”" | "‘" | "’" => "quote a name with straight double quotes",
        word if word.len() > 1 && word.starts_with(|c: char| c.is_ascii_digit()) => {
            "a name that starts with a digit goes in double quotes"
        }
        _ => return None,
    })
}
