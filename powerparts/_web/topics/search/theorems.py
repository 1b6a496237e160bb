"""The result that only /search illustrates, in our own words."""

from powerparts._web.layout.description import Theorem

RICHERT = Theorem(
    "The last exception (Richert's induction)",
    "An exception is a number that is no sum of the kind asked for. Suppose that the parts below ℓ already "
    "make a run of ℓ consecutive numbers. Adding ℓ to each of them makes a run of twice that length, which "
    "is long enough for the next part. So it goes on without end, and no later number is an exception.",
    (r"\text{length of the run}\ge ℓ",),
    "The length is free, and from ℓ on each part is at most twice the one before.",
)
