"""What the lessons on Waring's problem and on fermions say, against direct counts and sums."""

import math
import re
from functools import cache
from itertools import combinations, combinations_with_replacement
from typing import NamedTuple
from urllib.parse import parse_qsl

import numpy as np
import pytest
from frames import answer, finished, link_of, place_after, the_app, trace
from scipy.optimize import brentq
from scipy.special import expit

from powerparts._web.lessons.shipped import shipped

pytestmark = pytest.mark.usefixtures("in_app")
the_app()

FAR = 50_000  # up to which the general theorems are checked
FERMIONS, BOSONS = "fermions", "bosons"


def scene(name, number, *phrases):
    """The link of a scene, counted from 1, whose question or text must have these phrases."""
    found = shipped(name).scenes[number - 1]
    words = " ".join(f"{found.question} {found.text}".split())
    for phrase in phrases:
        assert phrase in words
    return found.link


def parameters(link):
    return dict(parse_qsl(link.partition("?")[2]))


def slid(link, name, value):
    """The link after a move of a slider that the scene offers."""
    assert name in parameters(link)["slide"].split(",")
    return link_of(place_after(link, (name, str(value))))


def resampled(link, seeds):
    return [finished(f"{link}&seed={seed}") for seed in seeds]


def curve(reply, graph, name):
    found = trace(reply, graph, name)
    return np.array(found["x"], float), np.array(found["y"], float)


def gaps_in_map(link):
    """The weights of a scan that have no partition. Every cell must be decided."""
    rows = trace(finished(link), "map", "Weights")["text"]
    cells = [cell.split(": ") for row in rows for cell in row if cell]
    assert {status for _, status in cells} <= {"found", "none exists (proved)"}
    return [int(weight.replace(",", "")) for weight, status in cells if status != "found"]


def powers(q, top):
    return [root**q for root in range(1, math.isqrt(top) + 1) if root**q <= top]


@cache
def ways(q, longest, top):
    """The numbers of partitions into q-th powers that may repeat, by length and weight."""
    table = np.zeros((longest + 1, top + 1), np.int64)
    table[0, 0] = 1
    for part in powers(q, top):
        for length in range(1, longest + 1):
            table[length, part:] += table[length - 1, :-part]
    return table


@cache
def fewest(q):
    """The least number of q-th powers that make each number up to FAR."""
    least = np.where(np.arange(FAR + 1) == 0, 0, -1)
    while (least < 0).any():
        latest = np.flatnonzero(least == least.max())
        sums = np.add.outer(latest, powers(q, FAR)).ravel()
        sums = sums[sums <= FAR]
        least[sums[least[sums] < 0]] = least.max() + 1
    return least


def needing_over(most, q, top=FAR):
    return np.flatnonzero(fewest(q)[: top + 1] > most).tolist()


def not_sums_of(length, q, low, high):
    return [n for n in range(low, high + 1) if not ways(q, length, high)[length, n]]


def triples(total, choose):
    return [parts[::-1] for parts in choose(range(1, total), 3) if sum(parts) == total]


def ways_of_any_length(top, parts, *, distinct):
    counts = [1] + [0] * top
    for part in parts:
        for n in range(top, part - 1, -1) if distinct else range(part, top + 1):
            counts[n] += counts[n - part]
    return counts


class Gas(NamedTuple):
    """The mean copies of the parts 1, 2, 3, …, and the ratio r of each."""

    copies: np.ndarray
    r: np.ndarray


@cache
def gas(kind, weight, length):
    """The gas with these means, by direct sums. Without a length, r is exp(−γℓ)."""
    scale = weight / length if length else math.sqrt(weight)
    parts = np.arange(1, int(30 * scale + 2 * (length or 0)))

    def with_logs(first, rate):
        logs = first - rate * (parts - 1)
        return Gas(expit(logs) if kind == FERMIONS else np.exp(logs) / -np.expm1(logs), np.exp(logs))

    def with_rate(rate):
        if length is None:
            return with_logs(-rate, rate)
        most = 300 if kind == FERMIONS else -1e-9
        return with_logs(brentq(lambda x: with_logs(x, rate).copies.sum() - length, -30, most), rate)

    return with_rate(brentq(lambda rate: with_rate(rate).copies @ parts - weight, 0.1 / scale, 1.5))


