"""The results that only /ensembles illustrates, in our own words and with the paper's numbers."""

from powerparts._web.layout.description import Theorem

CLASSICAL_SHAPES = Theorem(
    "The classical limit shapes (Temperley and Vershik; section 2.2)",
    "Divide both sides of a diagram by √⟨N⟩. It then approaches the first curve if parts may repeat, and "
    "the second if they are distinct.",
    (r"e^{-x\pi/\sqrt6}+e^{-y\pi/\sqrt6}=1", r"e^{y\pi/\sqrt{12}}=1+e^{-x\pi/\sqrt{12}}"),
    "q = 1, the length is free, and ⟨N⟩ grows without bound.",
)
OCCUPATION = Theorem(
    "The mean number of copies of a part (Lemma 2.1)",
    "Read a part ℓ as an energy and 1/γ as a temperature. Distinct parts then follow the Fermi–Dirac law "
    "(the plus sign), and parts that may repeat the Bose–Einstein law (the minus sign). Where copies are "
    "rare, both are close to the Maxwell–Boltzmann law.",
    (r"\text{mean copies}=\frac1{e^{γℓ}/z_2\pm1}", r"\text{Maxwell–Boltzmann: }z_2\,e^{-γℓ}"),
    "It is exact for distinct parts and for unlimited repeats, without the cutoffs. Other multiplicities "
    "need another formula.",
)
ANY_MULTIPLICITIES = Theorem(
    "Any multiplicities (section 2.3 and Lemma 2.1)",
    "Each part ℓ may have its own set of allowed numbers of copies, with 0 among them. It takes one of them, "
    "a, independently of the other parts. If the least one above 0 is b, rare copies come b at a time, and "
    "the Maxwell–Boltzmann curve is drawn for such a bundle.",
    (
        r"\mathrm P(a\text{ copies})\propto(z_2\,e^{-γℓ})^a",
        r"\text{rare bundles: }b\,(z_2\,e^{-γℓ})^b",
    ),
    "The first formula is exact without the cutoffs.",
)
FREE_LENGTH = Theorem(
    "A free length (section 3.3)",
    "With z₂ = 1 and only the weight tuned, γ and the mean length are powers of ⟨N⟩, times constants c and "
    "C that depend on q. The paper calls a partition short if its length is far below this.",
    (r"γ\sim c\,⟨N⟩^{-q/(q+1)}", r"\mathrm E\,M\sim C\,⟨N⟩^{1/(q+1)}"),
    "The parts are distinct, and ⟨N⟩ grows without bound.",
)
