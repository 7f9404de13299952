"""The guards, tried on our own loopback servers."""

import asyncio
import json
import re
import sys
from concurrent.futures import ThreadPoolExecutor
from http.client import HTTPConnection
from urllib.parse import urlencode, urlsplit

from bokeh.util.token import generate_jwt_token
from playwright.sync_api import expect
from tornado.httpclient import HTTPClientError, HTTPRequest
from tornado.websocket import websocket_connect

from tests.browser.samples import FILES
from tests.browser.server import serving
from tests.helpers import ROOT

STRANGE = [
    {"Host": "other.example"},
    {"Host": "other.example", "X-Forwarded-Host": "localhost"},
    {"X-Forwarded-For": "127.0.0.1"},
    {"Origin": "http://other.example"},
]
IMAGE = "<img src=x onerror=alert(1)>"
TAG = "<img>"
HOSTILE = {
    f"{IMAGE}.cascade": f"""\
test "{IMAGE}.conllu"
feature n = (A B)
level one
  NP -> n=<.img.>:det "{IMAGE}"? n=NN:head
relation nsubj -> NP:dep VBD:head
""",
    f"{IMAGE}.conllu": "".join(
        f"{n}\t{word}\t{word}\t{tag}\t{tag}\t_\t{head}\t{label}\t_\t_\n"
        for n, word, tag, head, label in [
            (1, "@a", TAG, 3, "det"),
            (2, IMAGE, "JJ", 3, TAG),
            (3, "=1+1", "NN", 4, "nsubj"),
            (4, "-2+3", "VBD", 0, "root"),
            (5, IMAGE, TAG, 4, TAG),
        ]
    ),
}


def fetch(url, headers, method="GET", body=None, source="127.0.0.1"):
    parts = urlsplit(url)
    connection = HTTPConnection("127.0.0.1", parts.port, source_address=(source, 0))
    connection.request(method, f"{parts.path}?{parts.query}", body, headers)
    with connection.getresponse() as response:
        return response.status, response.read().decode(), response.headers


def joins(url, session, headers):
    """True if a websocket gets as far as the server's greeting."""

    async def connect():
        request = HTTPRequest(f"ws://127.0.0.1:{urlsplit(url).port}/ide/ws", headers=headers)
        token = generate_jwt_token(session, signed=False)
        try:
            socket = await websocket_connect(request, subprotocols=["bokeh", token])
        except HTTPClientError as error:
            assert error.code == 403
            return False
        greeting = await socket.read_message()
        socket.close()
        return json.loads(greeting)["msgtype"] == "ACK"

    with ThreadPoolExecutor() as threads:  # Playwright has this thread's event loop
        return threads.submit(asyncio.run, connect()).result()


def test_panel_serve_turns_strangers_away_from_page_and_websocket(server):
    url = server[0]
    source = "127.0.0.2" if sys.platform == "linux" else "127.0.0.1"
    status, page, _ = fetch(f"{url}?bokeh-session-id=known", {}, source=source)
    assert status == 200 and "bokeh.min.js" in page
    assert joins(url, "known", {})
    for headers in STRANGE:
        for path in ("", "/autoload.js", "/metadata"):
            status, page, _ = fetch(url + path, headers)
            assert status == 403 and "--share" in page
        assert not joins(url, "known", headers)
        assert not joins(url, "new", headers)


def test_gramdev_ide_shares_under_one_name_behind_a_login(tmp_path):
    (folder := tmp_path / "workspace").mkdir()
    (logins := tmp_path / "logins.json").write_text('{"ada": "a long password"}')
    command = [sys.executable, "-m", "gramdev", "ide", folder, "--port=0", "--address=127.0.0.1"]
    with serving([*command, "--share=lab.example", f"--logins={logins}"], tmp_path / "log") as url:
        lab = {"Host": "lab.example"}

        def log_in(password):
            form = urlencode({"username": "ada", "password": password})
            kind = {"Content-Type": "application/x-www-form-urlencoded"}
            headers = fetch(url.replace("/ide", "/login"), lab | kind, "POST", form)[2]
            cookies = (cookie.split(";")[0] for cookie in headers.get_all("Set-Cookie", ()))
            return {"Cookie": "; ".join(cookies)}

        for stranger in (lab, lab | log_in("a guess")):
            assert fetch(url, stranger)[0] == 302
            assert not joins(url, "new", stranger)
        ada = log_in("a long password")
        # The first request that reaches the app is refused by the app, and later ones before it.
        for expected in (200, 403):
            status, page, _ = fetch(url, ada | {"Host": "other.example"})
            assert status == expected and "not local" in page and "<script" not in page
        assert "bokeh.min.js" in fetch(url, lab | ada)[1]
        assert joins(url, "new", lab | ada)


