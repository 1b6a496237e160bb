"""The programs of /counting."""

from powerparts._web.views.programs.writing import filled

count = filled("""try:
    print("count", pp.count({n}, {m}, q={q}, max_multiplicity={repeats}, cumulative={cumulative}))
except pp.ParameterError as error:  # it may be too slow
    print(error)""")

lattice = filled("""n, q, gamma = {n}, {q}, scipy.special.gamma
print("area", gamma(1 + 1 / q) ** 2 / gamma(1 + 2 / q) * n ** (2 / q) / 2)
print("count", pp.count(n, 2, q=q, cumulative=True))""")
