import io
import os
import shutil
from pathlib import Path

import numpy as np
import pytest
from junitparser import Failure, JUnitXml
from PIL import Image
from playwright.sync_api import sync_playwright

from cloudrender.regression.outcome import judge
from cloudrender.regression.picture import Picture
from cloudrender.regression.results import Results
from cloudrender.tolerance import Tolerance

MARKUP_NAME = "<img src=x onerror=document.title=1>&amp;\"'{{7*7}}.png"


@pytest.fixture(scope="module")
def browser():
    chromium = shutil.which("chromium") or shutil.which("chromium-browser") or shutil.which("google-chrome")
    if not chromium:
        pytest.skip("Chromium is not installed")
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=chromium, args=["--disable-gpu", "--disable-quic"])


@pytest.fixture
def reported(run, save, sky, patched):
    faint = sky.copy()
    faint[30:40, 30:40] -= 20
    for name, pixels in {"1-same.png": sky, "2-faint.png": faint, "3-patch.png": patched, MARKUP_NAME: None}.items():
        save(f"a/{name}", sky)
        if pixels is not None:
            save(f"b/{name}", pixels)
    assert run("compare", "a", "b", "--html=report.html", "--junit=junit.xml").status == 1
    return Path("report.html").resolve()


@pytest.fixture
def page(browser, reported):
    with browser.new_page() as page:
        trouble = []
        page.on("pageerror", lambda error: trouble.append(error))
        page.on("console", lambda message: trouble.append(message.text))
        page.on("request", lambda request: request.is_navigation_request() or trouble.append(request.url))
        page.goto(reported.as_uri())
        yield page
        assert not trouble


def test_page_lists_the_worst_first_with_names_as_text(page):
    assert page.locator("h1").inner_text() == "3 failed, 1 passed"
    assert page.locator("h2").all_inner_texts() == [MARKUP_NAME, "3-patch.png", "2-faint.png", "1-same.png"]
    assert page.locator("details[open]").count() == 3
    assert page.evaluate("[...document.images].map(image => image.naturalWidth)") == [96] * 15


def test_slider_uncovers_each_side_by_mouse_and_by_key(page):
    frame = page.locator(".slider .frame").first
    frame.scroll_into_view_if_needed()
    box = frame.bounding_box()

    def shows_patch():
        shot = Image.open(io.BytesIO(frame.screenshot())).convert("L")
        return shot.getpixel((shot.width * 25 // 96, shot.height * 17 // 64)) < 10

    assert not shows_patch()
    page.mouse.move(box["x"] + box["width"] / 2, box["y"] + 20)
    page.mouse.down()
    page.mouse.move(box["x"] + box["width"] / 10, box["y"] + 20)
    page.mouse.up()
    assert shows_patch()
    page.keyboard.press("End")
    assert not shows_patch()


def test_marker_sits_on_the_fault(page):
    place = """frame => {
        const marker = getComputedStyle(frame, '::after');
        return [96 * parseFloat(marker.left) / frame.clientWidth, 64 * parseFloat(marker.top) / frame.clientHeight];
    }"""
    assert page.locator(".errors .frame").first.evaluate(place) == pytest.approx([21, 13], abs=0.5)


def test_page_fits_a_phone(page):
    page.set_viewport_size({"width": 360, "height": 700})
    assert page.evaluate("document.documentElement.scrollWidth") <= 360


def test_junit_is_read_by_an_outside_parser(reported):
    (suite,) = JUnitXml.fromfile("junit.xml")
    assert (suite.tests, suite.failures, suite.errors) == (4, 3, 0)
    cases = {case.name: case.result for case in suite}
    assert cases["1-same.png"] == []
    assert isinstance(cases[MARKUP_NAME][0], Failure)
    assert "local FLIP" in cases["3-patch.png"][0].message


def test_control_characters_and_undecodable_names_leave_valid_reports(run, save, sky):
    save(os.fsdecode(b"a/\x1b\xff.png"), sky)
    found = run("compare", "a", "a", "--junit=junit.xml", "--html=report.html", "--json=report.json")
    assert found.status == 0
    assert [case.name for suite in JUnitXml.fromfile("junit.xml") for case in suite] == ["\\x1b\\udcff.png"]


def test_only_the_worst_keep_their_pictures_once_the_budget_is_spent():
    noise = np.random.default_rng(0).integers(100, 200, (32, 32, 3), np.uint8)
    results = Results("", preview_budget_bytes=20_000)
    for shift in 2, 40, 1, 5, 30, 3:
        results.add(judge(str(shift), Picture.from_pixels(noise), Picture.from_pixels(noise + shift), Tolerance()))
    assert [outcome.name for outcome, previews in results.worst_first() if previews] == ["40", "30"]
    assert results.dropped_previews == 4
