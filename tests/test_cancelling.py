from queue import Queue
from threading import Event

from gramdev.cancelling import checkpoint
from gramdev.ide.state.loop import Latest, Loop


def endless(started):
    started.set()
    while True:
        try:
            checkpoint()
        except Exception:
            continue


def started_endless_job():
    calls, started, results = Queue(), Event(), []
    loop = Loop(calls.put)
    latest = Latest(loop)
    latest.run(lambda: endless(started), results.append)
    assert started.wait(30)

    def settle():
        while latest.busy:
            calls.get(timeout=30)()
        return results, loop.notice

    return loop, latest, results, settle


def test_a_newer_job_ends_the_older_one():
    _, latest, results, settle = started_endless_job()
    latest.run(lambda: "skipped", results.append)
    latest.run(lambda: checkpoint() or "newest", results.append)
    checkpoint()
    assert settle() == (["newest"], None)


def test_closing_the_tab_ends_its_work():
    loop, _, _, settle = started_endless_job()
    loop.closed = True
    assert settle() == ([], None)
