import pytest

import reliexam

pytestmark = pytest.mark.slow

FITS = "document.documentElement.scrollWidth <= innerWidth"


@pytest.fixture
def sheet(page, problems, tmp_path):
    (path,) = reliexam.build(problems / "steam-plant-test.yaml", tmp_path, format="html")
    requested = []
    page.on("request", lambda request: requested.append(request.url))
    page.goto(path.as_uri())
    assert requested == [path.as_uri()]
    return page


def test_the_sheet_is_mathml_and_described_figures_that_fit_a_phone(sheet):
    assert sheet.locator("math mfrac").count() > 10
    descriptions = sheet.locator("figure > svg[role=img] > title").all_text_contents()
    assert len(descriptions) == sheet.locator("figure").count() >= 3
    assert all(len(description) > 10 for description in descriptions)
    sheet.set_viewport_size({"width": 360, "height": 700})
    assert sheet.evaluate(FITS)


def test_working_is_revealed_by_keyboard_one_step_at_a_time_and_prints_whole(sheet):
    shown = sheet.locator(".working .step:visible")
    everything = shown.count()
    sheet.get_by_role("button", name="Reveal step by step").press("Enter")
    assert shown.count() == 0
    sheet.get_by_role("button", name="Next step").first.press("Enter")
    sheet.keyboard.press("Enter")
    assert shown.count() == 2
    sheet.emulate_media(media="print")
    assert shown.count() == everything
    assert sheet.locator("button:visible").count() == 0


def test_an_authors_text_stays_text(page, write, tmp_path):
    text = "<script>document.title=1</script> Pump_A & B: R ≥ 95% #1, costs $5 or $10, Надёжность"
    spec = write("q.yaml", f"title: '{text}'\nquestions:\n- text: '{text}'\n  answer: $\\text{{<b>x</b>}}$")
    page.goto(reliexam.build(spec, tmp_path, format="html")[0].as_uri())
    assert page.title() == page.locator(".statement").inner_text() == text
    assert page.locator("b").count() == 0
