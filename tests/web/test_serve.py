import asyncio
import json
import mimetypes
import urllib.error
import urllib.request
from concurrent.futures import ThreadPoolExecutor

import pytest

import reliexam
from reliexam.web.app import application

pytestmark = pytest.mark.slow

WORK = "r = p^3 (1 - (1-p)^2)\n  = p^3 (2p - p)^2\n  = p^5"


@pytest.fixture(scope="module")
def site(serving, problems):
    with serving(problems / "car-quiz.yaml", problems / "starter.yaml") as address:
        yield address


def fetch(address, body=None, **headers):
    data = body if body is None or isinstance(body, bytes) else json.dumps(body).encode()
    opener = urllib.request.build_opener(urllib.request.ProxyHandler({}))
    try:
        with opener.open(urllib.request.Request(address, data, headers)) as response:
            return response.status, response.read().decode()
    except urllib.error.HTTPError as error:
        return error.code, error.read().decode()


def test_a_student_types_sees_verdicts_reloads_and_downloads(page, site, problems, tmp_path):
    page.set_viewport_size({"width": 360, "height": 700})
    page.goto(site)
    page.get_by_role("link", name="Coherent systems quiz").press("Enter")
    page.get_by_label("Your working for r", exact=True).focus()
    page.keyboard.type(WORK)
    page.wait_for_selector(".result.follows")
    page.reload()
    page.wait_for_selector(".result.follows")
    assert page.locator(".verdict").all_inner_texts() == ["✓ ok", "✗ first error", "↳ follows"]
    assert page.locator(".result math msup").count() >= 3
    assert "p =" in page.locator(".wrong .message").inner_text()
    assert "line 2" in page.locator(".summary:not(:empty)").inner_text()
    assert page.evaluate("document.documentElement.scrollWidth <= innerWidth")
    with page.expect_download() as download:
        page.get_by_role("button", name="Download").press("Enter")
    download.value.save_as(tmp_path / "work.txt")
    blocks = reliexam.check(tmp_path / "work.txt", problems / "car-quiz.yaml")["blocks"]
    assert [(block["name"], block["verdict"]) for block in blocks if block["attempted"]] == [("r", "wrong")]


def test_the_pad_keeps_what_a_student_types_as_text(page, site):
    page.goto(f"{site}/pad")
    page.get_by_label("Your working").fill(
        "<img src=x onerror=alert(1)> is my answer\n" r"\text{<b>x</b>} = 1" "\n1 + 1 = 2"
    )
    page.wait_for_selector(".result.ok")
    assert "<b>x</b>" in page.locator(".results").inner_text()
    assert page.locator(".results img, .results b").count() == 0


def test_a_student_gets_their_own_variant(site, problems):
    mine = reliexam.solve(problems / "starter.yaml", variant="007").answers["r"]
    assert mine != reliexam.solve(problems / "starter.yaml").answers["r"]
    request = {"spec": "starter", "work": f"# r\nr = {mine:.6f}"}
    verdicts = [
        json.loads(fetch(f"{site}/check", request | {"student": who})[1])["blocks"][0]["verdict"]
        for who in ("007", "")
    ]
    assert verdicts == ["correct", "wrong"]


def test_solutions_reach_the_browser_only_with_reveal(site, serving, problems):
    def seen(address):
        answer = fetch(f"{address}/check", {"spec": "starter", "work": "# mttf\nMTTF = 12", "reveal": True})
        return [fetch(f"{address}/sheet/starter"), answer, fetch(f"{address}/sheet/starter/solutions")]

    assert [(status, "333.3" in text) for status, text in seen(site)] == [
        (200, False),
        (200, False),
        (403, False),
    ]
    with serving(problems / "starter.yaml", "--reveal") as revealing:
        assert ["333.3" in text for _, text in seen(revealing)] == [False, True, True]


@pytest.mark.parametrize(
    ("body", "status"),
    [
        ({"work": "x" * 110_000}, 413),
        (b"not JSON", 400),
        ({"work": 5}, 400),
        ([1], 400),
        ({"work": "1", "spec": "../nothing"}, 404),
        ({"work": "# nothing\n1 = 1", "spec": "starter"}, 422),
    ],
)
def test_a_bad_request_gets_a_reason(site, body, status):
    got, text = fetch(f"{site}/check", body)
    assert got == status
    assert json.loads(text)["error"]


def test_on_loopback_only_local_names_are_served(site):
    assert fetch(site, Host="elsewhere.invalid")[0] == 400


def test_the_script_has_its_type_whatever_the_system_says(monkeypatch):
    mimetypes.init()
    monkeypatch.setitem(mimetypes.types_map, ".js", "text/plain")
    request = {"type": "http", "method": "GET", "path": "/static/check.js", "headers": [(b"host", b"here")]}
    sent = []

    async def send(message):
        sent.append(message)

    site = application({}, [], None, False, ["*"])
    with ThreadPoolExecutor() as thread:  # the browser's event loop may be running in this one
        thread.submit(asyncio.run, site(request, asyncio.Queue().get, send)).result()
    assert dict(sent[0]["headers"])[b"content-type"].startswith(b"text/javascript")
