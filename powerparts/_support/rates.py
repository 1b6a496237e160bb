"""How much of each kind of work one core does in a second.

Methods are chosen and refused by counted work over these rates, and never by the clock, so that a question
gets the same answer on every machine. A changed rate may therefore change a method, and with it a seed's
draws. `python -m benchmarks rates` measures each of them.
"""

# Sampling. A step is one part of a draw by the fast Boltzmann sampler; other draws are counted in such steps.
SAMPLER_STEPS = 2.5e8

# Counting.
WALK_STEPS = 1.2e8  # of the exhaustive search, each trying one part
MODULAR_ADDITIONS = 1.2e9  # of residues in a power series
FRESH_CELLS = 5e7  # of a new table; far below any machine's rate, so that quick work takes little memory
SIEVE_WORDS = 1.5e9  # of 64 bits, shifted and joined
MERGED_SUMS = 1.5e6  # partial sums in a dictionary
RADEMACHER_UNITS = 1e6  # p(n) takes n^0.58 of them
TRANSFORM_UNITS = 1e7  # of the circle method's characteristic function

# Searching.
DESCENT_STEPS = 4e7  # levels that are tried

# The law of the weight in the Boltzmann model.
ATOMS = 1.5e8  # one atom, taken past one level
GRID_POINTS = 1e7  # of a fast Fourier transform, with its exponential
SERIES_TERMS = 4e8  # one term at one angle; generous, since that method is often the last
POWER_SUM_PRODUCTS = 4e8  # of two complex numbers, in Newton's identities
RECURRENCE_CELLS = 1.5e9  # one number of parts, taken past one level at one frequency
INVERSION_TERMS = 1e7  # one level, at one frequency and angle
LISTED_STATES = 3e7  # one pair of a weight and a length, taken past one level

# The laws of the uniform model.
TABLE_CELLS = 1.2e9  # one float, taken past one level
TABLE_LEVELS = 5e4  # what a level costs apart from its cells
BIG_ADDITIONS = 1.5e7  # of Python's integers in an array
LEVEL_TRANSFORMS = 3e6  # one level's chance to be empty and its moments, at one point of a Fourier integral
LISTED_PARTS = 1e7  # listed, and then sorted
