"""The programs of /ensembles."""

from powerparts._web.state import controls
from powerparts._web.state.settings import Settings
from powerparts._web.views.programs.writing import filled

constants = filled("""q = {q}
for weight in 10.0 ** np.arange(1, min(4 * q + 4, 15) + 1):  # c and C settle as it grows
    model, root = pp.Boltzmann(q, weight, mean_length=None, delta=1e-15), weight ** (1 / (q + 1))
    print("mean weight", weight, "c", model.gamma * root**q, "C", model.moments().mean[1] / root)""")


def classical(settings: Settings, draws: int) -> str:
    text = """for repeats in (None, 1):
    model = pp.Boltzmann(1, min({N}, 1e8), mean_length=None, max_multiplicity=repeats)
    parts = model.partitions({count}, rng={seed})[-1]
    print("repeats", repeats, "N", sum(parts), "M", len(parts), "exact means", model.moments().mean)"""
    return filled(text)(settings, draws) if draws <= 100 else ""  # a draw may have 10⁵ parts


def occupation(settings: Settings, draws: int) -> str:
    first = settings.family.part(1)
    bosons = settings.set(controls.REPEATS, None).set(controls.CALIBRATION, "exact")
    return filled(f"""{{model}}
for repeats in ({settings[controls.REPEATS] or 1}, None):
    try:
        gas = dataclasses.replace(model, max_multiplicity=repeats)
        ones = gas.exact.boundary_mean({first}) - gas.exact.boundary_mean({first + 1})
        print("repeats", repeats, "copies of {first}", ones, "share", ones / gas.moments().mean[1])
        print("drawn", np.mean([parts.count({first}) for parts in gas.partitions({{listed}})]))
    except pp.ParameterError as error:  # with so few repeats the targets may be impossible
        print("repeats", repeats, error)""")(bosons, draws)
