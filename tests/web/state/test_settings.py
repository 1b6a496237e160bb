from urllib.parse import quote, urlencode

import pytest
from hypothesis import given
from hypothesis import strategies as st
from strategies import targets

import powerparts as pp
from powerparts._web.frames.ways_out import ways_out
from powerparts._web.state.control_kinds import Slider
from powerparts._web.state.controls import (
    ALPHA,
    CONTROLS,
    FINE_POWER,
    HOLD,
    HOLDS,
    KAPPA,
    LENGTH,
    POWER,
    REAL,
    SEED,
    WEIGHT,
)
from powerparts._web.state.editing import Edit, Memory, edited
from powerparts._web.state.settings import Settings, read

SLIDERS = [control for control in CONTROLS.values() if isinstance(control, Slider)]


def targets_of(settings):
    return settings[POWER], settings[WEIGHT], settings[LENGTH]


def test_the_default_link():
    assert Settings().query == "?q=2&N=1e7&M=50&delta=1e-8&size=100000&seed=1"


@pytest.mark.parametrize("text", ["1e7", "1e+7", "10^7", "10**7", "10⁷", "10,000,000", "10 000 000"])
def test_a_number_means_the_same_in_a_link_and_a_box(text):
    linked, rejected = read(f"?M=1&N={text}")
    typed, memory = edited(read("?N=5&M=1")[0], Memory(), Edit("N", text))
    assert (linked[WEIGHT], typed[WEIGHT], rejected, memory.refused) == (1e7, 1e7, [], {})


def test_unknown_parameters_are_ignored():
    settings, rejected = read("?fbclid=abc&q=3&&=x&N")
    assert settings[POWER] == 3
    assert [rejection.control for rejection in rejected] == [WEIGHT]


@pytest.mark.parametrize(
    ("query", "message", "nearest"),
    [
        ("q=abc", "q: 'abc' is not a number; use a value from 1 to 10. Using 2.", None),
        ("q=1&q=2", "q: it is given more than once. Using 1.", None),
        ("size=2.6", "size: 2.6 is not whole. Using 100,000.", 3),
        ("compare=1,2.6", "compare: 2.6 is not whole", (3,)),
        ("N=nan", "N: 'nan' is not a number", None),
        ("N=1e999", "N: 1e999 is out of range", 1e15),
        ("N=9^9^9", "N: '9^9^9' is not a number", None),
        ("size=1e12", "size: 1e12 is out of range; use a whole number from 1 to 1e7. Using 100,000.", 10**7),
        ("calibration=exakt", "calibration: 'exakt' is not one of crude, corrected, exact", "exact"),
    ],
)
def test_a_bad_parameter_is_named_and_the_others_are_kept(query, message, nearest):
    settings, (rejection,) = read(f"?{query}&seed=9007199254740993")
    assert rejection.message.startswith(f"In the link, {message}")
    assert (rejection.nearest, settings[SEED]) == (nearest, 9007199254740993)


@given(
    st.dictionaries(
        st.sampled_from(list(CONTROLS)), st.text(max_size=9) | st.text("0123456789.,e^-", max_size=5)
    )
)
def test_any_link_is_read_and_written_back_unchanged(parameters):
    settings, _ = read(urlencode(parameters))
    again, rejected = read(settings.query)
    assert rejected == []
    assert [again[control] for control in CONTROLS.values()] == [settings[c] for c in CONTROLS.values()]


@pytest.mark.parametrize("slider", SLIDERS, ids=lambda slider: slider.name)
def test_a_slider_rises_through_its_whole_range(slider):
    low, high = slider.ends
    values = [slider.allowed.check(slider.value_at(position)) for position in range(low, high + 1)]
    assert values == sorted(values)
    assert [slider.parse(slider.show(value)) for value in values] == values
    assert (values[0], values[-1]) == (slider.allowed.low, slider.allowed.high)


@pytest.mark.parametrize("slider", SLIDERS, ids=lambda slider: slider.name)
def test_one_press_of_an_arrow_reaches_the_next_value(slider):
    low, high = slider.ends
    repeats = slider.repeats()
    stops = [position for position in range(low, high + 1) if position not in repeats]
    values = [slider.value_at(position) for position in stops]
    assert len(set(values)) == len(values)
    assert [slider.value_at(slider.position(value)) for value in values] == values


@pytest.mark.parametrize("text", ["90", "90%", " 90 % ", "0.9", "0,9"])
def test_an_ellipse_is_asked_for_by_what_it_holds(text):
    settings, _ = edited(Settings(), Memory(), Edit("holds", text))
    assert (settings[ALPHA], HOLDS.show(settings[HOLDS]), "alpha=0.1" in settings.query) == (0.1, "90%", True)


@pytest.mark.parametrize(("text", "meant"), [("90", 0.1), ("5", 0.05), ("99.9%", 0.001)])
def test_a_link_with_alpha_in_per_cent_is_offered_that_ellipse(text, meant):
    assert read(f"alpha={quote(text)}")[1][0].nearest == meant


def test_holding_kappa_moves_the_weight_and_then_the_length():
    assert targets_of(Settings().move(POWER, 3)) == (3, 5e8, 50)
    assert targets_of(Settings().move(LENGTH, 100.0)) == (2, 8e7, 100)
    assert targets_of(Settings().move(POWER, 10)) == pytest.approx((10, 1e15, 1.25e13 ** (1 / 11)), rel=1e-5)
    assert targets_of(Settings().set(HOLD, False).move(POWER, 3)) == (3, 1e7, 50)


@given(targets(), st.integers(1, 10))
def test_holding_kappa_keeps_every_q_possible(start, q):
    settings = Settings(dict(zip("qNM", start, strict=True))).move(POWER, q)
    assert pp.Boltzmann(*targets_of(settings)).q == q


@pytest.mark.parametrize("start", [(4, 1e7, 50), (10, 1e15, 1e4), (1, 0.5, 0.5), (10, 0.5, 3), (1, 15, 5)])
def test_every_way_out_of_an_impossible_setting_works(start):
    with pytest.raises(pp.ParameterError) as caught:
        pp.Boltzmann(*start)
    offers = ways_out(Settings(dict(zip("qNM", start, strict=True))), caught.value)
    assert {pp.Boltzmann(*targets_of(offer)).q for offer in offers} == {start[0]}


def test_the_q_slider_snaps_unless_asked():
    assert [slider.value_at(slider.position(2.4)) for slider in (POWER, FINE_POWER)] == [2, 2.4]
    real, _ = edited(read("?real=1")[0], Memory(), Edit("fineq", 30))
    assert (real[POWER], real[KAPPA], "fineq" in real.query) == (1.5, 0.0125, False)
    assert read("?q=1.5")[0][REAL]
    assert real.move(REAL, False)[POWER] == 2
    assert Settings().move(KAPPA, 0.125)[WEIGHT] == 1e6
