"""Sources as people type and paste them."""

import numpy as np
import pandas as pd
import pytest
from frames import finished, reply_after
from hypothesis import given
from hypothesis import strategies as st

import powerparts as pp
from powerparts._family import reading
from powerparts._family.reading import MOST_LISTED, source_of

COINS = (1, 5, 10, 25, 50)


@pytest.mark.parametrize(
    "given",
    [
        "1,5,10,25,50",
        " 50, 25 ,10,  5, 1, ",
        "1 5 10 25 50",
        "1;5;10;25;50;",
        "1\t5\t10\t25\t50\r\n",
        "\ufeff1\r\n5\r\n\r\n10\r\n25\r\n50\r\n",
        "[1, 5, 10, 25, 50]",
        "{1,5,10,25,50}",
        "c(1, 5, 10, 25, 50)",
        "array([ 1,  5, 10, 25, 50])",
        "[ 1.  5. 10. 25. 50.]",
        '"1","5","10","25","50"',
        "['1', '5', '10', '25', '50']",
        "1.0 5.00 1e1 5² 50",
        "1,0\n5,0\n10,00\n25,0\n50",
        "1,5,10\n25,50",
        "1, 5, 10, 25 and 50.",
        "１，５，１０，２５，５０",
        "1\u00a05\u00a010\u00a025\u00a050",
        "| 1 | 5 | 10 | 25 | 50 |",
        [50, 25, 10, 5, 1],
        {1, 5, 10, 25, 50},
        np.array(COINS, float),
        pd.Series(COINS),
        map(int, COINS),
    ],
)
def test_a_list(given):
    assert source_of(given).argument == COINS


@pytest.mark.parametrize(
    ("given", "argument"),
    [
        ("1..4, 9", (1, 2, 3, 4, 9)),
        ("3-5,7 to 8", (3, 4, 5, 7, 8)),
        ("3 – 5", (3, 4, 5)),
        (range(2, 5), (2, 3, 4)),
        ("7", (7,)),
        ("100,200,500", (100, 200, 500)),
        ("1,000", (1000,)),
        ("500, 1,000, 2,500", (500, 1000, 2500)),
        ("1,500\n12,000", (1500, 12_000)),
        ("1_000 2'000", (1000, 2000)),
        (" Primes ", "primes"),
        ("'odd'", "odd"),
        ("3, 2 mod 5", "2,3 mod 5"),
        ("2 or 3 (mod 5)", "2,3 mod 5"),
        ("±2 modulo 5", "2,3 mod 5"),
        ("7,−2 MOD 5", "2,3 mod 5"),
        ("1,3 mod 4", "odd"),
        ("0,1,2 mod 3", "all"),
        ("0 mod 2", "0 mod 2"),
    ],
)
def test_other_spellings(given, argument):
    assert source_of(given).argument == argument


@pytest.mark.parametrize(
    ("given", "message"),
    [
        ("1,5,5", "5 is listed more than once"),
        ("1..5, 3", "3 is listed more than once"),
        ([0, 1], "0 cannot be a part"),
        ("1,-5", "-5 is out of range"),
        ("1,2.5", "2.5 is not whole"),
        ("1 000 2 000", "without separators"),
        ("100,200\n300,400", "'100,200' can be read in two ways"),
        ("1.000 2.000", "two ways"),
        *(
            (f"2,5{gap}10", "'2,5' can be read in two ways")
            for gap in ("\n", "\r\n", ";", "; ", "\t", " ", "|")
        ),
        ('"2,5","10"', "'2,5' can be read in two ways"),
        ("10\n12,75", "'12,75' can be read in two ways"),
        ("1 500\n20", "'1 500' can be read in two ways"),
        ("1,2,3,...", "cannot leave members out"),
        ("1, 3, …, 9", "cannot leave members out"),
        ("1, five", "'five' is not a number"),
        ("", "no members"),
        ([], "no members"),
        ("prime", "is 'primes'"),
        ("1..1e15", "up to 100,000 members"),
        (iter(int, 1), "up to 100,000 members"),
        ("1,6 mod 5", "the residue 1 modulo 5 is given more than once"),
        ("1 mod 0", "cannot be 0"),
        ("mod 5", "write residues"),
        (5, "5 is not a source"),
        (None, "None is not a source"),
        ([True], "not a number"),
        ([1, float("nan")], "not a number"),
        (np.eye(2), "is not a source"),
    ],
)
def test_refusals(given, message):
    with pytest.raises(pp.ParameterError, match=f"^source: .*{message}"):
        source_of(given)


@pytest.mark.parametrize("join", [iter, lambda members: " ".join(map(str, members))], ids=["numbers", "text"])
@pytest.mark.parametrize("size", [MOST_LISTED + 1, 2_000_000])
def test_a_long_list_is_refused_before_its_members_are_read(monkeypatch, join, size):
    monkeypatch.setattr(reading, "_number", None)
    monkeypatch.setattr(reading, "_whole", None)
    with pytest.raises(pp.ParameterError, match="up to 100,000 members"):
        source_of(join(range(1, size + 1)))


@pytest.mark.usefixtures("in_app")
@pytest.mark.parametrize("gap", ["%0A", "%0D%0A", "%09", "%3B"])
def test_the_page_refuses_decimal_commas_in_a_link_and_in_a_box(gap):
    assert "'2,5' can be read in two ways" in finished(f"/counting?source=2,5{gap}10")["notice"]
    assert "'2,5' can be read in two ways" in reply_after("/counting", ("source", "2,5; 10"))["notice"]


@given(st.sets(st.integers(1, 2000) | st.integers(1, 10**15), min_size=1, max_size=6))
def test_a_list_reads_back_from_its_text(members):
    source = source_of(members)
    assert source_of(source.text) == source


@given(st.text("0159,. -;modto±[]e^", max_size=12))
def test_any_text_is_read_or_refused(text):
    try:
        source = source_of(text)
    except pp.ParameterError as error:
        assert error.argument == "source"  # noqa: PT017
    else:
        assert source_of(source.text) == source
