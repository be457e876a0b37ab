"""Drives the derivation page. Needs Playwright, and `chromium` on the PATH or in $CHROMIUM."""

import os
import shutil

import pytest
from playwright.sync_api import expect, sync_playwright

from cose212_interpreter.drawing.rendering import render_derivation
from cose212_parser import parse

FACTORIAL = "def fact(n) = if (n < 2) 1 else n * fact(n - 1); fact(2)"
LONG = "def sum(n) = if (n < 1) 0 else n + sum(n - 1); sum(100)"
AS_A_PANEL = """
window.posted = [];
window.acquireVsCodeApi = () => ({
  postMessage: (message) => message.type === "ready" || posted.push(message),
  getState: () => JSON.parse(window.name || "null"),
  setState: (state) => (window.name = JSON.stringify(state)),
});
"""


@pytest.fixture(scope="module")
def browser():
    chromium = os.environ.get("CHROMIUM") or shutil.which("chromium")
    assert chromium, "chromium is not on the PATH"
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=chromium)


@pytest.fixture
def show(browser, tmp_path):
    """Opens a page, and afterwards checks that it asked for nothing and logged nothing."""
    page = browser.new_page()
    complaints = []
    page.on("console", lambda message: complaints.append(message.text))
    page.on("pageerror", lambda error: complaints.append(error.message))
    page.on("request", lambda r: r.is_navigation_request() or complaints.append(r.url))

    def show(source=FACTORIAL, language="rfae", in_editor=False):
        html = render_derivation(
            parse(source, language), "static", "html", locate=lambda n: f"0,{n.start},0,{n.end}"
        )
        (tmp_path / "page.html").write_text(html, encoding="utf-8")
        if in_editor:
            page.add_init_script(AS_A_PANEL)
        page.goto((tmp_path / "page.html").as_uri())
        return page

    yield show
    page.close()
    assert complaints == []


def judgment(page, text):
    return page.locator(".judgment", has_text=text).first


def test_a_bar_lies_between_premises_and_conclusion_with_the_name_at_its_left(show):
    page = show("1 + 2", "ae")
    bar = page.locator(".conclusion").first
    expect(bar).to_have_css("border-top-width", "1px")
    box, name = bar.bounding_box(), page.locator(".rule").first.bounding_box()
    assert name["x"] + name["width"] <= box["x"] + 1
    assert name["y"] < box["y"] < name["y"] + name["height"]
    for text in ("⊢ 1 ⇒ 1", "⊢ 2 ⇒ 2"):
        premise = judgment(page, text).bounding_box()
        assert premise["y"] + premise["height"] <= box["y"] + 1
        assert box["x"] <= premise["x"] + 1 < box["x"] + box["width"]


@pytest.mark.parametrize(("language", "source"), [("rfae", FACTORIAL), ("lfae", "(x => x * x)(2)")])
def test_nothing_overlaps(show, language, source):
    items = show(source, language).locator(".rule, .judgment, .condition, .reference")
    boxes = items.evaluate_all("items => items.map(item => item.getBoundingClientRect().toJSON())")
    for index, a in enumerate(boxes):
        for b in boxes[:index]:
            across = min(a["right"], b["right"]) - max(a["left"], b["left"])
            down = min(a["bottom"], b["bottom"]) - max(a["top"], b["top"])
            assert min(across, down) < 2


def test_it_fits_a_side_panel(show):
    page = show("def sum(n) = if (n < 1) 0 else n + sum(n - 1); val b = x => x + 1; b(sum(2))")
    page.set_viewport_size({"width": 600, "height": 800})
    page.reload()
    overflows = page.locator(".part").evaluate_all(
        "ps => ps.map(p => p.scrollWidth - p.clientWidth)"
    )
    assert set(overflows) == {0}


def test_folding_hides_the_parts_drawn_apart_too(show):
    page = show()
    everything = page.locator(".judgment").count()
    visible = page.locator(".judgment:visible")
    assert page.locator(".part").count() > 2
    page.get_by_role("button", name="Rec").click()
    expect(visible).to_have_count(1)
    expect(page.get_by_role("button", name="Rec")).to_have_attribute("aria-expanded", "false")
    page.get_by_role("button", name="Unfold all").click()
    expect(visible).to_have_count(everything)
    page.get_by_role("button", name="Fold all", exact=True).click()
    page.get_by_role("button", name="Rec").click()
    expect(visible).to_have_count(2)


def test_hover_shows_an_environment_and_what_it_extends(show):
    page = show()
    page.locator(".judgment .abbreviation", has_text="σ₁").first.hover()
    expect(page.get_by_role("tooltip")).to_contain_text("σ₁ = σ₀[n ↦ 2]σ₀ = [fact ↦ ⟨λn.e₀, σ₀⟩]")
    page.locator("h1").hover()
    expect(page.get_by_role("tooltip")).to_be_hidden()


def test_the_keyboard_alone(show):
    page = show()

    def press(*keys):
        for key in keys:
            page.keyboard.press(key)
        return page.locator(":focus")

    expect(press(*["Tab"] * 7)).to_contain_text("∅ ⊢ def fact")
    expect(press("ArrowUp", "ArrowUp", "ArrowRight")).to_have_text("σ₀ ⊢ 2 ⇒ 2")
    expect(press("ArrowRight")).to_contain_text("σ₁ ⊢ if")  # Drawn apart.
    expect(page.get_by_role("tooltip")).to_contain_text("σ₁ = σ₀[n ↦ 2]")
    press("Escape")
    expect(page.get_by_role("tooltip")).to_be_hidden()
    expect(press("ArrowDown", "Space")).to_have_text("σ₀ ⊢ fact(2) ⇒ 2")
    expect(page.locator(".judgment:visible")).to_have_count(2)


