"""The programs of /ensembles."""

from powerparts._support.errors import ParameterError
from powerparts._web.shared.programs.crossings import follow_function
from powerparts._web.shared.programs.writing import filled
from powerparts._web.state import controls
from powerparts._web.state.settings import Settings
from powerparts._web.topics.ensembles.views import HEAVIEST_CLASSICAL, SHORT, gases_of, rule_of

constants = filled("""q = {q}
# In the limit the means are integrals over the root t, whose coin has the chance 1 / (exp(t**q) + 1).
weight = scipy.integrate.quad(lambda t: t**q * scipy.special.expit(-(t**q)), 0, np.inf)[0]
length = scipy.integrate.quad(lambda t: scipy.special.expit(-(t**q)), 0, np.inf)[0]
print("limit of the factor in the mean length", length / weight ** (1 / (q + 1)))
print("limit of the factor in the rate gamma", weight ** (q / (q + 1)))
heavy = 10.0 ** min(4 * q + 4, 15)
model, root = pp.Boltzmann(q, heavy, mean_length=None, delta=1e-15), heavy ** (1 / (q + 1))
print("at", heavy, "they are", model.moments().mean[1] / root, "and", model.gamma * root**q)""")

classical = filled(f"""weight = min({{N}}, {HEAVIEST_CLASSICAL})
print("mean weight N", weight)
for name, repeats in [("if parts may repeat,", None), ("if they are distinct,", 1)]:
    model = pp.Boltzmann(1, weight, mean_length=None, max_multiplicity=repeats)
    sample = model.sample({{count}}, rng={{seed}})
    print(name, "length M", sample.length[-1], "weight N", sample.weight[-1])""")

_MORPH = """def gap(model):
    x = (np.geomspace(1, model.cutoff ** (1 / model.q), 1000).round() - 0.5) ** model.q  # between steps
    x -= 0.5 if model.q % 1 else 0  # a fractional power is rounded down
    return abs(model.exact.boundary_mean(x) - model.limit.boundary_mean(x)).max() / model.mean_length

{model}
print("crowding kappa", model.kappa, "gap of the mean diagram from the limit shape", gap(model))
follow("the limit shape", model, gap)"""

_OCCUPATION = """{{model}}
smallest = model.exact.smallest.ppf(0)
print("smallest candidate", smallest)
for name, repeats, sets in [("if {rule},", {cap}, {sets!r}), ("if they may repeat freely,", None, None)]:
    try:
        gas = dataclasses.replace(model, max_multiplicity=repeats, multiplicities=sets)
        copies = gas.exact.boundary_mean(smallest) - gas.exact.boundary_mean(smallest + 1)
        drawn = np.mean([parts.count(smallest) for parts in gas.partitions({{listed}})])
        print(name, "mean number of copies", copies, "in the sample", drawn)
    except pp.ParameterError as error:  # the targets may be impossible for one of the two
        print(name, error)"""


def morph(settings: Settings, draws: int) -> str:
    settings.require_every_power()
    settings.require_limits()
    return filled(f"{follow_function(settings, controls.KAPPA, SHORT)}\n{_MORPH}")(settings, draws)


def occupation(settings: Settings, draws: int) -> str:
    gases = gases_of(settings)
    family = gases["fermions"].family
    cap, sets = family.arguments["max_multiplicity"], family.arguments["multiplicities"]
    write = filled(_OCCUPATION.format(rule=rule_of(family), cap=cap, sets=sets), ending=lambda _: [])
    try:
        return write(gases["fermions"], draws)
    except ParameterError:  # the view needs only one of the two to be possible
        return write(gases["bosons"], draws)
