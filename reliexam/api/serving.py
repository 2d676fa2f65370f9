"""`serve`: the checker in a browser."""

from collections.abc import Iterable

from reliexam.api.solving import File, paths_of

LOOPBACK = "127.0.0.1"
PORT = 8000


def serve(
    specs: File | Iterable[File] = (),
    *,
    host: str = LOOPBACK,
    port: int = PORT,
    reveal: bool = False,
    seed: str | int = 0,
) -> None:
    """Serve the page until interrupted; port 0 takes any free one.

    Call it under `if __name__ == "__main__":`, since it starts worker processes.
    """
    from reliexam.web.server import run

    run(paths_of(specs), host, port, reveal, str(seed))
