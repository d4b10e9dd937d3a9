"""The pages of real runs and checks, as a browser shows them."""

from pathlib import Path

import pytest

ANSWERS = Path(__file__).parents[2] / "examples/simulated-answers.txt"


@pytest.fixture
def page(lcdrig, browser, tmp_path):
    """Opens a command's report. Gives a function from a selector to the texts that it finds."""

    def texts(selector):
        return browser.execute_script(
            "return [...document.querySelectorAll(arguments[0])].map((each) => each.textContent)", selector)

    def open_report(*arguments):
        texts.summary = lcdrig(*arguments, "--out", tmp_path).stdout
        browser.get((tmp_path / "report.html").as_uri())
        assert browser.execute_script("return document.body.scrollWidth <= innerWidth")
        return texts

    return open_report


def run(*options):
    return ["run", "--module", "hzy-h1602b", "--fixture", "virtual", *options]


@pytest.mark.parametrize("options, sentence", [
    ([], "The glass was not inspected"),
    (["--visual", "--answers", ANSWERS], "The glass was inspected with answers from a file."),
])
def test_a_pass_says_whether_the_glass_was_inspected(page, options, sentence):
    texts = page(*run(*options))
    assert texts(".verdict.pass")
    assert sentence in texts(".verdict")[0] and sentence in texts.summary
    assert len(texts(".sweep")) == 3


@pytest.mark.parametrize("fault, selector, wanted", [
    ("ddram-bit:0x27.3=1", ".ddram .bad", ["27"]),
    ("short:db1,db2", ".pins .bad", ["8\nDB1", "9\nDB2"]),
    ("min-pulse:250ns", ".sweep .limit + text", ["must work from 140 ns"]),
    ("min-pulse:250ns", ".waveform rect + text", ["160 ns"]),
])
def test_a_finding_is_drawn(page, fault, selector, wanted):
    assert page(*run("--fault", fault))(".finding " + selector) == wanted


def test_a_glass_fault_is_shown_with_its_pattern(page):
    texts = page(*run("--suite", "visual", "--visual", "--answers", ANSWERS, "--fault", "dead-dot:3,3"))
    assert len(texts(".finding .glass")) == len(texts(".finding")) > 0


def test_a_firmware_finding_is_shown_with_what_a_slow_module_would_show(page, shared):
    texts = page("check", shared / "cases/bytes-too-close-for-slow-part.vcd", "--module", "hd44780-16x2")
    assert texts("h1") == ["Firmware check: bytes-too-close-for-slow-part.vcd against hd44780-16x2"]
    assert len(texts(".finding details[open] .waveform")) == 1
    meant, slow = [title.split("\n")[0].rstrip() for title in texts(".glass title")]
    assert meant == "Tank 2 full" != slow
