//! The values that the cells of a trace spell.

/// The value that a `cell` of a trace spells, such as `1`, `0.0`, `Yes` or `N/A`; `Some(None)` is unobserved.
pub fn cell_value(cell: &str) -> Option<Option<bool>> {
    let among = |words: &[&str]| words.iter().any(|word| cell.eq_ignore_ascii_case(word));
    match cell {
        "1" => Some(Some(true)),
        "0" => Some(Some(false)),
        "?" => Some(None),
        _ if among(&["true", "t", "yes", "on", "⊤"]) => Some(Some(true)),
        _ if among(&["false", "f", "no", "off", "⊥"]) => Some(Some(false)),
        _ if among(&["na", "n/a", "#n/a", "nan", "<na>", "null"]) => Some(None),
        _ => whole_number(cell).filter(|&number| number <= 1).map(|number| Some(number == 1)),
    }
}

/// The number that a `cell` spells, where true is 1 and false is 0.
pub(crate) fn number_in(cell: &str, has_decimal_comma: bool) -> Option<f64> {
    let usual = || cell.replacen(',', if has_decimal_comma { "." } else { "," }, 1).replace('−', "-").parse().ok();
    let as_truth = || Some(f64::from(u8::from(cell_value(cell)??)));
    cell.parse().ok().or_else(usual).filter(|number: &f64| !number.is_nan()).or_else(as_truth)
}

/// `3`, `3.0`, `3,00` or `3.0e+00`. Three zeros could be a thousand, so they are refused.
pub(crate) fn whole_number(cell: &str) -> Option<u64> {
    cell.parse().ok().or_else(|| {
        if cell.contains(['e', 'E']) {
            let number: f64 = cell.replace(',', ".").parse().ok()?;
            return (number >= 0.0 && number.fract() == 0.0).then_some(number as u64);
        }
        let (whole, fraction) = cell.split_once(['.', ','])?;
        let whole = whole.parse().ok()?;
        (fraction.bytes().all(|digit| digit == b'0') && (fraction.len() != 3 || whole == 0)).then_some(whole)
    })
}
