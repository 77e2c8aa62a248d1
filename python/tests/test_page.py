"""The page at `/`, in Chromium."""

import json
import shutil

import pytest
from playwright.sync_api import expect, sync_playwright

ARTICLE = "Örr, K. (1999). Deep moats. Journal of Earthworks, 4(2), 31–49."
QUIET = [
    "--disable-background-networking",
    "--disable-quic",
    "--disable-component-update",
    "--disable-sync",
]


@pytest.fixture(scope="module")
def browser():
    chromium = shutil.which("chromium")
    assert chromium, "these tests need chromium on the PATH"
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=chromium, args=QUIET)


@pytest.fixture
def page(browser, server):
    with browser.new_context(permissions=["clipboard-read", "clipboard-write"]) as context:
        page = context.new_page()
        faults = []

        def check_is_local(request):
            if server not in request.url:
                faults.append(request.url)

        page.on("pageerror", faults.append)
        page.on("request", check_is_local)
        page.goto(server)
        yield page
        assert faults == []


def paste(page, *texts):
    page.get_by_label("Paste a list").fill("\n".join(texts))
    page.get_by_role("button", name="Parse", exact=True).click()
    expect(page.locator(".card")).to_have_count(len(texts))


def word(page, name):
    return page.get_by_role("option", name=name, exact=True)


def download(page, button):
    with page.expect_download() as event:
        page.locator(button).click()
    return event.value.path()


def test_doubtful_references_come_first_and_show_who_said_what(page):
    paste(page, f"[1] {ARTICLE}", "[2] moats 12 Kent ditch survey 7 notes, box B")
    expect(page.locator(".card").first).to_contain_text("Doubtful")
    expect(page.locator(".card h3")).to_have_text(["Reference 2", "Reference 1"])
    page.get_by_text("Fields and parsers").last.click()
    expect(page.get_by_role("row", name="title Deep moats")).to_contain_text("the same: crf")


def test_a_correction_by_mouse_survives_a_reload_and_trains_a_model(page, command, tmp_path):
    paste(page, ARTICLE)
    word(page, "Journal, source").click()
    word(page, "Earthworks, source").click()
    page.get_by_role("button", name="series").click()
    expect(word(page, "of, series")).to_be_visible()
    page.reload()
    expect(word(page, "of, series")).to_be_visible()
    page.get_by_label("Format").select_option("csl")
    assert (
        json.loads(download(page, "#download").read_text())[0]["collection-title"]
        == "Journal of Earthworks"
    )
    labels = shutil.copy(download(page, "#training"), tmp_path / "corrections.labels.jsonl")
    command("train", labels, "-o", tmp_path / "own.model")
    assert (tmp_path / "own.model").exists()


def test_a_rare_field_and_a_type_are_chosen_and_kept(page):
    paste(page, ARTICLE)
    page.get_by_label("Type of reference 1").select_option("legal_case")
    expect(page.locator(".card")).to_contain_text("Checked by you")
    word(page, "Earthworks, source").click()
    court = page.get_by_role("button", name="court or office")
    expect(court).to_be_hidden()
    page.get_by_text("More fields").click()
    court.click()
    expect(word(page, "Earthworks, court or office")).to_be_visible()
    page.reload()
    expect(page.get_by_label("Type of reference 1")).to_have_value("legal_case")
    assert json.loads(download(page, "#training").read_text())["type"] == "legal_case"


def test_a_stored_correction_without_a_type_opens(page):
    spans = [{"field": "title", "start": 0, "end": 5}]
    stored = {
        "parsrec.1.references": json.dumps([{"text": "Moats"}]),
        "parsrec.1.corrections": json.dumps([{"version": 1, "text": "Moats", "spans": spans}]),
    }
    page.evaluate("(stored) => Object.assign(localStorage, stored)", stored)
    page.reload()
    expect(word(page, "Moats, title")).to_be_visible()
    expect(page.locator(".card")).to_contain_text("Checked by you")


def test_a_correction_by_keyboard_is_in_what_is_copied(page):
    paste(page, ARTICLE)
    word(page, "Örr, author").focus()
    for key in [*["ArrowRight"] * 3, *["Shift+ArrowRight"] * 2, "Enter", "Tab", "Enter"]:
        page.keyboard.press(key)
    expect(word(page, "Journal, title")).to_be_focused()
    page.locator("#copy").click()
    expect(page.get_by_role("status")).to_have_text("Copied.")
    assert "Deep moats. Journal" in page.evaluate("navigator.clipboard.readText()").replace("{", "")


def test_every_format_downloads(page):
    paste(page, ARTICLE)
    for index in range(page.locator("#format option").count()):
        page.get_by_label("Format").select_option(index=index)
        assert "Earthworks" in download(page, "#download").read_text()
        # Chromium drops the eleventh download of a quick burst.
        page.wait_for_timeout(150)


def test_a_pdf_fits_a_phone(page, examples):
    page.set_viewport_size({"width": 360, "height": 700})
    page.get_by_label("or open a file").set_input_files(examples / "paper.pdf")
    page.get_by_text("Fields and parsers").first.click()
    expect(page.locator(".card h3").first).to_contain_text("page")
    assert page.evaluate("document.documentElement.scrollWidth") <= 360


def test_a_reference_is_never_markup(page):
    paste(page, "Orr, K. (1999). <img src=x onerror=alert(1)> <b>Moats</b>. Leeds: Fell Press.")
    page.get_by_text("Fields and parsers").click()
    expect(page.locator(".words")).to_contain_text("<img src=x onerror=alert(1)>")
    expect(page.locator(".card img, .card b")).to_have_count(0)


def test_a_bad_file_is_explained(page):
    page.get_by_label("or open a file").set_input_files(
        {"name": "a.pdf", "mimeType": "application/pdf", "buffer": b"%PDF-1.4"}
    )
    expect(page.get_by_role("status")).to_contain_text("truncated")
