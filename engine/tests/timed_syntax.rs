//! Bounds, the past, words, braces and comparisons: how they are read and written.

use horae_engine::logic::{Comparand, Comparator, Comparison, Formula, Period, Temporal};
use horae_engine::model::Property;

fn timed(text: &str, period: &str) -> Result<Temporal, String> {
    Temporal::parse_with(text, &[], period.parse().ok()).map_err(|error| error.to_string())
}

/// The formula as it prints, which must read back as the same.
fn read(text: &str) -> String {
    let formula = timed(text, "500ms").unwrap_or_else(|error| panic!("{text}: {error}"));
    for printed in [format!("{formula}"), format!("{formula:#}")] {
        assert_eq!(timed(&printed, "500ms").as_ref(), Ok(&formula));
    }
    formula.to_string()
}

#[test]
fn bounds_have_several_spellings_and_keep_their_units() {
    for text in ["F[0:3] a", "F[:3]a", "F [0..3] a", "<>[0, 3] a", "eventually[ : 3] a"] {
        assert_eq!(read(text), "F[0:3] a");
    }
    assert_eq!(read("a U[2:] X[4] Y[1] b S[1s:1.5min] c"), "a U[2:] (X[4] Y b S[1s:1.5min] c)");
    assert_eq!(read("G[0:] X[1] []a"), "G X G a");
}

#[test]
fn a_bad_bound_says_what_is_wrong() {
    for (text, period, cause) in [
        ("F[0:30s] a", "", "--period"),
        ("F[0:30s] a", "2", "--period"),
        ("F[0:30s] a", "4s", "whole number of rounds of 4s"),
        ("F[0:1.5] a", "", "whole number"),
        ("F[3:2] a", "", "smaller bound first"),
        ("F[3] a", "", "a range"),
        ("X[1:2] a", "", "one distance"),
        ("F[0:99999999999] a", "", "at most 4294967295"),
        ("F[0:3 a", "", "end with `]`"),
    ] {
        assert!(timed(text, period).unwrap_err().contains(cause), "{text}");
    }
    assert!(Formula::parse("G O a").unwrap_err().to_string().starts_with("column 3: expected an operator of plain"));
}

#[test]
fn the_formulas_of_reelay_read_as_they_are() {
    assert_eq!(
        read("historically(({s} -> once[300:1000] {p}) and not(not({s}) since[1000:] {p}))"),
        "H((s -> O[300:1000] p) & !(!s S[1000:] p))"
    );
    assert_eq!(read("always(pre {Fire} implies next a until b iff prev c)"), "G(Y \"Fire\" -> ((X a U b) <-> Y c))");
}

#[test]
fn a_new_operator_is_a_name_wherever_a_name_can_stand() {
    for text in ["Overheat & Ob", "H", "once | next", "H U O", "X Y -> S", "G(always) U since", "until W implies"] {
        assert!(timed(text, "").unwrap().plain().is_some(), "{text}");
    }
    assert_eq!(read("H Up"), "H U p");
    assert_eq!(read("O O S S"), "O O S S");
    assert_eq!(read("O(Up) & H(S) & Y {since}"), "O(Up) & H(S) & Y(since)");
    assert_eq!(Temporal::parse_with("once Ready", &["Ready"], None).unwrap().to_string(), "O(Ready)");
}

#[test]
fn a_comparison_is_a_proposition_named_by_its_text() {
    assert_eq!(read("G(Flow>=2.50 -> !mode==\"eco\")"), "G(Flow >= 2.5 -> !(mode == \"eco\"))");
    assert_eq!(read("once Room ≠ -1e-2 U {a<b} & \"a b\"<-3"), "(O(Room != -0.01) U a < b) & \"a b\" < -3");
    assert_eq!(read("a<->b==>c"), "a <-> (b -> c)");
    assert_eq!(Formula::parse("x>1"), Formula::parse("\"x > 1\""));

    let Comparison { column, operator, other, .. } = Comparison::from_name("temp > 28").unwrap();
    assert_eq!((column.as_str(), operator, other), ("temp", Comparator::Greater, Comparand::Number(28.0)));
    assert_eq!(["temp", "temp>28", "a < \"b\""].map(Comparison::from_name), [None, None, None]);
}

#[test]
fn a_period_prints_as_it_was_written() {
    for (text, nanoseconds) in [("1s", 1e9), ("500ms", 5e8), ("1.5min", 9e10), ("10h", 3.6e13), ("0.25", 2.5e8)] {
        let period: Period = text.parse().unwrap();
        assert_eq!((period.to_string().as_str(), period.nanoseconds() as f64), (text, nanoseconds));
    }
    for text in ["", "0s", "-1s", "s", "1d", "1.2.3", "0.0000001ms", "99999999999999h"] {
        assert!(text.parse::<Period>().is_err(), "{text}");
    }
}

#[test]
fn a_property_keeps_its_formula_and_its_period_when_it_is_sent() {
    let formula = timed("G(a -> F[0:30s] b)", "2s").unwrap();
    let sent = serde_json::to_string(&Property::from(formula.clone())).unwrap();
    let property: Property = serde_json::from_str(&sent).unwrap();
    assert_eq!((property.temporal().as_deref(), property.drawing()), (Some(&formula), None));
    assert!(matches!(Property::from(timed("always a", "").unwrap()), Property::Formula(_)));
}

#[test]
fn a_past_under_no_future_gets_a_note() {
    let has_note = |text| timed(text, "").unwrap().note().is_some();
    assert_eq!(["H(a -> O b)", "F a & Y b", "G(a -> O b)", "F a"].map(has_note), [true, true, false, false]);
}
