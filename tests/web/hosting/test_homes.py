"""The address that a classroom's or a public server gives out."""

import json
import os
import shutil
import socket
import subprocess
import sys
from pathlib import Path
from types import SimpleNamespace
from urllib.request import Request, urlopen

import psutil
import pytest
import segno
from serving import serving

from powerparts._web.hosting import homes
from powerparts._web.state.config import config

LAPTOP = {
    "lo": ("127.0.0.1", True),
    "docker0": ("172.17.0.1", True),
    "vEthernet (WSL)": ("172.20.0.1", True),
    "utun4": ("10.8.0.2", True),
    "eth0": ("192.168.1.9", False),
    "en5": ("169.254.3.4", True),
    "Ethernet": ("192.168.7.7", True),
    "Wi-Fi": ("10.31.4.7", True),
}
# In a network of its own, which has no way out. The second interface is joined after the start.
IN_A_NAMESPACE = """
import json, subprocess, sys
from urllib.request import Request, urlopen
from serving import serving

def ip(*lines):
    subprocess.run(["ip", "-batch", "-"], input="\\n".join(lines), text=True, check=True)

def homes(address):
    return json.load(urlopen(Request(f"{address}/_homes", method="POST")))["homes"]

ip("link set lo up", "link add docker0 type veth peer name wlan0", "link set docker0 up", "link set wlan0 up")
ip("address add 172.17.0.1/16 dev docker0")
with serving("--classroom") as server:
    ip("address add 10.31.4.7/24 dev wlan0")
    lecturers = homes(server.address)
    json.dump([server.greeting, lecturers, homes(lecturers[0]["home"][:-1])], sys.stdout)
"""


def with_interfaces(monkeypatch, interfaces):
    addresses = {
        name: [
            SimpleNamespace(family=socket.AF_INET6, address="fe80::1"),
            SimpleNamespace(family=socket.AF_INET, address=address),
        ]
        for name, (address, _) in interfaces.items()
    }
    states = {name: SimpleNamespace(isup=is_up) for name, (_, is_up) in interfaces.items()}
    monkeypatch.setattr(psutil, "net_if_addrs", lambda: addresses)
    monkeypatch.setattr(psutil, "net_if_stats", lambda: states)


def public_url(monkeypatch, text, prefix=""):
    monkeypatch.setenv("POWERPARTS_PUBLIC_URL", text)
    monkeypatch.setenv("POWERPARTS_URL_PREFIX", prefix)
    return config.__wrapped__().public_url


def test_the_wireless_network_comes_first_and_the_virtual_ones_last(monkeypatch):
    with_interfaces(monkeypatch, LAPTOP)
    found = homes.homes(("0.0.0.0", 8050))
    assert found[0] == ("http://10.31.4.7:8050/", "Wi-Fi")
    assert [home.network for home in found[1:]] == ["Ethernet", "docker0", "vEthernet (WSL)", "utun4"]
    assert [home.home for home in homes.homes(("10.8.0.2", 80))] == ["http://10.8.0.2:80/"]
    assert homes.homes(None) == []


def test_the_terminal_shows_the_code_and_the_other_networks(monkeypatch, capsys):
    with_interfaces(monkeypatch, LAPTOP)
    homes.open_classroom(SimpleNamespace(config={}), "0.0.0.0", 8050)
    lines = capsys.readouterr().out.splitlines()
    drawing = [line for line in lines if set(line) <= set("█▀▄ ")]
    rows = [[int(sign not in light) for sign in line] for line in drawing for light in ("█▀", "█▄")]
    expected = [list(row) for row in segno.make_qr("http://10.31.4.7:8050/", error="L").matrix_iter(border=2)]
    assert rows[: len(expected)] == expected
    assert lines[0].endswith(" http://10.31.4.7:8050/")
    assert "Or on utun4: http://10.8.0.2:8050/" in lines


def test_a_laptop_on_no_network_starts_all_the_same(monkeypatch, capsys):
    with_interfaces(monkeypatch, {"lo": LAPTOP["lo"]})
    homes.open_classroom(SimpleNamespace(config={}), "0.0.0.0", 8050)
    assert "on no network" in capsys.readouterr().out


@pytest.mark.parametrize(
    ("text", "prefix", "expected"),
    [
        ("https://Maths.example.org", "", "https://maths.example.org/"),
        ("https://maths.example.org/", "lab", "https://maths.example.org/lab/"),
        (" http://10.0.0.5:8080/Lab\n", "Lab", "http://10.0.0.5:8080/Lab/"),
        ("http://[fd00::2]:80/", "", "http://[fd00::2]:80/"),
    ],
)
def test_a_public_address_is_that_of_the_first_page(monkeypatch, text, prefix, expected):
    assert public_url(monkeypatch, text, prefix) == expected


@pytest.mark.parametrize(
    "text",
    [
        "maths.example.org",
        "ftp://a.org",
        "https://a.org/?q=2",
        "https://me:pw@a.org",
        "http://a.org:99999",
        'http://a"b',
    ],
)
def test_any_other_is_refused(monkeypatch, text):
    with pytest.raises(ValueError, match=r"^POWERPARTS_PUBLIC_URL: .* such as https://"):
        public_url(monkeypatch, text)


@pytest.mark.slow
def test_a_classroom_starts_in_a_legacy_code_page():
    with serving(
        "--classroom", "--host", "127.0.0.1", env=os.environ | {"PYTHONIOENCODING": "cp1252"}
    ) as server:
        with urlopen(Request(f"{server.address}/_homes", method="POST")) as reply:
            assert [each["home"] for each in json.load(reply)["homes"]] == [f"{server.address}/"]
        assert f"open {server.address}/" in server.greeting
        assert "\\u" not in server.greeting


@pytest.mark.slow
def test_a_classroom_finds_its_network():
    isolated = ["unshare", "--map-root-user", "--net"]
    if not (shutil.which("unshare") and shutil.which("ip")) or subprocess.run([*isolated, "true"]).returncode:
        pytest.skip("It needs iproute2 and a network namespace")
    settings = {"PYTHONPATH": str(Path(__file__).parents[2]), "POWERPARTS_HOST": "127.0.0.1"}
    environment = {
        name: value for name, value in os.environ.items() if "proxy" not in name.lower()
    } | settings
    output = subprocess.check_output(
        [*isolated, sys.executable, "-c", IN_A_NAMESPACE], env=environment, timeout=300
    )
    greeting, lecturers, students = json.loads(output)
    assert "open http://172.17.0.1:" in greeting
    assert [(each["network"], each["home"].split(":")[1]) for each in lecturers] == [
        ("wlan0", "//10.31.4.7"),
        ("docker0", "//172.17.0.1"),
    ]
    assert students == []
