"""Each page is loaded from a file into a frame, which a script of the test then measures."""

import json
import os
import shutil
import subprocess
from html import escape

import pytest
from lxml import html

from sbml_wrdef1 import analyze, realize
from tests.exporter.figures.networks.pictures import (
    AWKWARD_NAMES,
    EDELSTEIN,
    MODELS,
    antimony,
    named,
    ring,
)

CHROMIUM = next(filter(None, map(shutil.which, ["chromium", "chromium-browser"])), None)

pytestmark = pytest.mark.skipif(not CHROMIUM, reason="chromium is not on PATH")

FLAGS = [
    "--headless",
    "--disable-gpu",
    "--disable-quic",
    "--no-first-run",
    "--disable-background-networking",
    "--disable-component-update",
    "--disable-sync",
    *(["--no-sandbox"] if hasattr(os, "geteuid") and os.geteuid() == 0 else []),
]


@pytest.fixture
def measure(tmp_path):
    """The value of a JavaScript expression in `d` and `w`, for each page at a width."""

    def run(pages, expression, width=1200):
        frames = "".join(
            f'<iframe sandbox="allow-same-origin" width="{width}" srcdoc="{escape(page)}"></iframe>'
            for page in pages
        )
        script = f"""onload = () => document.body.textContent = JSON.stringify(
            [...document.querySelectorAll("iframe")].map(frame => {{
                const d = frame.contentDocument, w = frame.contentWindow;
                const all = selector => [...d.querySelectorAll(selector)];
                return {expression};
            }}))"""
        file = tmp_path / "frames.html"
        file.write_text(f'<meta charset="utf-8"><script>{script}</script>{frames}', "utf-8")
        profile = f"--user-data-dir={tmp_path / 'profile'}"
        command = [CHROMIUM, *FLAGS, profile, "--dump-dom", file.as_uri()]
        dumped = subprocess.run(command, capture_output=True, check=True, timeout=180).stdout
        return json.loads(html.fromstring(dumped.decode()).body.text)

    return run


@pytest.fixture(scope="module")
def pages():
    long = "a_very_long_identifier_" * 4
    models = [
        EDELSTEIN,
        MODELS / "hidden.xml",
        MODELS / "lotka-volterra.xml",
        f"{long}: S => P; S/({long}K + S); {long}K = 1",
        antimony(ring(3, prefix=long)),
        antimony(ring(60, 90)),
    ]
    return [analyze(model).to_html() for model in models]


def test_a_page_refers_to_nothing_and_has_no_script(measure, pages):
    found = """[all("script, [src], [*|href]:not([href='data:,'], use[*|href^='#'])").length,
        w.performance.getEntriesByType("resource").length,
        all("style").some(style => /url\\(|@import/.test(style.textContent)),
        all("svg").length > 0]"""
    assert measure(pages, found) == [[0, 0, False, True]] * len(pages)


def test_a_phone_need_not_scroll_sideways_and_can_read_the_pictures(measure, pages):
    found = """[d.documentElement.scrollWidth - d.documentElement.clientWidth,
        Math.min(...all("svg text").map(text => text.getBoundingClientRect().height))]"""
    for overflow, smallest_text in measure(pages, found, width=360):
        assert overflow == 0
        assert smallest_text >= 7


@pytest.mark.parametrize(("width", "side_by_side"), [(1200, True), (700, True), (360, False)])
def test_the_networks_are_side_by_side_where_there_is_room(measure, pages, width, side_by_side):
    found = 'all(".wr-networks > section").map(s => s.getBoundingClientRect().toJSON())'
    ((written, realized),) = measure(pages[1:2], found, width)
    assert (written["right"] <= realized["left"]) == side_by_side
    assert (written["bottom"] <= realized["top"]) != side_by_side


@pytest.mark.slow
def test_names_stay_text(measure):
    found = """[d.title, all("h1")[0].textContent, all(".wr-names li")[0].textContent,
        all("script, b").length]"""
    shown = measure([analyze(named(name)).to_html() for name in AWKWARD_NAMES], found)
    assert shown == [[name, name, f"A {name}", 0] for name in AWKWARD_NAMES]


def test_fragments_leave_the_notebook_alone(measure):
    cell = """<!DOCTYPE html><section id="cell"><h1>a</h1><h2>b</h2><h3>c</h3><p class="wr-note">
        <code>d</code><ul><li>e</ul><table><tr><th>f<td>g</table><dl><dt>h<dd>i</dl><svg></svg>
        <footer>j</footer></section>"""
    fragments = analyze(EDELSTEIN)._repr_html_() + realize(EDELSTEIN)._repr_html_()
    # The marks of a diagram need ids, which start with a digest of that diagram.
    found = """[all("[id]").filter(e => !/^wr[0-9a-f]{10}-/.test(e.id)).length,
        all("#cell *").map(element => {
        const style = w.getComputedStyle(element);
        return [...style].map(key => style.getPropertyValue(key)).join();
    })]"""
    style = "<style>html { overflow-y: scroll }</style>"
    alone, beside = measure([cell + style, cell + style + fragments], found)
    assert alone == beside
    assert beside[0] == 1


@pytest.mark.parametrize("width", [500, 1100])
def test_the_diagram_fits_a_narrow_window(measure, width):
    overhang = """all(".wr-diagram > svg").map(svg => svg.getBoundingClientRect().right
        - Math.min(svg.parentNode.getBoundingClientRect().right, w.innerWidth))"""
    [[pixels]] = measure([analyze(EDELSTEIN).to_html()], overhang, width)
    assert pixels < 1


def test_the_page_of_a_real_model(measure, data):
    page = analyze(data / "biomodels" / "BIOMD0000000038.xml").to_html()
    ((headline, boxes),) = measure([page], '[all(".wr-headline")[0].innerText, all("svg").length]')
    assert headline.startswith("From its initial values the model settles")
    assert "exactly one positive steady state, which is stable." in page
    assert boxes == 5
