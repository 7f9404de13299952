"""An IDE server that a test may kill and start again: quickly, since it is forked."""

import multiprocessing
import os
import socket
import time

from gramdev.cli.main import main

_FORKS = multiprocessing.get_context("forkserver")
_FORKS.set_forkserver_preload(["gramdev.cli.ide", "gramdev.runtime.native", "playwright.sync_api"])


def _serve(folder, port, log):
    with log.open("w") as output:
        for stream in (1, 2):
            os.dup2(output.fileno(), stream)
    main(["ide", str(folder), "--port", str(port)])


def _free_port():
    with socket.create_server(("127.0.0.1", 0)) as listener:
        return listener.getsockname()[1]


class MortalServer:
    def __init__(self, folder, log):
        self.folder, self.log, self.process = folder, log, None

    def __enter__(self):
        return self

    def __exit__(self, *_):
        self.kill()

    def start(self, port=None):
        self.port = port or _free_port()
        self.url = f"http://localhost:{self.port}/ide"
        self.log.write_text("")
        self.process = _FORKS.Process(target=_serve, args=(self.folder, self.port, self.log))
        self.process.start()
        deadline = time.monotonic() + 120
        while self.url not in self.log.read_text():
            assert self.process.is_alive() and time.monotonic() < deadline, self.log.read_text()
            time.sleep(0.05)

    def kill(self):
        """With SIGKILL."""
        if self.process:
            self.process.kill()
            self.process.join()
            assert "unexpected failure" not in self.log.read_text()
