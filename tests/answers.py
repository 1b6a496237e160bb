"""Reading the numbers of an answer, and finding each of them in what a program prints."""

import ast
import math
import re
from decimal import MAX_EMAX, MIN_EMIN, ROUND_CEILING, ROUND_FLOOR, ROUND_HALF_EVEN, Context, Decimal
from numbers import Integral, Real
from typing import NamedTuple

import numpy as np
from scipy.sparse import csr_array
from scipy.sparse.csgraph import maximum_bipartite_matching

from powerparts._family.family import Family
from powerparts._family.naming import how_often_each
from powerparts._support.numbers import typeset
from powerparts._web.state import controls
from powerparts._web.topics.calibration.figures import LEAST_MISS
from powerparts._web.topics.distributions.quantities import given_length

_RAISED = "⁻⁰¹²³⁴⁵⁶⁷⁸⁹"
_LOWERED = str.maketrans(f"{_RAISED}−", "-0123456789-", ",")
_PLAIN = r"\d+(?:,\d{3})*(?:\.\d+)?"
_NUMBER = re.compile(
    rf"⌊(?P<root>{_PLAIN})\^(?P<q>{_PLAIN})⌋"
    rf"|(?:(?P<factor>−?{_PLAIN})×)?(?P<base>−?{_PLAIN})(?P<power>[{_RAISED}]*)(?P<percent>%?)"
)
_LAWS = re.compile(r"Poisson-Gamma|Poisson|normal|gamma law|Gumbel|Weibull|few parts|random N")
_BEFORE_A_ROUNDED_PART = "parts of ", "L = ", "L₀ = ", "part drawn is ", "part up to "
_FILLERS = {"the", "and", "with", "its", "for", "that", "this", "are", "has"}

# Words with a digit that states a theorem or a definition, whatever the settings.
_CONSTANT_PHRASES = (
    "whose full height is 1",
    "with a chance of 95%",
    "back to 0 at t = 1",
    "for independent parts it would be 0",
    "In about 90% or more",
    "it needs ⟨M⟩ above 1",
    "any integers (q = 1)",
    "The limit shape ω* is within 0.01",
    "The limit shape ω* is not within 0.01",
    "1/√(q+1)",
    "1/√(2q+1)",
    "a partition with no parts weighs 0",
)


def _phrases_of_settings(settings):
    """Patterns for the words that repeat a setting. Each holds that setting's own value."""
    q, n, m = settings[controls.POWER], settings[controls.TARGET_WEIGHT], settings[controls.TARGET_LENGTH]
    family = settings.family
    phrases = [
        f"within {typeset(settings[controls.WITHIN])}",
        f"δ = {controls.DELTA.show(settings[controls.DELTA])}",
        f"at x = {typeset(settings[controls.PLACE], 3)}",
        f"At ⟨M⟩ = {typeset(settings[controls.LENGTH])}",
        f"The {typeset(100 - 100 * settings[controls.ALPHA], 6)}%",
        f"used at most {settings[controls.REPEATS] or 1:,} times",
        f"⟨N⟩^(1/{q + 1:g})",
        f"⟨N⟩^({q:g}/{q + 1:g})",
        *(f"q = {each}" for each in (q, *settings[controls.COMPARE])),
        *(f"{words} {n:,}" for words in ("No:", "partitions of", "partition of", "numbers up to", "makes")),
    ]
    if settings.is_fixed:
        phrases += [f"exactly the weight N = {settings[controls.FIXED_WEIGHT]:,}"]
        phrases += [f"and the length M = {settings[controls.FIXED_LENGTH]:,}"]
    if settings[controls.GIVEN] and settings.is_possible:
        phrases.append(f"given M = {given_length(settings):,}")
    if settings[controls.TAB] == "lattice":
        m, family = 2, Family(q)
    if m is not None:
        lengths = f"{m[0]:,} to {m[1]:,}" if isinstance(m, tuple) else f"{m:,}"
        phrases += [f"{words} {lengths}" for words in ("into", "sum of")]
    if re.search(r"\d", noun := family.noun):  # such as "parts ⌊j^2.5⌋"
        phrases.append(noun)
    if family.has_sets:
        phrases.append(how_often_each(family.rules))
    rank = rf"\b{settings[controls.RANK]}(?:nd|rd|th) largest"
    twice = r"has ([\d,]+) parts?(?=, so its length is M = \1\.)"  # the second one is looked for
    return [rank, twice, *(rf"{re.escape(phrase)}(?![\d{_RAISED}]|[.,]\d)" for phrase in phrases)]


