"""Starting and stopping the server and its workers."""

import asyncio
import os
import socket
from collections.abc import Sequence
from functools import partial
from pathlib import Path

import uvicorn

from reliexam.batch.sources import find_specs, stems
from reliexam.errors import input_error
from reliexam.files.text import read_text
from reliexam.spec.nodes import Problems
from reliexam.web.app import application
from reliexam.web.tasks import ServedSpec, prepare
from reliexam.web.workers import MOST_WORKERS, Workers

_LOCAL_NAMES = ["127.0.0.1", "localhost"]


def _listen(host: str, port: int) -> socket.socket:
    try:
        return socket.create_server((host, port), family=socket.AF_INET6 if ":" in host else socket.AF_INET)
    except OSError as error:
        message = f"cannot listen here ({error.strerror}); choose another --port or --host"
        raise input_error(f"{host}:{port}", None, message) from None


async def _serve(sheets: dict[str, ServedSpec], host: str, listener: socket.socket, reveal: bool) -> None:
    # One more than the cores, so that a worker is ready when another meets a slow check.
    workers = Workers(
        min((os.cpu_count() or 1) + 1, MOST_WORKERS // 2), partial(prepare, list(sheets.values()))
    )
    try:
        titles = await workers.start()
        # On loopback, other names are refused: a web page could point its own at this machine.
        app = application(sheets, titles, workers, reveal, _LOCAL_NAMES if host in _LOCAL_NAMES else ["*"])
        address = f"[{host}]" if ":" in host else host
        print(f"Serving on http://{address}:{listener.getsockname()[1]}/ (Ctrl-C stops)", flush=True)
        await uvicorn.Server(uvicorn.Config(app, log_level="warning", timeout_graceful_shutdown=2)).serve(
            [listener]
        )
    finally:
        workers.stop()


def run(paths: Sequence[Path], host: str, port: int, reveal: bool, seed: str) -> None:
    problems = Problems()
    names = stems(find_specs(paths, problems))
    problems.raise_any()
    sheets = {name: ServedSpec(name, path, read_text(path), seed) for path, name in names.items()}
    with _listen(host, port) as listener:
        asyncio.run(_serve(sheets, host, listener, reveal))
