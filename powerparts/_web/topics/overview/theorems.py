"""The statement that only /overview illustrates."""

from powerparts._web.layout.description import Theorem

OWN_SHAPE = Theorem(
    "A diagram in its own units (not proved)",
    "A partition that is heavy for its length has a wide diagram, and a short partition has a low one. "
    "Divide a diagram's width by qN/M and its height by M, with its own N and M. It should then approach ω*, "
    "however unusual N and M are. Given these two, all partitions are equally likely (Lemma 2.4), whatever "
    "means were asked for.",
    (r"\frac{Y(x\,qN/M)}M\to ω_q^*(x)",),
    "This is a conjecture. Theorem 5.5 covers typical draws only, whose N and M are near ⟨N⟩ and ⟨M⟩. "
    "Here M grows, and N so much faster that the parts stay sparse.",
)
