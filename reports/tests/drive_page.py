"""Uses report.html, in the current folder, as a person would. test_page.py makes it."""

import json
import re
import subprocess
import sys
from urllib.parse import unquote
from xml.etree import ElementTree

from selenium.webdriver.common.keys import Keys

from browser import Browser

case, hostile = sys.argv[1:]
exact = json.loads(subprocess.check_output(["texact", "sample", case]))["values"]


def pixel_shown(browser):
    readout = browser.text("#readout")
    x, y = map(int, re.search(r"Pixel \((\d+), (\d+)\)", readout).groups())
    assert abs(float(re.search(r"\nR\s+(\S+)", readout)[1]) - exact[32 * y + x][0]) < 1e-8, readout
    return x, y


with Browser() as browser:
    for width in (390, 1366):
        for route in ("overview", "devices", "cases", "rely", "versus", f"case?name={case}"):
            browser.open("report.html", route, width)
            assert browser.value("document.documentElement.scrollWidth") <= width, f"{route} overflows"
            assert browser.value("window.injected") is None

    browser.open("report.html", "overview")
    assert hostile in browser.text("main tbody")

    browser.open("report.html", "devices")
    assert browser.value("document.querySelectorAll('svg').length") >= 5

    browser.point("a.export", click=True)
    drawing = ElementTree.fromstring(unquote(browser.find("a.export").get_attribute("href").split(",", 1)[1]))
    assert drawing.tag == "{http://www.w3.org/2000/svg}svg" and drawing.find(".//*[@stroke]") is not None

    browser.open("report.html", "rely")
    assert "wrong on some" in browser.text("#rely")
    browser.point(".choices input", click=True)
    assert "wrong" not in browser.text("#rely")

    browser.open("report.html", f"versus?name={case}")
    assert re.search(r"up to \d+ codes, in \d+ of 512 pixels", browser.text(".gap h3"))
    assert "0.5 texel too high" in browser.text(".gap")

    browser.open("report.html", "cases")
    assert hostile in browser.text("main")
    everything = int(browser.text("#hit-count").split()[0])
    browser.press("/")
    browser.press(case + " too high")
    assert 1 == int(browser.text("#hit-count").split()[0]) < everything

    browser.point(".hit", click=True)
    assert case in browser.text("#case-title")
    assert "0.5 texel too high" in browser.text("main") and f"run {case}" in browser.text("main")
    browser.point("#pane-1", 10.5 / 32, 3.5 / 16)
    assert pixel_shown(browser) == (10, 3)
    browser.point("#pane-1", 10.5 / 32, 3.5 / 16, click=True)
    browser.press(Keys.ARROW_RIGHT)
    assert pixel_shown(browser) == (11, 3)
    browser.point("#flip", click=True)
    assert browser.text(".panes figcaption") == "Device"

    complaints, requests = browser.complaints(), browser.requests()
    assert not complaints, complaints
    assert any(url.startswith("file:") for url in requests), requests
    assert all(url.startswith(("file:", "data:", "blob:")) for url in requests), requests
