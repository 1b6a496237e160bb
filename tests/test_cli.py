import csv
import io
import json
import re
import subprocess
import sys

import pytest

import powerparts as pp
from powerparts._cli import main

SAMPLE = ["sample", "--q", "2", "--mean-weight", "12,500", "--mean-length", "5"]


def test_csv_holds_the_librarys_draws(capsys):
    assert main([*SAMPLE, "--size", "70 000", "--seed", "1", "--workers", "2", "--parts"]) == 0
    rows = list(csv.DictReader(io.StringIO(capsys.readouterr().out)))
    model = pp.Boltzmann(2, 12500, 5)
    for name in ("weight", "length", "largest", "smallest"):
        assert [int(row[name]) for row in rows] == getattr(model.sample(70_000, rng=1), name).tolist()
    assert [tuple(map(int, row["parts"].split())) for row in rows] == model.partitions(70_000, rng=1)


@pytest.mark.parametrize("size", [0, 300])
def test_json_holds_what_repeats_it(capsys, size):
    flags = ["--q", "1", "--mean-weight", "10^15", "--mean-length", "0,5", "--calibration", "crude"]
    main(["sample", *flags, "--size", str(size), "--seed", "9007199254740993", "--format", "json"])
    document = json.loads(capsys.readouterr().out)
    settings = document["settings"]
    assert (document["format_version"], settings["seed"]) == (1, 9007199254740993)
    how = {"size": settings.pop("size"), "rng": settings.pop("seed"), "method": settings.pop("method")}
    assert [draw["weight"] for draw in document["draws"]] == pp.Boltzmann(**settings).sample(
        **how
    ).weight.tolist()


def test_a_fresh_seed_is_named(capsys):
    main(SAMPLE)
    first = capsys.readouterr()
    main([*SAMPLE, "--seed", re.search(r"--seed (\d+)", first.err)[1]])
    assert capsys.readouterr().out == first.out


@pytest.mark.parametrize(
    ("words", "message"),
    [
        ([*SAMPLE, "--q", "two"], "--q: 'two' is not a number; use a value from 1 to 10"),
        ([*SAMPLE, "--mean-weight", "50"], "--mean-weight: 5 distinct squares need a mean weight above 55"),
        ([*SAMPLE, "--seed", "1.5"], "--seed: 1.5 is not whole"),
        ([*SAMPLE, "--size", "1e12"], "--size: 1e12 is out of range"),
        (["--port", "99999"], "--port: 99,999 is out of range"),
    ],
)
def test_bad_flags_are_named(capsys, words, message):
    assert main(words) == 2
    printed = capsys.readouterr()
    assert message in printed.err
    assert printed.out == ""


def test_a_closed_pipe_is_quiet():
    command = [sys.executable, "-m", "powerparts", *SAMPLE, "--size", "1e7", "--seed", "1"]
    with subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.PIPE) as process:
        process.stdout.readline()
        process.stdout.close()
        assert (process.stderr.read(), process.wait()) == (b"", 0)