def gas_of(link, kind):
    values = parameters(link)
    return gas(kind, float(values["N"]), float(values["M"]))


def lowest_level(link, kinds=(FERMIONS, BOSONS)):
    """The mean copies of the part 1 in each gas, which the page's answer must give too."""
    copies = [gas_of(link, kind).copies[0] for kind in kinds]
    rules = {FERMIONS: "parts are distinct", BOSONS: "they may repeat freely"}
    for kind, mean in zip(kinds, copies, strict=True):
        assert f" {mean:.3g} if {rules[kind]}" in answer(link)
    return copies


FREE_LENGTH = math.sqrt(12) * math.log(2) / math.pi


def classical_fermions(x):
    return math.sqrt(12) / math.pi * np.log1p(np.exp(-x * math.pi / math.sqrt(12)))


def classical_bosons(x):
    return -math.sqrt(6) / math.pi * np.log(-np.expm1(-x * math.pi / math.sqrt(6)))


SHAPES = {
    "the limit shape ω*": lambda x: np.exp(-x),
    "the classical shape": lambda x: classical_fermions(x / FREE_LENGTH) / FREE_LENGTH,
    "the fully crowded shape": lambda x: (1 - x / 2).clip(0),
}


def scaled_diagram(link, kind):
    """The mean diagram, halfway along its steps, with the height 1 and the area 1."""
    copies, values = gas_of(link, kind).copies, parameters(link)
    weight, length = float(values["N"]), float(values["M"])
    return (np.arange(len(copies)) + 0.5) * length / weight, copies[::-1].cumsum()[::-1] / length


def nearest_shape(link, kind):
    """The name of the curve nearest to the mean diagram, which the page must name too, and its gap."""
    x, height = scaled_diagram(link, kind)
    gap, name = min((np.abs(height - shape(x)).max(), name) for name, shape in SHAPES.items())
    assert f"the nearest of the three curves to the mean diagram is {name}." in answer(link)
    return name, gap


@pytest.mark.parametrize("name", ["waring", "fermions"])
def test_a_lesson_fits_a_projector_and_its_scenes_open_without_a_notice(name):
    scenes = shipped(name).scenes
    assert len(scenes) == 10
    assert sum("Exercise:" in each.text for each in scenes) >= 4
    for each in scenes:
        assert len(each.question) <= 60
        assert len(each.text) <= 300
        assert "slide" in parameters(each.link)
        assert finished(each.link)["notice"] == ""


# Waring's problem


def test_2023_needs_four_squares():
    link = scene(
        "waring", 1, "Is 2,023 a sum of three squares?", "modulo 8", "fewest squares that make 2,023"
    )
    assert 2023 % 8 == 7
    assert fewest(2)[2023] == 4
    assert re.match(r"No: 2,023 is not a sum of 3 squares.* 7 modulo 8", answer(link))
    assert [answer(slid(link, "m", m)).startswith("Yes") for m in (1, 2, 3, 4)] == [False] * 3 + [True]


def test_three_squares_miss_32_numbers_up_to_200():
    link = scene(
        "waring",
        2,
        "up to 200 need more than three squares",
        "A square is 0, 1 or 4 modulo 8, so three squares or fewer never make 7 modulo 8",
        "try 28 by hand",
    )
    assert {root**2 % 8 for root in range(8)} == {0, 1, 4}
    assert 7 not in {sum(three) % 8 for three in combinations_with_replacement((0, 1, 4), 3)}
    assert gaps_in_map(link) == needing_over(3, 2, 200)
    assert answer(link).endswith("none exists (proved) for 32. The largest exception among them is 199.")

    scene("waring", 3, "We ruled out 25 numbers, and the other 7 were 4 or 16 times one of those")
    sevens = set(range(7, 201, 8))
    others = set(needing_over(3, 2, 200)) - sevens
    assert (len(sevens), len(others), min(others)) == (25, 7, 28)
    assert all(n / 4 in sevens or n / 16 in sevens for n in others)


