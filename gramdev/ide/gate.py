"""Who may use the IDE: this machine under a local name, and others only after `--share`."""

from collections.abc import Collection
from functools import cache
from ipaddress import IPv6Address, ip_address
from typing import Any
from urllib.parse import urlsplit

from bokeh.server.views.auth_request_handler import AuthRequestHandler
from tornado.web import Finish

_PROXY_HEADERS = ("Forwarded", "X-Forwarded-For", "X-Forwarded-Host", "X-Real-Ip", "Via")
_ADVICE = (
    "gramdev reads and writes files, so it serves only the machine that it runs on, as localhost. "
    "Its owner can share it by starting it with --share HOST and a login: see docs/sharing.md."
)


def refusal(request: Any, shared_as: Collection[str]) -> str | None:
    """Why a Tornado request is turned away, if it is."""
    host = _host_name(request.host)
    if host and host in map(_host_name, shared_as):
        return None
    if not _is_loopback(_peer(request)):
        reason = "This request comes from another machine."
    elif any(name in request.headers for name in _PROXY_HEADERS):
        reason = "This request comes through a proxy."
    elif not _is_local(host):
        # Any web page can have its own name resolve to 127.0.0.1.
        reason = "This request is addressed to a name that is not local."
    elif not _is_local(_host_name(request.headers.get("Origin", request.host))):
        reason = "This request comes from a page of another site."
    else:
        return None
    return f"{reason} {_ADVICE}"


@cache
def guard(application_context: object, shared_as: tuple[str, ...]) -> None:
    """Checks each later request for the app, also a websocket that joins an existing session.

    `panel serve` has no hook for that, so this wraps the method that Bokeh's handlers share.
    """
    prepare = AuthRequestHandler.prepare

    async def prepare_guarded(handler: Any) -> None:
        if getattr(handler, "application_context", None) is application_context:
            handler.set_header("Content-Security-Policy", "frame-ancestors 'self'")
            if reason := refusal(handler.request, shared_as):
                handler.set_status(403)
                handler.set_header("Content-Type", "text/plain; charset=utf-8")
                raise Finish(reason)
        await prepare(handler)

    AuthRequestHandler.prepare = prepare_guarded  # type: ignore[method-assign]


def _peer(request: Any) -> str:
    """The socket's own address: with `--use-xheaders`, `remote_ip` is what the peer claims."""
    address = request.connection.context.address
    return str(address[0]) if isinstance(address, tuple) else ""


def _host_name(text: str) -> str:
    """Of a URL, or of `host:port`."""
    try:
        parts = urlsplit(text if "://" in text else f"//{text}")
    except ValueError:
        return ""
    return "" if "@" in parts.netloc else parts.hostname or ""


def _is_local(host: str) -> bool:
    return host == "localhost" or _is_loopback(host)


def _is_loopback(text: str) -> bool:
    try:
        address = ip_address(text)
    except ValueError:
        return False
    mapped = address.ipv4_mapped if isinstance(address, IPv6Address) else None
    return (mapped or address).is_loopback
