"""Lends out browser tabs. A used one opens the IDE in half the time, since its caches are warm."""

from collections import defaultdict
from contextlib import contextmanager
from urllib.parse import urljoin

# A tab is not lent again once a test has called one of these on it or on its context.
LASTING = """add_cookies add_init_script close emulate_media expose_binding expose_function
    grant_permissions new_cdp_session new_page on once route route_web_socket set_default_timeout
    set_extra_http_headers set_offline""".split()  # noqa: SIM905
ANY_STATIC_FILE = "/static/extensions/panel/css/loading.css"
FORGET = """async () => {
    localStorage.clear(); sessionStorage.clear(); window.name = "";
    for (const { name } of await indexedDB.databases()) indexedDB.deleteDatabase(name);
}"""
_idle = defaultdict(list)


class Tab:
    def __init__(self, browser):
        self.page = page = browser.new_context().new_page()
        self.complaints, self.is_changed = [], False
        page.on("pageerror", lambda error: self.complaints.append(str(error)))
        page.on("console", self._on_console)
        page.on("request", self._on_request)
        for owner in (page, page.context):
            for name in filter(lambda name: hasattr(owner, name), LASTING):
                setattr(owner, name, self._noting_change(getattr(owner, name)))

    def _on_console(self, message):
        if message.type == "error" and not self.page.url.endswith(ANY_STATIC_FILE):
            self.complaints.append(message.text)

    def _on_request(self, request):
        scheme, _, rest = request.url.partition("://")
        if scheme in ("http", "https") and rest.split(":")[0] not in ("localhost", "127.0.0.1"):
            self.complaints.append(f"outside request: {request.url}")

    def _noting_change(self, method):
        def call(*arguments, **options):
            self.is_changed = True
            return method(*arguments, **options)

        return call


@contextmanager
def borrowed_tab(browser, url, reuse):
    """`reuse` is for a server that outlives the visit: the tab's storage is cleared through it."""
    tab = _idle[browser].pop() if reuse and _idle[browser] else Tab(browser)
    tab.complaints = []
    try:
        yield tab
    finally:
        if reuse and not tab.is_changed and tab.page.url.startswith(url):
            tab.page.goto(urljoin(url, ANY_STATIC_FILE))
            tab.page.evaluate(FORGET)
            _idle[browser].append(tab)
        else:
            tab.page.context.close()
