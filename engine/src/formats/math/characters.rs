//! The characters that LaTeX can set with no package, under any engine, and the commands for them.

/// Each word is a character, then its mathematics.
const SYMBOLS: &str = r"
    α\alpha β\beta γ\gamma δ\delta ε\varepsilon ϵ\epsilon ζ\zeta η\eta θ\theta ϑ\vartheta ι\iota κ\kappa λ\lambda
    μ\mu µ\mu ν\nu ξ\xi π\pi ϖ\varpi ρ\rho ϱ\varrho σ\sigma ς\varsigma τ\tau υ\upsilon φ\varphi ϕ\phi χ\chi ψ\psi
    ω\omega Γ\Gamma Δ\Delta ∆\Delta Θ\Theta Λ\Lambda Ξ\Xi Π\Pi Σ\Sigma Υ\Upsilon Φ\Phi Ψ\Psi Ω\Omega Ω\Omega ⊤\top
    ⊥\bot ¬\lnot ∧\land ∨\lor ⊕\oplus ⊗\otimes →\to ←\gets ↔\leftrightarrow ⇒\Rightarrow ⇐\Leftarrow
    ⇔\Leftrightarrow ↑\uparrow ↓\downarrow ↦\mapsto ⟨\langle ⟩\rangle ≤\leq ⩽\leq ≥\geq ⩾\geq ≠\neq ≈\approx ≡\equiv
    ∼\sim ≃\simeq ≅\cong ≪\ll ≫\gg ≺\prec ≻\succ ∝\propto ±\pm ∓\mp ×\times ÷\div ·\cdot ⋅\cdot ∘\circ •\bullet
    ∗\ast ⋆\star ∈\in ∉\notin ∋\ni ⊂\subset ⊃\supset ⊆\subseteq ⊇\supseteq ∪\cup ∩\cap ∖\setminus ∅\emptyset
    ∀\forall ∃\exists ∞\infty ∂\partial ∇\nabla √\surd ∑\sum ∏\prod ∫\int ⊢\vdash ⊨\models ∥\parallel ⌊\lfloor
    ⌋\rfloor ⌈\lceil ⌉\rceil ◇\diamond ◊\diamond ○\bigcirc △\triangle ℓ\ell ℏ\hbar ℵ\aleph †\dagger ‡\ddagger
    Α\mathrm{A} Β\mathrm{B} Ε\mathrm{E} Ζ\mathrm{Z} Η\mathrm{H} Ι\mathrm{I} Κ\mathrm{K} Μ\mathrm{M} Ν\mathrm{N}
    Ο\mathrm{O} Ρ\mathrm{P} Τ\mathrm{T} Χ\mathrm{X} οo −- °{}^\circ ′{}' ″{}'' ά\acute{\alpha} έ\acute{\varepsilon}
    ή\acute{\eta} ί\acute{\iota} ό\acute{o} ύ\acute{\upsilon} ώ\acute{\omega} ℕ\mathbf{N} ℤ\mathbf{Z} ℚ\mathbf{Q}
    ℝ\mathbf{R} ℂ\mathbf{C} ⁰{}^{0} ¹{}^{1} ²{}^{2} ³{}^{3} ⁴{}^{4} ⁵{}^{5} ⁶{}^{6} ⁷{}^{7} ⁸{}^{8} ⁹{}^{9} ⁺{}^{+}
    ⁻{}^{-} ₀{}_{0} ₁{}_{1} ₂{}_{2} ₃{}_{3} ₄{}_{4} ₅{}_{5} ₆{}_{6} ₇{}_{7} ₈{}_{8} ₉{}_{9} ₊{}_{+} ₋{}_{-}";

/// Each word is a character, then the name of its command in text.
const COMMANDS: &str = r"
    \textbackslash ^textasciicircum ~textasciitilde <textless >textgreater |textbar `` …dots –textendash —textemdash
    ‘textquoteleft ’textquoteright “textquotedblleft ”textquotedblright ¡textexclamdown ¿textquestiondown ßss æae
    ÆAE œoe ŒOE øo ØO łl ŁL ıi §S ¶P £pounds €texteuro ©copyright";

struct Accent {
    /// The combining character.
    mark: char,
    command: &'static str,
    letters: &'static str,
    /// Each of the `letters`, with the accent.
    accented: &'static str,
}

