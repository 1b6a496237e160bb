"""The results that the views illustrate, in our own words. The numbers are those of the paper."""

from typing import NamedTuple


class Theorem(NamedTuple):
    title: str
    statement: str
    formulas: tuple[str, ...]  # TeX, short enough for a phone
    conditions: str
    ensembles: str = "none 0 1 both"  # those beside which it shows


_FAMILY = "The parts are distinct q-th powers, for a whole q."
_FEW_PARTS = f"{_FAMILY} ⟨M⟩ stays fixed while ⟨N⟩ grows without bound."
_MANY_PARTS = f"{_FAMILY} ⟨M⟩ grows without bound, and ⟨N⟩ so much faster that the crowding κ tends to 0."
_SHORT = f"{_FAMILY} ⟨N⟩ grows without bound, and the crowding κ tends to 0."
_UNPROVED = "This is a conjecture: the paper sets the question aside."
_WHEN_FIXED = "1 both"
_SHAPE = r"ω_q^*(x)=\frac1{Γ(1/q)}\int_x^\infty u^{1/q-1}e^{-u}\,du"

BOLTZMANN = Theorem(
    "The Boltzmann distribution (Lemmas 2.1 and 2.4)",
    "Let a partition's probability depend on its weight N and its length M as below. Then each candidate ℓ "
    "is kept or dropped independently of the others, and all partitions with the same N and M are equally "
    "likely. The numbers z₁ and z₂ are tuned so that N averages ⟨N⟩ and M averages ⟨M⟩.",
    (
        r"P(\text{partition})\propto z_1^N z_2^M",
        r"P(ℓ\text{ is kept})=\frac{z_1^ℓ z_2}{1+z_1^ℓ z_2}",
    ),
    "z₁ lies between 0 and 1, unless the parts have an end. The second formula is for distinct parts.",
)
CALIBRATION = Theorem(
    "The tuning of the coins (Theorem 3.7)",
    "The z₁ and z₂ that give the means ⟨N⟩ and ⟨M⟩ are close to two simple formulas. The crude calibration "
    "uses them as they stand, the corrected one first raises the targets a little (section 6.1.1), and the "
    "exact one solves the equations numerically.",
    (r"γ=-\log z_1\sim\frac{⟨M⟩}{q⟨N⟩}", r"z_2\sim\frac{(κ/q)^{1/q}}{Γ(1+1/q)}"),
    _SHORT,
)
COVARIANCE = Theorem(
    "Variances and correlation (Theorem 3.9)",
    "The correlation of the weight and the length tends to a number that depends on q alone.",
    (
        r"\operatorname{Var}M\sim⟨M⟩",
        r"\operatorname{Var}N\sim\frac{(q+1)⟨N⟩^2}{⟨M⟩}",
        r"\operatorname{Corr}(N,M)\to\frac1{\sqrt{q+1}}",
    ),
    _SHORT,
)
FEW_PARTS = Theorem(
    "The limit for few parts (Theorems 4.1 and 4.2)",
    "The length M becomes a Poisson variable. Given M = m, the weight in units of 1/γ becomes a gamma "
    "variable of shape m/q. So N is a Poisson mixture of gamma variables, the Poisson-Gamma law. With a "
    "cutoff in proportion to ⟨N⟩, no part exceeds it, and the Poisson mean is smaller.",
    (
        r"P(M=m)\to e^{-⟨M⟩}\frac{⟨M⟩^m}{m!}",
        r"γN\text{ given }M=m\;\to\;\text{Gamma}(m/q)",
    ),
    _FEW_PARTS,
)
COUNT = Theorem(
    "The number of partitions (Theorem 4.3)",
    "The partitions into m parts that weigh at most n are lattice points in a body, and their number is "
    "close to its volume. The slope of this formula is the average count at one weight. For q above 1 it is "
    "only an average: the count at a given n also depends on the remainders of n.",
    (r"\text{partitions of }0,\dots,n\sim\frac{Γ(1+1/q)^m\,n^{m/q}}{m!\;Γ(1+m/q)}",),
    f"{_FAMILY} m stays fixed while n grows without bound.",
)
SINGULAR_SERIES = Theorem(
    "The singular series (Hardy and Littlewood)",
    "Sums of powers leave some remainders more often than others. For each prime, its density says how many "
    "times more often than by chance a sum of m parts agrees with n modulo a high power of that prime. The "
    "singular series is the product of these densities, and corrects the average count to the count at n.",
    (r"\text{count}\sim\text{average count}\times\prod_{\text{primes}}\text{density}",),
    "Proved for a whole q and an m above 2 to the power q, as n grows without bound: so for five or more "
    "squares. The plots show it for any m above twice q.",
)
SCHUR = Theorem(
    "A few coins (Schur)",
    "If only a few parts are allowed, each as often as you like, the number of partitions grows like a power "
    "of n. Below, “coins” is how many parts are allowed, and “product” is their values multiplied together. "
    "The second formula adds up the first over all weights, as the Cumulative view does.",
    (
        r"\text{partitions of }n\sim\frac{n^{\text{coins}-1}}{(\text{coins}-1)!\times\text{product}}",
        r"\text{partitions of }0,\dots,n\sim\frac{n^{\text{coins}}}{\text{coins}!\times\text{product}}",
    ),
    "The length is free, and n grows without bound. If the coins have a common divisor, the first formula is "
    "only an average.",
)
HARDY_RAMANUJAN = Theorem(
    "Partitions of any length (Hardy and Ramanujan; section 1.1)",
    "With no condition on the length, the count grows faster than any power of n. The plot also has their "
    "formulas for distinct integers, and for q-th powers that may repeat.",
    (r"\text{count}\sim\frac{1}{4\sqrt3\,n}\,e^{\pi\sqrt{2n/3}}",),
    "This formula is for q = 1 with any repeats, as n grows without bound.",
)
FEW_EXTREMES = Theorem(
    "The extreme parts, for few parts (Theorem 4.4)",
    "In units of 1/γ, the parts behave as a Poisson number of independent gamma variables of shape 1/q, and "
    "the extreme parts as their largest and smallest. The paper also calls these two independent, but at a "
    "fixed ⟨M⟩ they are not: the smallest part cannot exceed the largest. The limit for the k-th largest "
    "part is that of the same gamma variables; the paper states only k = 1.",
    (
        r"P(γ\cdot\text{largest}\le x)\to e^{-⟨M⟩\,ω_q^*(x)}",
        r"P(γ\cdot\text{smallest}>x)\to e^{-⟨M⟩(1-ω_q^*(x))}",
    ),
    f"{_FEW_PARTS} The empty partition has the largest part 0, and an infinite smallest part.",
)
MANY_PARTS = Theorem(
    "The limit for many parts (Theorems 5.1 and 5.3)",
    "The standardised weight N* and length M* become standard normal variables, with the correlation "
    "1/√(q+1). Given a length near ⟨M⟩, the weight is normal too.",
    (r"N^*=\sqrt{\frac{⟨M⟩}{q+1}}\;\frac{N-⟨N⟩}{⟨N⟩}", r"M^*=\frac{M-⟨M⟩}{\sqrt{⟨M⟩}}"),
    _MANY_PARTS,
)
ELLIPSES = Theorem(
    "Ellipses of a normal law (section 6.1.4)",
    "A pair of normal variables with the mean μ and the covariance matrix K lies inside the ellipse below "
    "with probability 1 − α. The limit ellipses take μ and K from Theorem 5.1, and the exact ellipse from "
    "the model itself.",
    (r"((N,M)-μ)\,K^{-1}\,((N,M)-μ)^\top\le-2\log α",),
    "It is exact for a normal law. Where (N, M) is not normal, even the exact ellipse may miss its share.",
)
LIMIT_SHAPE = Theorem(
    "The limit shape (Theorems 5.4 and 5.5)",
    "Divide a diagram's width by q⟨N⟩/⟨M⟩ and its height by ⟨M⟩. Its widest gap from the curve ω* then "
    "tends to 0 in probability, and so does the gap of the mean diagram.",
    (_SHAPE,),
    _MANY_PARTS,
)
HEIGHT = Theorem(
    "The height at one place (Theorem 5.6)",
    "The height Y of the diagram at x is the number of parts from there up. It becomes normal about its "
    "exact mean, with a variance that the limit shape gives.",
    (r"\frac{Y-\mathrm E\,Y}{\sqrt{⟨M⟩\,ω_q^*(x)}}\to\text{Normal}(0,1)",),
    f"{_MANY_PARTS} The place x stays fixed, and above 0.",
)
BROWNIAN = Theorem(
    "Fluctuations are Brownian (Theorem 5.7)",
    "A diagram's departures from the mean diagram become a Brownian motion B, once the place x is replaced "
    "by the time t. At any single t, it lies within ±1.96√t with probability 95%. A whole path stays inside "
    "that band far less often.",
    (r"\frac{Y(x)-\mathrm E\,Y(x)}{\sqrt{⟨M⟩}}\to B(t)", r"t=ω_q^*(x)"),
    f"{_MANY_PARTS} The theorem covers any finite set of places.",
)
MANY_EXTREMES = Theorem(
    "The extreme parts, for many parts (Theorem 5.8)",
    "The largest part, shifted and scaled, follows the Gumbel law. The smallest, scaled, follows a Weibull "
    "law of shape 1/q. In this limit the two are independent.",
    (
        r"P(γ\cdot\text{largest}-β\le x)\to\exp(-e^{-x})",
        r"β=\log\frac{⟨M⟩}{Γ(1/q)\,(\log⟨M⟩)^{1-1/q}}",
        r"P(γ\cdot\text{smallest}>x)\approx\exp\frac{-⟨M⟩\,x^{1/q}}{Γ(1+1/q)}",
    ),
    f"{_MANY_PARTS} For q above 1, the shift β needs ⟨M⟩ above 1.",
)
FIXED_SHAPE = Theorem(
    "The shape at fixed N and M (not proved)",
    "Given their weight N and their length M, all partitions are equally likely (Lemma 2.4). Divide a "
    "diagram's width by qN/M and its height by M. It should then approach the same curve ω* as with random N "
    "and M, within a narrower band, since its area and its height no longer vary.",
    (r"P(\text{partition})=\frac1{\text{their number}}", r"\frac{Y(x)}M\to ω_q^*(x)"),
    f"{_UNPROVED} M grows, and N so much faster that the crowding κ tends to 0.",
    _WHEN_FIXED,
)
BRIDGE = Theorem(
    "A pinned bridge at fixed N and M (not proved)",
    "Take the Brownian motion of Theorem 5.7, given that the diagram's height and its area are exactly at "
    "their means. The first condition makes it a Brownian bridge, which is back at 0 at the time 1. The "
    "second takes away the last term below.",
    (r"\frac{\operatorname{Var}Y(x)}M\to t(1-t)-q\left(\frac{x^{1/q}e^{-x}}{Γ(1/q)}\right)^2", r"t=ω_q^*(x)"),
    f"{_UNPROVED} M grows, and N so much faster that the crowding κ tends to 0.",
    _WHEN_FIXED,
)
FIXED_EXTREMES = Theorem(
    "The extreme parts at fixed N and M (not proved)",
    "At a fixed M, the parts divided by N should behave as M independent gamma variables of shape 1/q, "
    "divided by their sum. That is the Dirichlet law. As M grows too, the Gumbel and the Weibull law should "
    "hold as they do with random N and M.",
    (r"\frac{\text{parts}}N\to\text{Dirichlet}\left(\tfrac1q,\dots,\tfrac1q\right)\text{, in order}",),
    f"{_UNPROVED} N grows without bound. With very few parts, the remainders of N can defeat this limit.",
    _WHEN_FIXED,
)
GROWTH = Theorem(
    "The size of the largest part (Corollary 5.9)",
    "The largest part, divided by the prediction below, tends to 1 in probability. The approach is only "
    "logarithmic in ⟨M⟩.",
    (r"\text{largest}\approx\frac{q⟨N⟩\log⟨M⟩}{⟨M⟩}",),
    _MANY_PARTS,
)
CUTOFFS = Theorem(
    "What a cutoff costs (section 6.1.2 and Lemma 2.6)",
    "A sampler cannot toss infinitely many coins, so it stops at a part L that is rarely exceeded. It may "
    "also redraw a partition that has no part up to L₀. No probability then changes by more than the chance "
    "of what was left out. The paper finds L and L₀ from its limit laws; the exact tail needs no limit.",
    (r"P(\text{largest}>L)\le δ", r"P(\text{smallest}>L_0)\le δ"),
    "The exact tail meets δ for L at every setting, and the two theorems only approximately. No L₀ meets δ "
    "if the empty partition is likelier than that.",
)
REJECTION = Theorem(
    "Searching by rejection (Lemma 2.4 and section 6.2)",
    "Draw random partitions until one has the weight n and the length m. All such partitions are equally "
    "likely to come first. If each attempt hits with the chance p, the wait is geometric, and t* attempts "
    "all miss with a known chance. The paper calls this risk δ, and giving up VOID.",
    (r"P(\text{no hit in }t\text{ attempts})=(1-p)^t", r"t^*=\frac{\log(\text{risk})}{\log(1-p)}"),
    "The risk is guaranteed when p is the chance of a single partition. The paper's corrected thresholds "
    "take an average number of partitions instead, and guarantee nothing for a given n.",
)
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
    "It is exact for distinct parts and for unlimited repeats, without the cutoffs. A limited number of "
    "repeats needs another formula.",
)
FREE_LENGTH = Theorem(
    "A free length (section 3.3)",
    "With z₂ = 1 and only the weight tuned, γ and the mean length are powers of ⟨N⟩, times constants c and "
    "C that depend on q. The paper calls a partition short if its length is far below this.",
    (r"γ\sim c\,⟨N⟩^{-q/(q+1)}", r"\mathrm E\,M\sim C\,⟨N⟩^{1/(q+1)}"),
    "The parts are distinct, and ⟨N⟩ grows without bound.",
)