def test_markup_and_formulas_stay_text_in_every_view(open_ide):
    ide = open_ide(HOSTILE)
    page = ide.page

    def shows(locator, text=IMAGE):
        expect(locator).to_contain_text(text)
        expect(page.locator("img")).to_have_count(0)

    shows(page.get_by_label("Open grammar"))
    shows(page.get_by_label("Corpus", exact=True))
    shows(ide.diagram)
    shows(ide.automaton, IMAGE[:20])
    ide.press("ArrowRight")
    shows(ide.narration, TAG)
    assert "<img" not in ide.download("Download SVG")
    ide.row("one", "punt").last.click()
    shows(ide.answer_list, IMAGE[:20])
    ide.tab("Features")
    ide.diagram.locator(".form").nth(1).click()
    shows(page.locator(".pane.features .title"), IMAGE[:20])
    ide.tab("Relations")
    shows(page.get_by_label("Dependencies"))
    shows(page.locator(".rows"), "=1+1")
    assert "nsubj,'=1+1,'-2+3" in ide.download("Download CSV")
    ide.tab("Regression")
    shows(page.locator(".sentences"))
    shows(page.get_by_label("Before, after and gold"))
    ide.tab("Corpus")
    shows(page.locator(".pane.corpus .lines"))
    ide.button("Confusion").click()
    shows(page.locator(".pane.corpus table"), TAG)
    ide.tab("Suggest")
    dialog = page.get_by_role("dialog")
    for button, text in (("History", IMAGE), ("Export…", "parser"), ("Tagger…", "tagger")):
        ide.button(button).click()
        shows(dialog, text)
        ide.press("Escape")
        expect(dialog).to_be_hidden()
    ide.button("Load corpus…").click()
    dialog.get_by_label("Path", exact=True).fill(f"{IMAGE}.conllu")
    shows(dialog)
    ide.answer("Path", f"../{IMAGE}.txt", "Load")
    shows(dialog.get_by_role("alert"))
    shows(dialog.get_by_role("alert"), "--allow")
    ide.press("Escape")
    ide.type_at_end(f'include "{TAG}"')
    shows(page.get_by_label("Problems"), f"{TAG}: no such file")
    page.goto(f"{page.url.partition('?')[0]}?{urlencode({'grammar': IMAGE})}")
    shows(ide.notice)


def test_only_the_manual_enters_the_page_as_html():
    sinks = re.compile("innerHTML|outerHTML|insertAdjacentHTML|setHTML|document.write")
    scripts = (ROOT / "gramdev/ide/static").glob("*.js")
    assert [path.name for path in scripts if sinks.search(path.read_text("utf-8"))] == ["help.js"]


def test_malformed_messages_are_ignored(open_ide, server):
    ide = open_ide(FILES, misbehaves=True)
    expect(ide.row("pps")).to_have_count(1)
    log, text = server[2], ide.text
    messages = [None, 7, "ready", [], {}, {"action": []}, {"action": "absent"}]
    messages += [{"action": "msg", "callback": 1}, {"action": "ready", "more": 1}]
    messages += [{"action": "edit", "text": None, "revision": 1}, {"action": "turn", "by": "1"}]
    messages += [{"action": "stage", "stage": 99}, {"action": "tab", "tab": "absent"}]
    messages += [{"action": "step", "unit": "absent", "forward": True}]
    messages += [{"action": "choose", "kind": "absent", "pattern": -99, "whole": False}]
    ide.page.evaluate(
        """messages => [...Bokeh.documents[0].all_models].filter(c => c.esm).forEach(c =>
            messages.forEach(m => Bokeh.index.find_one(c).model_proxy.send_msg(m)))""",
        messages,
    )
    ide.press("]", "ArrowRight")
    expect(ide.diagram).to_contain_text("she")
    expect(ide.narration).to_contain_text("she")
    expect(ide.automaton.locator("svg")).to_be_visible()
    assert ide.text == text
    assert "ignored a message" in log.read_text()
