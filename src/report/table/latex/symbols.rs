//! LaTeX's names for characters. A list has a word for each: the character, and then its command.

pub const TEXT: &str = r#"
    \\textbackslash{} ^\textasciicircum{} ~\textasciitilde{} <\textless{} >\textgreater{} |\textbar{}
    "'' `\`{} —\textemdash{} –\textendash{} ‐- …\dots{} ‘\textquoteleft{} ’' “\textquotedblleft{} ”''
    §\S{} ¶\P{} †\dag{} ‡\ddag{} £\pounds{} €\texteuro{} ©\copyright{} ®\textregistered{} ⁄/
    ¡\textexclamdown{} ¿\textquestiondown{} ‰\textperthousand{}
    ł\l{} Ł\L{} œ\oe{} Œ\OE{} ı\i{}
"#;

pub const MATH: &str = r"
    α\alpha β\beta γ\gamma δ\delta ε\varepsilon ζ\zeta η\eta θ\theta ι\iota κ\kappa λ\lambda μ\mu ν\nu
    ξ\xi οo π\pi ρ\rho ς\varsigma σ\sigma τ\tau υ\upsilon φ\varphi χ\chi ψ\psi ω\omega
    ϵ\epsilon ϑ\vartheta ϕ\phi ϖ\varpi ϱ\varrho
    Α\mathrm{A} Β\mathrm{B} Γ\Gamma Δ\Delta Ε\mathrm{E} Ζ\mathrm{Z} Η\mathrm{H} Θ\Theta Ι\mathrm{I}
    Κ\mathrm{K} Λ\Lambda Μ\mathrm{M} Ν\mathrm{N} Ξ\Xi Ο\mathrm{O} Π\Pi Ρ\mathrm{P} Σ\Sigma Τ\mathrm{T}
    Υ\Upsilon Φ\Phi Χ\mathrm{X} Ψ\Psi Ω\Omega
    −- ±\pm ∓\mp ×\times ÷\div ·\cdot ⋅\cdot ∗\ast ∘\circ •\bullet ⋆\star ★\star ⊕\oplus ⊗\otimes ⊙\odot
    ≤\le ≥\ge ≠\ne ≈\approx ∼\sim ≃\simeq ≅\cong ≡\equiv ∝\propto ≪\ll ≫\gg ≺\prec ≻\succ ⊥\perp ⊤\top
    ∈\in ∉\notin ∋\ni ⊂\subset ⊃\supset ⊆\subseteq ⊇\supseteq ∪\cup ∩\cap ∖\setminus ∅\emptyset
    ∀\forall ∃\exists ¬\neg ∧\wedge ∨\vee ∞\infty ∂\partial ∇\nabla ∆\Delta √\surd ∑\sum ∏\prod ∫\int ℓ\ell
    ←\leftarrow →\rightarrow ↑\uparrow ↓\downarrow ↔\leftrightarrow ⇐\Leftarrow ⇒\Rightarrow
    ⇔\Leftrightarrow ↦\mapsto ⟨\langle ⟩\rangle ⌊\lfloor ⌋\rfloor ⌈\lceil ⌉\rceil ‖\| ∥\| ∣|
    °{}^\circ ′{}' ⋯\cdots
";

/// These need the font encoding T1.
pub const T1_LETTERS: &str = "ÐðÞþĐđŊŋ«»„";

pub const SUBSCRIPTS: &str = "₀₁₂₃₄₅₆₇₈₉₊₋₌₍₎ₐₑₕᵢⱼₖₗₘₙₒₚᵣₛₜᵤᵥₓᵦᵧᵨᵩᵪ";

pub const SUPERSCRIPTS: &str =
    "⁰¹²³⁴⁵⁶⁷⁸⁹⁺⁻⁼⁽⁾ᵃᵇᶜᵈᵉᶠᵍʰⁱʲᵏˡᵐⁿᵒᵖʳˢᵗᵘᵛʷˣʸᶻᴬᴮᴰᴱᴳᴴᴵᴶᴷᴸᴹᴺᴼᴾᴿᵀᵁⱽᵂᵝᵞᵟᶿᵠᵡªº™";

/// A combining mark, with its commands in text and in a formula.
pub const ACCENTS: [(char, &str, Option<&str>); 16] = [
    ('\u{300}', "`", Some("grave")),
    ('\u{301}', "'", Some("acute")),
    ('\u{302}', "^", Some("hat")),
    ('\u{303}', "~", Some("tilde")),
    ('\u{304}', "=", Some("bar")),
    ('\u{306}', "u", Some("breve")),
    ('\u{307}', ".", Some("dot")),
    ('\u{308}', "\"", Some("ddot")),
    ('\u{30a}', "r", Some("mathring")),
    ('\u{30b}', "H", None),
    ('\u{30c}', "v", Some("check")),
    ('\u{323}', "d", None),
    ('\u{326}', "textcommabelow", None),
    ('\u{327}', "c", None),
    ('\u{328}', "k", None),
    ('\u{331}', "b", None),
];

pub fn command_for(list: &'static str, character: char) -> Option<&'static str> {
    let mut words = list.split_ascii_whitespace();
    words.find_map(|word| word.strip_prefix(character))
}