def test_the_theorems_of_legendre_and_lagrange():
    link = scene(
        "waring",
        3,
        "a fourth square are exactly those that are 7 modulo 8, times 1, 4, 16, 64 and so on",
        "none up to 1,000 needs a fifth, and Lagrange proved that no number does",
    )
    assert needing_over(3, 2) == sorted(4**a * n for a in range(8) for n in range(7, FAR // 4**a + 1, 8))
    assert needing_over(4, 2) == gaps_in_map(link) == []
    assert parameters(link)["m"] == "1..4"
    assert answer(link).startswith("Of 1,000 weights from 1 to 1,000,")


def test_two_numbers_need_nine_cubes():
    link = scene("waring", 4, "up to 1,000 need more than eight cubes", "Below 27 the only cubes are 1 and 8")
    scene("waring", 5, "were 23 and 239, which need nine cubes", "proved that nine are always enough")
    assert powers(3, 26) == [1, 8]
    assert needing_over(8, 3, 26) == [23]
    assert gaps_in_map(link) == needing_over(8, 3) == [23, 239]
    assert fewest(3).max() == 9
    assert re.fullmatch(
        r"Of 1,000 weights from 1 to 1,000, .* for 2\. The exceptions are 23 and 239\.", answer(link)
    )


def test_79_needs_nineteen_fourth_powers():
    link = scene("waring", 5, "Is 79 a sum of 18 fourth powers?", "q = 4", "Which fourth powers fit into 79?")
    assert powers(4, 79) == [1, 16]
    assert fewest(4)[79] == 19
    assert answer(link).startswith("No: 79 is not a sum of 18 fourth powers")
    assert [m for m in range(9, 28) if answer(slid(link, "m", m)).startswith("Yes")] == [19]


def test_a_bounded_number_of_powers_is_enough():
    scene("waring", 4, "for each q some fixed number of parts is enough for every n")
    scene("waring", 6, "Hilbert proved Waring right for every q")
    for q, enough in {2: 4, 3: 9, 4: 19, 5: 37, 6: 73}.items():
        assert fewest(q)[:1000].max() == fewest(q).max() == enough


def test_pairs_of_squares_fill_a_sector():
    link = scene("waring", 6, "distinct squares total at most 1,000", "a > b > 0", "smaller at n = 10,000?")
    scene("waring", 7, "The sector's area was πn/8")
    errors = []
    for n, reply in ((1000, finished(link)), (10_000, finished(slid(link, "n", 10_000)))):
        pairs = {(a, b) for b, a in combinations(range(1, 101), 2) if a * a + b * b <= n}
        area, said = math.pi * n / 8, reply["text"]["answer"]
        assert set(zip(*curve(reply, "lattice", "Points"), strict=True)) == pairs
        assert f"exactly {len(pairs):,} partitions" in said
        assert said.endswith(f"area is {area:,.{1 if n == 1000 else 0}f}.")
        errors.append(area / len(pairs) - 1)
    assert 0 < errors[1] < errors[0]


def test_four_squares_follow_their_formula_only_on_average():
    link = scene("waring", 7, "is 2,048 a sum of exactly four squares", "π²n/384, or about 53 here")
    assert round(math.pi**2 * 2048 / 384) == 53
    weights, formula = curve(finished(link), "values", "Formula")
    assert formula[weights > 0] == pytest.approx(math.pi**2 * weights[weights > 0] / 384, rel=1e-3)
    for n, tolerance in ((2048, 0.1), (40_000, 0.02)):
        average = ways(2, 5, 200_000)[4, n - 400 : n + 400].mean()
        assert average == pytest.approx(math.pi**2 * n / 384, rel=tolerance)

    assert ways(2, 4, 2048)[1:, 2048].tolist() == [0, 1, 0, 0]
    assert answer(link).startswith("There are exactly 0 partitions of 2,048 into 4 squares")
    assert answer(slid(link, "m", 1)).startswith("There are exactly 0 partitions")
    assert answer(slid(link, "m", 2)).startswith("There is exactly 1 partition")


def test_remainders_forbid_four_squares_for_2048():
    """Four squares that make a multiple of 8 are all even, so 2,048 reduces to 512, 128, 32, 8 and 2."""
    scene("waring", 8, "they forbid four positive squares for 2,048 = 32² + 32²")
    assert 32**2 + 32**2 == 2048 == 2 * 4**5
    for roots in combinations_with_replacement(range(8), 4):
        assert sum(root**2 for root in roots) % 8 or not any(root % 2 for root in roots)


def mended_formula(n):
    """The volume's rate of growth for five squares, times the singular series from its Gauss sums."""
    series = 0
    for modulus in range(1, 300):
        residues = np.arange(modulus)
        gauss = np.fft.ifft(np.bincount(residues**2 % modulus, minlength=modulus))
        terms = gauss**5 * np.exp(-2j * math.pi * residues * (n % modulus) / modulus)
        series += terms[np.gcd(residues, modulus) == 1].sum().real
    return series * math.gamma(1.5) ** 5 / math.gamma(2.5) * n**1.5 / math.factorial(5)


def test_the_singular_series_mends_the_formula_for_five_squares():
    link = scene("waring", 8, "We now take five squares", "at n = 2,000, 20,000 and 200,000")
    scene("waring", 9, "The ratio tends to 1 and the mended formula grows without bound")
    counts, ratios = ways(2, 5, 200_000)[5], []
    for n in (2000, 20_000, 200_000):
        said = answer(slid(link, "n", n))
        assert said.startswith(f"There are exactly {counts[n]:,} partitions of {n:,} into 5 squares")
        mended = float(re.search(r"or (\S+) with its singular series", said)[1].replace(",", ""))
        assert mended == pytest.approx(mended_formula(n), rel=0.01)
        ratios.append(counts[n] / mended)
    assert ratios[0] > ratios[1] > ratios[2] > 1
    assert ratios[2] < 1.05
    assert (counts[1000:] > np.arange(1000, 200_001) ** 1.5 / 1000).all()


def test_33_is_the_last_number_that_is_no_sum_of_five_squares():
    link = scene(
        "waring",
        9,
        "up to 200 are not a sum of five squares",
        "every large n is a sum of exactly five positive squares",
        "larger or smaller at m = 6?",
    )
    exceptions = gaps_in_map(link)
    assert exceptions == not_sums_of(5, 2, 1, 200_000)
    assert (len(exceptions), exceptions[-1]) == (12, 33)
    assert re.fullmatch(r"Of 200 weights from 1 to 200, .* for 12\. The largest .* is 33\.", answer(link))
    assert gaps_in_map(slid(link, "m", 6)) == not_sums_of(6, 2, 1, 200)
    assert not_sums_of(6, 2, 1, 200)[-1] == 19


def test_large_numbers_need_fewer_cubes():
    link = scene(
        "waring",
        10,
        "seven cubes are enough for every large n",
        "exactly m cubes from 10,000 to 10,500",
        "the least m that leaves no gap",
    )
    assert needing_over(7, 3)[-1] == 454
    assert answer(link).startswith("Of 501 weights from 10,000 to 10,500,")
    for m in range(1, 7):
        gaps = gaps_in_map(slid(link, "m", m))
        assert gaps == not_sums_of(m, 3, 10_000, 10_500)
        assert bool(gaps) == (m < 6)


# Fermions against bosons


def test_some_draws_of_bosons_could_be_fermions():
    link = scene("fermions", 1, "a row of the diagram", "M particles share the total N", "Press New sample")
    are_distinct = []
    for reply in resampled(link, range(1, 6)):
        parts = curve(reply, "diagram", "Parts")[0].astype(int)
        assert f"M = {len(parts)}. Their sum is its weight, N = {parts.sum()}." in reply["text"]["answer"]
        are_distinct.append(len(set(parts)) == len(parts))
    assert set(are_distinct) == {False, True}


def test_three_particles_share_10_units():
    link = scene("fermions", 2, "three bosons share 10 units", "n = 10", "m = 3", "8 + 1 + 1 and 1 + 8 + 1")
    assert len(triples(10, combinations_with_replacement)) == 8
    assert answer(link).startswith("There are exactly 8 partitions of 10 into 3 integers, which may repeat.")
    sums = [" + ".join(map(str, parts)) for parts in triples(10, combinations)]
    assert len(sums) == 4
    scene("fermions", 3, f"With 10 units, fermions had only four ways: {', '.join(sums[:3])} and {sums[3]}.")


def test_the_formula_for_three_parts_is_good_for_a_large_weight():
    link = scene("fermions", 2, "The page's formula is only meant for a large n")
    count = sum((1000 - least) // 2 - least + 1 for least in range(1, 334))
    said = answer(slid(link, "n", 1000))
    assert f"exactly {count:,} partitions" in said
    assert said.endswith(f"gives {round(count, -1):,}.")


def test_a_shift_turns_fermions_into_bosons():
    link = scene(
        "fermions", 3, "three fermions share 13 units", "2 from the largest part and 1 from the middle"
    )
    scene("fermions", 4, "That shift gave three bosons with 10 units")
    shifted = [(a - 2, b - 1, c) for a, b, c in triples(13, combinations)]
    assert shifted == triples(10, combinations_with_replacement)
    assert answer(link).startswith(f"There are exactly {len(shifted)} partitions of 13 into 3 distinct")


def test_the_rule_hardly_matters_in_a_thin_gas():
    link = scene("fermions", 4, "Ten particles with 10,000 units", "lower ⟨N⟩ to 100.")
    assert (float(parameters(link)["N"]), float(parameters(link)["M"])) == (10_000, 10)
    fermions, bosons = lowest_level(link)
    assert bosons == pytest.approx(fermions, rel=0.01)
    fermions, bosons = lowest_level(slid(link, "N", 100))
    assert bosons > 1.5 * fermions


def test_only_bosons_exceed_one_copy_in_a_cold_gas():
    link = scene(
        "fermions",
        5,
        "20 particles have only 250 units",
        "r/(1 + r) for fermions and r/(1 − r) for bosons",
        "Each gas has its own r, which falls exponentially with ℓ and will show in orange.",
    )
    assert (float(parameters(link)["N"]), float(parameters(link)["M"])) == (250, 20)
    fermions, bosons = lowest_level(link)
    assert fermions < 1 < bosons
    for kind, sign in ((FERMIONS, 1), (BOSONS, -1)):
        parts, plotted = curve(finished(link), kind, "Maxwell–Boltzmann")
        r = gas_of(link, kind).r[parts.astype(int) - 1]
        assert plotted == pytest.approx(r, rel=1e-3)
        assert curve(finished(link), kind, "Exact")[1] == pytest.approx(r / (1 + sign * r), rel=1e-3)
    assert gas_of(link, BOSONS).r[0] < 1 < gas_of(link, FERMIONS).r[0]


def test_bosons_pile_up_where_fermions_are_impossible():
    scene("fermions", 5, "the least energy that 20 fermions can have")
    link = scene(
        "fermions",
        6,
        f"Twenty fermions need at least 1 + 2 + … + 20 = {sum(range(1, 21))} units, so their plot is empty",
        "piling up at energy 1",
        "Raise ⟨N⟩ to 500, where the fermions are back",
    )
    assert float(parameters(link)["M"]) == 20
    assert [each["name"] for each in finished(link)["figures"][FERMIONS]["data"]] == ["Nothing"]
    assert lowest_level(link, [BOSONS])[0] / 20 == pytest.approx(0.59, abs=0.005)
    warmer = slid(link, "N", 500)
    assert lowest_level(warmer)[1] / 20 == pytest.approx(0.048, abs=0.0005)
    assert trace(finished(warmer), FERMIONS, "Exact")


def drawn_lengths(reply):
    """The numbers of bosons and of fermions on the Classical tab."""
    return [int(each.replace(",", "")) for each in re.findall(r"M = ([\d,]+)", reply["text"]["answer"])]


def test_with_a_free_length_the_bosons_are_more():
    link = scene("fermions", 7, "classical shape", "The bosons come first, with a tall spike", "New sample")
    assert float(parameters(link)["N"]) == 10_000
    assert gas(BOSONS, 10_000, None).copies.sum() > 4 * gas(FERMIONS, 10_000, None).copies.sum()
    for reply in resampled(link, range(1, 11)):
        assert list(reply["figures"]) == ["unrestricted", "strict"]
        bosons, fermions = drawn_lengths(reply)
        assert bosons > 2 * fermions
        for graph, shape in (("unrestricted", classical_bosons), ("strict", classical_fermions)):
            x, y = curve(reply, graph, "Limit shape")
            assert y == pytest.approx(shape(x), rel=0.01)
            x, y = curve(reply, graph, "Parts")
            assert np.abs(y - shape(x))[x > 0.3].max() < 0.35


def test_free_fermions_grow_as_a_square_root():
    link = scene("fermions", 7, "Raise ⟨N⟩ to 1,000,000.")
    scene("fermions", 8, f"The fermions numbered about {FREE_LENGTH:.2f}√⟨N⟩")
    drawn = []
    for weight in (10_000, 1_000_000):
        assert round(gas(FERMIONS, weight, None).copies.sum() / math.sqrt(weight), 2) == 0.76
        drawn.append(drawn_lengths(finished(slid(link, "N", weight)))[1])
        assert drawn[-1] == pytest.approx(0.76 * math.sqrt(weight), rel=0.1)
    assert round(drawn[1] / drawn[0]) == 10


def test_fermions_pass_through_the_three_shapes():
    link = scene(
        "fermions",
        8,
        "κ = ⟨M⟩²/⟨N⟩",
        "a thin gas's exponential ω*, the fermions' classical shape, and a fully crowded triangle",
        "this κ of 1.92, then at 0.5 and at 0.02",
    )
    links = {1.92: link, 0.5: slid(link, "kappa", 0.5), 0.02: slid(link, "kappa", 0.02)}
    for (kappa, each), name in zip(links.items(), reversed(SHAPES), strict=True):
        assert round(float(parameters(each)["M"]) ** 2 / float(parameters(each)["N"]), 2) == kappa
        assert nearest_shape(each, FERMIONS)[0] == name
    for name, shape in zip(("Short", "Classical", "Staircase"), SHAPES.values(), strict=True):
        x, y = curve(finished(link), "morph", name)
        assert y == pytest.approx(shape(x), abs=1e-3)


def test_the_two_gases_differ_only_when_crowded():
    fermions = scene("fermions", 8)
    bosons = scene("fermions", 9, "nearly a staircase", "the same ⟨N⟩ and ⟨M⟩", "Lower κ to 0.02,")
    scene("fermions", 10, "thin gases look alike, and crowded ones differ")
    assert parameters(bosons) == parameters(fermions) | {"repeats": "any"}
    assert (gas_of(fermions, FERMIONS).copies[:70] > 0.95).all()
    assert nearest_shape(fermions, FERMIONS)[1] < 0.05
    assert nearest_shape(bosons, BOSONS)[0] == "the limit shape ω*"
    crowded = [scaled_diagram(bosons, kind)[1] for kind in (FERMIONS, BOSONS)]
    assert np.abs(crowded[0] - crowded[1]).max() > 0.15
    for link, kind in ((fermions, FERMIONS), (bosons, BOSONS)):
        name, gap = nearest_shape(slid(link, "kappa", 0.02), kind)
        assert name == "the limit shape ω*"
        assert gap < 0.002


def test_odd_bosons_have_as_many_ways_as_fermions():
    link = scene(
        "fermions",
        10,
        "bosons of odd energy share 10 units",
        "Fermions, in any number, share 10 units in 10 ways",
        "ways for 5 units. Move n to 5,",
    )
    fermions = ways_of_any_length(200, range(1, 201), distinct=True)
    assert fermions == ways_of_any_length(200, range(1, 201, 2), distinct=False)
    assert (fermions[5], fermions[10]) == (3, 10)
    assert answer(link) == "There are exactly 10 partitions of 10 into odd numbers, which may repeat."
    assert answer(slid(link, "n", 5)).startswith("There are exactly 3 partitions of 5 into odd numbers")
