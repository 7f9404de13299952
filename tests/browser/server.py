"""Runs an IDE server on a free loopback port for as long as a test needs it."""

import os
import re
import signal
import subprocess
import time
from contextlib import contextmanager


@contextmanager
def serving(command, log, **options):
    with log.open("w") as output:
        process = subprocess.Popen(
            command, stdout=output, stderr=output, start_new_session=True, **options
        )
    try:
        deadline = time.monotonic() + 120
        while not (found := re.search(r"http://\S+/ide", log.read_text())):
            assert process.poll() is None and time.monotonic() < deadline, log.read_text()
            time.sleep(0.1)
        yield found[0]
    finally:
        if process.poll() is None:
            os.killpg(process.pid, signal.SIGTERM)
        process.wait()
