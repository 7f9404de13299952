"""Who is served. Requests from other machines are mocks."""

from types import SimpleNamespace

import pytest
from tornado.httputil import HTTPHeaders, HTTPServerRequest, RequestStartLine

from gramdev.errors import GramdevError
from gramdev.ide.gate import refusal
from gramdev.ide.options import read_options

ELSEWHERE = "192.0.2.7"


def request(peer="127.0.0.1", host="localhost:5006", **headers):
    """`remote_ip` is what `--use-xheaders` would make of a forged header."""
    context = SimpleNamespace(address=(peer, 40000), remote_ip="127.0.0.1", protocol="http")
    named = {name.replace("_", "-"): value for name, value in headers.items()}
    return HTTPServerRequest(
        start_line=RequestStartLine("GET", "/ide", "HTTP/1.1"),
        headers=HTTPHeaders({"Host": host, **named}),
        connection=SimpleNamespace(context=context),
    )


@pytest.mark.parametrize("peer", ["127.0.0.1", "127.8.9.1", "::1", "::ffff:127.0.0.1"])
@pytest.mark.parametrize("host", ["localhost", "LOCALHOST:80", "127.0.0.2:5006", "[::1]:5006"])
def test_this_machine_is_served(peer, host):
    assert refusal(request(peer, host, origin=f"http://{host}"), ()) is None


@pytest.mark.parametrize(
    ("parts", "reason"),
    [
        ({"peer": ELSEWHERE}, "another machine"),
        ({"peer": f"::ffff:{ELSEWHERE}"}, "another machine"),
        ({"peer": ELSEWHERE, "x_real_ip": "127.0.0.1"}, "another machine"),
        ({"peer": ELSEWHERE, "x_forwarded_for": "127.0.0.1"}, "another machine"),
        ({"x_forwarded_for": "127.0.0.1"}, "proxy"),
        ({"forwarded": f"for={ELSEWHERE}"}, "proxy"),
        ({"host": "other.example"}, "not local"),
        ({"host": "localhost.other.example"}, "not local"),
        ({"host": "127.0.0.1.other.example:5006"}, "not local"),
        ({"host": "0.0.0.0:5006"}, "not local"),
        ({"origin": "http://other.example"}, "another site"),
        ({"origin": "null"}, "another site"),
    ],
)
def test_others_are_told_why_not(parts, reason):
    for shared_as in ((), ("lab.example",)):
        assert reason in refusal(request(**parts), shared_as)
        assert "--share" in refusal(request(**parts), shared_as)


def test_sharing_opens_one_name():
    shared = request(ELSEWHERE, "Lab.example:5006", x_forwarded_for=ELSEWHERE)
    assert refusal(shared, ("lab.example",)) is None
    assert refusal(shared, ()) is not None


def test_options_after_args_never_end_the_server(tmp_path):
    options = read_options([str(tmp_path), f"--allow={tmp_path}", "--share", "lab"])
    assert (options.folder, options.allow, options.share) == (tmp_path, [tmp_path], ["lab"])
    for wrong, words in ((["--alow", "x"], "--alow"), (["--allow=absent"], "no such folder")):
        with pytest.raises(GramdevError, match=words):
            read_options(wrong)


def test_gramdev_ide_shares_only_behind_a_login(cli, write):
    write("grammars/logins.json", '{"ada": "a long password"}')
    write("empty.json", '{"ada": ""}')
    for more, words in (
        ([], "anyone could read"),
        (["--logins", "empty.json"], "no names and passwords"),
        (["--logins", "grammars/logins.json"], "every visitor could read"),
    ):
        status, _, errors = cli("ide", "grammars", "--share", "lab", "--address=127.0.0.1", *more)
        assert status == 2 and words in errors
