"""Tying a worker process to its parent, even one that is killed."""

import multiprocessing
import os
import signal
import threading


def end_with_parent() -> None:
    """Call this in the worker. A thread does the watching, since the worker may be busy or wait for ever."""
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # Ctrl-C is for the parent, which stops its workers

    def watch() -> None:
        if parent := multiprocessing.parent_process():
            parent.join()
            os._exit(1)

    threading.Thread(target=watch, daemon=True).start()
