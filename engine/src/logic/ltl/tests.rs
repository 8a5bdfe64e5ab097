use super::*;

fn read(text: &str) -> String {
    Formula::parse(text).unwrap().to_string()
}

fn error(text: &str) -> ParseError {
    Formula::parse(text).unwrap_err()
}

#[test]
fn operators_bind_as_in_spot() {
    assert_eq!(read("a -> b | c xor d & !e U f"), "a -> (b | (c xor (d & (!e U f))))");
    assert_eq!(read("a U b R c"), "a U (b R c)");
    assert_eq!(read("a -> b <-> c"), "a -> (b <-> c)");
    assert_eq!(read("(a & b) & c & (d & e)"), "a & b & c & (d & e)");
    assert_eq!(read("Fa U Gb"), "F a U G b");
}

#[test]
fn every_syntax_gives_the_same_tree() {
    for text in ["[](!a || <>b && X1a V 0)", "□(¬a ∨ ◇b ∧ X1a R ⊥)", "G(not a or Fb and \"X1a\" R FALSE)"] {
        assert_eq!(read(text), "G(!a | (F b & (X1a R false)))");
    }
}

#[test]
fn a_word_is_read_by_its_place() {
    assert_eq!(read("GFa"), "G F a");
    assert_eq!(read("(Up)Up"), "Up U p");
    assert_eq!(read("aUb"), "aUb");
}

#[test]
fn a_declared_name_is_not_an_operator() {
    let read = |text| Formula::parse_with(text, &["Fire", "X", "U"]).unwrap().to_string();
    assert_eq!(read("GFire & Fill"), "G \"Fire\" & F ill");
    assert_eq!(read("X X U U"), "X \"X\" U \"U\"");
}

#[test]
fn awkward_names_survive_printing() {
    for name in ["Fire", "and", "True", "1", "2a", "a b", "a\"\\", "é", "A.b", "U"] {
        let formula = Formula::unary(UnaryOp::Next, Formula::Proposition(name.into()));
        assert_eq!(Formula::parse(&format!("{formula}")).as_ref(), Ok(&formula));
        assert_eq!(Formula::parse(&format!("{formula:#}")).as_ref(), Ok(&formula));
    }
}

#[test]
fn an_error_points_at_its_place() {
    assert_eq!(
        error("□(a ∧ )").render("□(a ∧ )"),
        "column 7: expected a proposition or a formula after `∧`, found `)`\n  □(a ∧ )\n        ^"
    );
    assert_eq!(
        error("a &\nG(b").to_string(),
        "line 2, column 4: expected `)` to close the `(` of column 2, found the end of the formula"
    );
}

#[test]
fn usual_slips_get_a_hint() {
    for (text, advice) in [
        ("a Until b", "`U`"),
        ("globally a", "`G`"),
        ("g(a)", "capital"),
        ("a AND b", "lower"),
        ("x = 1", "comparison"),
        ("1 < x", "comparison"),
        ("a W[0:3] b", "bounds go"),
        ("a)", "open"),
    ] {
        assert!(error(text).hint.unwrap().contains(advice), "{text}");
    }
}

#[test]
fn long_arrows_are_implication_and_equivalence() {
    assert_eq!(read("a==>b <==> c"), "a -> (b <-> c)");
}

#[test]
fn an_operator_of_another_tool_is_named() {
    for (texts, name) in [
        (&["WX a", "G(a -> WX(b))", "GWX x", "N !a", "wnext a"][..], "weak next"),
        (&["X[!] a", "a U X [!]b"], "strong next"),
        (&["{a;b}[]-> c", "a[*3]", "a ##1 b"], "SERE"),
        (&["a |-> b", "a |=> b", "a []-> b"], "suffix implication"),
        (&["Z a"], "weak yesterday"),
        (&["a T b"], "triggered"),
        (&["G(a -> b Since c)"], "since"),
        (&["AG a"], "CTL"),
    ] {
        texts.iter().for_each(|text| assert!(error(text).hint.is_some_and(|hint| hint.contains(name)), "{text}"));
    }
    assert_eq!(read("a WX b & N U T"), "(a W X b) & (N U T)");
    assert_eq!(error("(a & T").hint, None);
}

#[test]
fn depth_is_limited_but_parentheses_are_free() {
    let chain = |terms| vec!["a"; terms].join(" & ");
    assert_eq!(Formula::parse(&chain(501)).unwrap().depth(), Formula::MAX_DEPTH);
    assert!(error(&chain(502)).expected.contains("500 levels"));
    assert!(error(&("!".repeat(10_000) + "a")).expected.contains("500 levels"));
    assert!(error(&"(".repeat(100_000)).expected.contains("50000 symbols"));
    assert_eq!(read(&format!("{}a{}", "(".repeat(9_000), ")".repeat(9_000))), "a");
}

#[test]
fn only_a_boolean_formula_is_an_expression() {
    let expr = |text: &str| Formula::parse(text).unwrap().to_expr();
    assert_eq!(expr("a xor b").unwrap(), expr("(a & !b) | (!a & b)").unwrap());
    assert_eq!(expr("!(a -> b) & true").unwrap(), expr("a & !b").unwrap());
    assert_eq!(expr("a & X b"), None);
    assert_eq!(expr(&["a"; 100].join(" xor ")), None);
}