#[rustfmt::skip]
const ACCENTS: [Accent; 13] = [
    Accent { mark: '\u{300}', command: "`", letters: "AEINOUWYaeinouwy", accented: "ÀÈÌǸÒÙẀỲàèìǹòùẁỳ" },
    Accent { mark: '\u{301}', command: "'", letters: "ACEGIKLMNOPRSUWYZacegiklmnoprsuwyz", accented: "ÁĆÉǴÍḰĹḾŃÓṔŔŚÚẂÝŹáćéǵíḱĺḿńóṕŕśúẃýź" },
    Accent { mark: '\u{302}', command: "^", letters: "ACEGHIJOSUWYZaceghijosuwyz", accented: "ÂĈÊĜĤÎĴÔŜÛŴŶẐâĉêĝĥîĵôŝûŵŷẑ" },
    Accent { mark: '\u{303}', command: "~", letters: "AEINOUVYaeinouvy", accented: "ÃẼĨÑÕŨṼỸãẽĩñõũṽỹ" },
    Accent { mark: '\u{304}', command: "=", letters: "AEGIOUYaegiouy", accented: "ĀĒḠĪŌŪȲāēḡīōūȳ" },
    Accent { mark: '\u{306}', command: "u", letters: "AEGIOUaegiou", accented: "ĂĔĞĬŎŬăĕğĭŏŭ" },
    Accent { mark: '\u{307}', command: ".", letters: "ABCDEFGHIMNOPRSTWXYZabcdefghmnoprstwxyz", accented: "ȦḂĊḊĖḞĠḢİṀṄȮṖṘṠṪẆẊẎŻȧḃċḋėḟġḣṁṅȯṗṙṡṫẇẋẏż" },
    Accent { mark: '\u{308}', command: "\"", letters: "AEHIOUWXYaehiotuwxy", accented: "ÄËḦÏÖÜẄẌŸäëḧïöẗüẅẍÿ" },
    Accent { mark: '\u{30A}', command: "r", letters: "AUauwy", accented: "ÅŮåůẘẙ" },
    Accent { mark: '\u{30B}', command: "H", letters: "OUou", accented: "ŐŰőű" },
    Accent { mark: '\u{30C}', command: "v", letters: "ACDEGHIKLNORSTUZacdeghijklnorstuz", accented: "ǍČĎĚǦȞǏǨĽŇǑŘŠŤǓŽǎčďěǧȟǐǰǩľňǒřšťǔž" },
    Accent { mark: '\u{323}', command: "d", letters: "ABDEHIKLMNORSTUVWYZabdehiklmnorstuvwyz", accented: "ẠḄḌẸḤỊḲḶṂṆỌṚṢṬỤṾẈỴẒạḅḍẹḥịḳḷṃṇọṛṣṭụṿẉỵẓ" },
    Accent { mark: '\u{327}', command: "c", letters: "CDEGHKLNRSTcdeghklnrst", accented: "ÇḐȨĢḨĶĻŅŖŞŢçḑȩģḩķļņŗşţ" },
];

fn look_up(table: &'static str, character: char) -> Option<&'static str> {
    table.split_ascii_whitespace().find_map(|word| word.strip_prefix(character))
}

/// `character` in mathematics, if it is a symbol or a Greek letter.
pub(super) fn symbol(character: char) -> Option<&'static str> {
    if character.is_ascii() { None } else { look_up(SYMBOLS, character) }
}

/// `character` in text; none if LaTeX has no glyph for it.
pub(super) fn in_text(character: char) -> Option<String> {
    match character {
        '#' | '$' | '%' | '&' | '_' | '{' | '}' => Some(format!("\\{character}")),
        '"' => Some("\\texttt{\\char34}".to_owned()),
        '\u{A0}' => Some("~".to_owned()),
        _ if character.is_ascii_alphanumeric() => Some(character.into()),
        _ => (look_up(COMMANDS, character).map(|name| format!("\\{name}{{}}")))
            .or_else(|| (character == ' ' || character.is_ascii_graphic()).then(|| character.into()))
            .or_else(|| symbol(character).map(|math| format!("\\ensuremath{{{math}}}")))
            .or_else(|| accented(character)),
    }
}

fn accented(character: char) -> Option<String> {
    ACCENTS.iter().find_map(|Accent { command, letters, accented, .. }| {
        let (letter, _) = letters.chars().zip(accented.chars()).find(|&(_, it)| it == character)?;
        // An accent above takes the place of the dot.
        let dotless = if matches!(letter, 'i' | 'j') && *command != "d" { "\\" } else { "" };
        Some(format!("\\{command}{{{dotless}{letter}}}"))
    })
}

/// The one character for `letter` and a combining `mark` after it.
pub(super) fn composed(letter: char, mark: char) -> Option<char> {
    let accent = ACCENTS.iter().find(|accent| accent.mark == mark)?;
    accent.letters.chars().zip(accent.accented.chars()).find(|&(it, _)| it == letter).map(|(_, both)| both)
}
