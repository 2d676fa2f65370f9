"""The LaTeX commands that `$...$` allows. The first command listed for a symbol is the one written."""

from reliexam.markup.tree import Kind

_BY_KIND: dict[Kind, str] = {
    "letter": """alpha α beta β gamma γ delta δ varepsilon ε epsilon ϵ zeta ζ eta η theta θ vartheta ϑ iota ι
        kappa κ lambda λ mu μ nu ν xi ξ pi π rho ρ varrho ϱ sigma σ varsigma ς tau τ upsilon υ phi ϕ varphi φ
        chi χ psi ψ omega ω ell ℓ""",
    "plain": """Gamma Γ Delta Δ Theta Θ Lambda Λ Xi Ξ Pi Π Sigma Σ Upsilon Υ Phi Φ Psi Ψ Omega Ω infty ∞
        partial ∂ nabla ∇ emptyset ∅ varnothing ∅ forall ∀ exists ∃ neg ¬ lnot ¬ prime ′ ldots … dots …
        dotsc … cdots ⋯ dotsb ⋯ vdots ⋮ ddots ⋱ top ⊤ bot ⊥ square □ Box □ blacksquare ■ checkmark ✓
        angle ∠ triangle △ Vert ‖ | ‖ vert | lvert | rvert | # # % % & & $ $ _ _ backslash \\""",
    "binary": """times × cdot ⋅ div ÷ pm ± mp ∓ cup ∪ cap ∩ setminus ∖ vee ∨ lor ∨ wedge ∧ land ∧ circ ∘
        ast ∗ star ⋆ bullet ∙ oplus ⊕ otimes ⊗ amalg ⨿ sqcup ⊔ dagger †""",
    "relation": """leq ≤ le ≤ leqslant ⩽ geq ≥ ge ≥ geqslant ⩾ neq ≠ ne ≠ approx ≈ simeq ≃ cong ≅ sim ∼
        equiv ≡ propto ∝ ll ≪ gg ≫ in ∈ notin ∉ ni ∋ subset ⊂ subseteq ⊆ supset ⊃ supseteq ⊇ subsetneq ⊊
        mid ∣ parallel ∥ perp ⟂ to → rightarrow → leftarrow ← gets ← leftrightarrow ↔ Rightarrow ⇒ Leftarrow ⇐
        Leftrightarrow ⇔ Longrightarrow ⟹ implies ⟹ Longleftrightarrow ⟺ iff ⟺ longrightarrow ⟶ mapsto ↦
        uparrow ↑ downarrow ↓ nearrow ↗ searrow ↘ prec ≺ succ ≻ preceq ⪯ succeq ⪰ doteq ≐ nleq ≰ ngeq ≱
        rightleftharpoons ⇌ nrightarrow ↛ therefore ∴ because ∵ lesssim ≲ gtrsim ≳ lt < gt >""",
    "open": "{ { lbrace { lbrack [ langle ⟨ lfloor ⌊ lceil ⌈",
    "close": "} } rbrace } rbrack ] rangle ⟩ rfloor ⌋ rceil ⌉",
    "large": "sum ∑ prod ∏ coprod ∐ int ∫ iint ∬ bigcup ⋃ bigcap ⋂ bigvee ⋁ bigwedge ⋀",
    "punctuation": "colon :",
}

SYMBOLS: dict[str, str] = {}
KINDS: dict[str, Kind] = {
    "+": "binary", "−": "binary", "=": "relation", ":": "relation", "(": "open", ")": "close",
    ",": "punctuation", ";": "punctuation", "!": "close",
}  # fmt: skip
COMMAND_OF: dict[str, str] = {}
for _kind, _listing in _BY_KIND.items():
    for _command, _symbol in zip(_listing.split()[::2], _listing.split()[1::2], strict=True):
        SYMBOLS[_command] = _symbol
        KINDS.setdefault(_symbol, _kind)
        if _symbol not in "|<>[]:":
            COMMAND_OF.setdefault(_symbol, _command)

LOOKALIKES = {"-": "−", "–": "−", "*": "∗", "·": "⋅", "µ": "μ", "'": "′", "’": "′"}
OPERATORS = (
    "ln", "log", "exp", "sin", "cos", "tan", "arctan", "arcsin", "sinh", "cosh", "tanh", "arg", "dim",
)  # fmt: skip
OPERATORS_WITH_LIMITS = ("lim", "max", "min", "sup", "inf", "det", "gcd", "Pr", "limsup", "liminf")
SPACES = {",": 0.17, ":": 0.22, ">": 0.22, ";": 0.28, " ": 0.33, "!": -0.17, "quad": 1.0, "qquad": 2.0}
FONTS = {
    "mathrm": "mathrm", "mathbf": "mathbf", "mathit": "mathit", "mathcal": "mathcal", "mathscr": "mathcal",
    "mathbb": "mathbb", "mathsf": "mathsf", "mathtt": "mathtt", "boldsymbol": "boldsymbol",
    "bm": "boldsymbol",
}  # fmt: skip
# Each accent's combining character.
ACCENTS = {
    "hat": "\u0302", "widehat": "\u0302", "bar": "\u0304", "overline": "\u0305", "tilde": "\u0303",
    "widetilde": "\u0303", "dot": "\u0307", "ddot": "\u0308", "vec": "\u20d7", "underline": "\u0332",
}  # fmt: skip
TEXTS = ("text", "textrm", "textnormal", "textup", "mbox", "textbf", "textit", "emph", "texttt", "textsf")
FRACTIONS = ("frac", "dfrac", "tfrac", "cfrac", "binom", "dbinom", "tbinom")
IGNORED = (
    "displaystyle", "textstyle", "scriptstyle", "limits", "nolimits", "nonumber", "middle", "hline",
    "mathrel", "mathbin", "mathop", "mathord", "allowbreak",
    *(size + side for size in ("big", "Big", "bigg", "Bigg") for side in ("", "l", "r", "m")),
)  # fmt: skip
# Each environment's brackets, and the alignment that its columns repeat.
ENVIRONMENTS = {
    "matrix": ("", "", "c"), "bmatrix": ("[", "]", "c"), "pmatrix": ("(", ")", "c"),
    "vmatrix": ("|", "|", "c"), "cases": ("{", "", "l"), "aligned": ("", "", "rl"),
    "gathered": ("", "", "c"), "array": ("", "", "c"),
}  # fmt: skip