class Stated(NamedTuple):
    """A computed number of an answer, with its sentence and the words before it there."""

    text: str
    value: Decimal
    digits: int  # that it shows; infinite for a power, which is exact
    sentence: str
    before: str


class Printed(NamedTuple):
    value: Decimal
    is_whole: bool
    words: str  # of its line


def stated_numbers(answer, settings):
    """Every number of an answer but those of a constant phrase, and those that repeat a setting."""
    left_out = re.compile("|".join([*map(re.escape, _CONSTANT_PHRASES), *_phrases_of_settings(settings)]))
    found = []
    for sentence in re.split(r"(?<=\.) (?=[A-Z])", answer):
        masked = left_out.sub(lambda phrase: "_" * len(phrase[0]), sentence)
        for number in _NUMBER.finditer(masked):
            found.append(Stated(number[0], *_read(number), sentence, sentence[: number.start()]))
    return found


def _read(number):
    if number["root"]:
        root, q = (Decimal(number[name].translate(_LOWERED)) for name in ("root", "q"))
        return Decimal(math.floor(root**q)), math.inf
    base, power = Decimal(number["base"].translate(_LOWERED)), number["power"].translate(_LOWERED)
    if power and abs(base) != 10:
        return base ** int(power), math.inf
    shown = Decimal(number["factor"].translate(_LOWERED) if number["factor"] else 1) if power else base
    shown = -shown if power and base < 0 else shown
    digits = len((shown if "." in str(shown) else shown.normalize()).as_tuple().digits)
    return Decimal(f"{shown:f}e{int(power or 0) - 2 * len(number['percent'])}"), digits


def printed_numbers(output):
    """The numbers that a program has computed. Those in its own strings are labels, and do not count."""
    nodes = ast.walk(ast.parse(output.program))
    labels = {node.value for node in nodes if isinstance(node, ast.Constant) and isinstance(node.value, str)}
    found = []
    for row in output.rows:
        words = " ".join(each for each in row if isinstance(each, str))
        for each in row:
            if isinstance(each, Real | Decimal) and not (isinstance(each, float) and not math.isfinite(each)):
                is_whole = isinstance(each, Integral)
                found.append(Printed(Decimal(int(each) if is_whole else str(each)), is_whole, words))
            elif isinstance(each, str) and each not in labels:  # such as the library's proof
                found += [Printed(_read(number)[0], True, words) for number in _NUMBER.finditer(each)]
    return found


def unmatched(stated, printed):
    """Those that are left over when each takes a printed number of its own, of its value and its subject."""
    fits = np.array([[_is_about(one, other) and _agrees(one, other) for other in printed] for one in stated])
    if not fits.size:
        return list(stated)
    partners = maximum_bipartite_matching(csr_array(fits), perm_type="column")
    return [one for one, partner in zip(stated, partners, strict=True) if partner < 0]


def _is_about(stated, printed):
    """The line shares a word with the sentence, and names the law that was last named before the number."""
    laws = _LAWS.findall(stated.before)
    if laws and laws[-1] not in _LAWS.findall(printed.words):
        return False
    return bool(_stems(stated.sentence) & _stems(printed.words))


def _stems(text):
    words = re.findall(r"[A-Za-z]{3,}|\b[LMN]\b", text)
    return {word.lower()[:5].removesuffix("s") for word in words if word.lower() not in _FILLERS}


def _agrees(stated, printed):
    value = printed.value
    if stated.before.endswith("almost "):
        return abs(value) < (math.exp(-20) if "formula" in stated.before else LEAST_MISS)
    if stated.before.endswith("under "):
        return 0 <= value < stated.value
    if stated.before.endswith("over "):
        return stated.value < value < 1
    if stated.digits == math.inf or (printed.is_whole and not set(stated.text) & set(_RAISED)):
        is_a_part = stated.digits <= 4 and stated.before.endswith(_BEFORE_A_ROUNDED_PART)
        return value == stated.value or (is_a_part and _rounds(stated, value, 4))
    # The page gives two digits at least and drops zeros at the end, but a tiny miss gets only one.
    is_tiny_miss = "%" in stated.text and abs(stated.value) <= Decimal("1e-5")
    return _rounds(stated, value, 1 if is_tiny_miss else 2)


def _rounds(stated, value, least_digits):
    rounding = ROUND_HALF_EVEN
    if re.search(r"at least $|at most once in $", stated.before):
        rounding = ROUND_FLOOR
    elif "diagram is at most" in stated.before:
        rounding = ROUND_CEILING
    context = Context(max(stated.digits, least_digits), rounding, MIN_EMIN, MAX_EMAX)
    return context.plus(value) == stated.value