def test_it_follows_the_system_theme_unless_the_editor_has_one(show):
    page = show()
    body, white, dark = page.locator("body"), "rgb(255, 255, 255)", "rgb(27, 29, 34)"
    expect(body).to_have_css("background-color", white)
    page.emulate_media(color_scheme="dark")
    expect(body).to_have_css("background-color", dark)
    body.evaluate("body => body.className = 'vscode-light'")
    expect(body).to_have_css("background-color", white)


def test_a_click_or_enter_tells_the_editor_the_source(show):
    page = show("val x = 1; x - 2", in_editor=True)
    judgment(page, "⊢ x + 2 * -1 ⇒").click()
    page.keyboard.press("ArrowUp")
    page.keyboard.press("Enter")
    assert page.evaluate("posted") == [
        {"type": "select", "source": "0,11,0,16"},
        {"type": "select", "source": "0,11,0,12"},
    ]


def test_a_failure_is_marked_and_its_reason_stays_text(show):
    page = show("1 + (x => x)")
    expect(page.locator(".stuck > .conclusion")).to_contain_text("⇒ FAIL")
    expect(page.locator(".remark")).to_contain_text("<function> is not a number")


def smallest_type(page):
    return page.locator("main *").evaluate_all(
        "all => Math.min(...all.map(it => parseFloat(getComputedStyle(it).fontSize)))"
    )


def test_it_zooms_but_never_below_a_readable_size(show):
    page = show(in_editor=True)
    page.set_viewport_size({"width": 300, "height": 600})
    page.reload()
    assert smallest_type(page) == 11
    page.keyboard.press("-")
    assert smallest_type(page) == 11
    page.get_by_role("button", name="Zoom in").click(click_count=3)
    zoomed = smallest_type(page)
    assert zoomed > 13
    page.reload()  # As after an edit.
    assert smallest_type(page) == zoomed
    page.get_by_role("button", name="Fit").click()
    assert smallest_type(page) == 11


def test_only_in_an_editor_does_it_offer_to_unfold_and_to_save(show):
    page = show(LONG)
    expect(page.locator(".cut button").first).to_be_disabled()
    assert not any(word in page.inner_text("body") for word in ("Save", "Click the dots", "--max"))
    page = show(LONG, in_editor=True)
    page.locator(".cut button").first.click()
    page.get_by_role("button", name="Save as LaTeX").click()
    assert [message["type"] for message in page.evaluate("posted")] == ["unfold", "save"]


def test_in_an_editor_a_typed_program_offers_its_other_tree(show):
    page = show("(x: Number) => x", "tfae", in_editor=True)
    page.get_by_role("button", name="Show typing").click()
    assert page.evaluate("posted") == [{"type": "switch", "typing": True}]
    assert "Show typing" not in show(in_editor=True).inner_text("body")


def test_a_memory_is_drawn_as_cells_on_hover(show):
    page = show("Box(Box(7))", "bfae")
    page.locator(".judgment .abbreviation", has_text="M₁").first.hover()
    assert page.locator("#tooltip .cell").all_text_contents() == ["a₀7", "a₁a₀"]


def test_a_banner_dims_the_tree_and_moves_nothing(show):
    page = show(in_editor=True)
    place = page.locator("main").bounding_box()
    page.evaluate("postMessage({type: 'banner', text: '<b>Mend</b>'}, '*')")
    expect(page.get_by_role("status")).to_have_text("<b>Mend</b>")
    expect(page.locator("main")).to_have_css("opacity", "0.45")
    assert page.locator("main").bounding_box() == place
    page.evaluate("postMessage({type: 'banner'}, '*')")
    expect(page.locator("main")).to_have_css("opacity", "1")


def test_a_reduction_is_stepped_through_with_its_source_marked(show):
    comment = "// 😀 </pre><script>alert(1)</script> <b>&amp;\r\n"
    page = show(comment + "7 + vcc k; k(1)", "kfae")
    marked = page.locator("#source mark")
    expect(marked).to_have_text("7 + vcc k; k(1)")
    expect(page.locator("#back")).to_be_disabled()
    assert page.locator("#source").text_content().startswith(comment)
    page.click("#forward")
    expect(marked).to_have_text("7")
    page.keyboard.press("ArrowRight")
    page.keyboard.press("ArrowRight")
    expect(marked).to_have_text("k(1)")
    page.keyboard.press("ArrowLeft")
    expect(marked).to_have_text("vcc k; k(1)")
    page.keyboard.press("End")
    expect(page.locator("[aria-current]")).to_contain_text("8 :: ■")
    page.locator(".states tr").nth(4).click()
    expect(page.locator("#progress")).to_have_text("Step 4 of 8")
    page.locator(".states .abbreviation").first.hover()
    expect(page.locator("#tooltip")).to_contain_text("κ₀ = (+) :: □")


def test_a_reduction_in_a_panel_selects_the_source_and_keeps_its_step(show):
    page = show("7 + vcc k; k(1)", "kfae", in_editor=True)
    page.click("#forward")
    page.click("#save-latex")
    assert page.evaluate("posted") == [
        {"type": "select", "source": "0,0,0,1"},
        {"type": "save", "format": "latex"},
    ]
    page.reload()
    expect(page.locator("#progress")).to_have_text("Step 1 of 8")
