"""Ending a worker process whose parent has been killed."""

import multiprocessing
import os
import threading


def end_with_parent() -> None:
    """Call this in the worker. A thread does the watching, since the worker may be busy or wait for ever."""

    def watch() -> None:
        if parent := multiprocessing.parent_process():
            parent.join()
            os._exit(1)

    threading.Thread(target=watch, daemon=True).start()
