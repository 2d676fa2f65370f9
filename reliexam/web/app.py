"""The routes of `serve`."""

import json
import sys
from collections.abc import Mapping
from dataclasses import dataclass, replace
from functools import partial
from pathlib import Path
from typing import Any

from starlette.applications import Starlette
from starlette.exceptions import HTTPException
from starlette.middleware import Middleware
from starlette.middleware.trustedhost import TrustedHostMiddleware
from starlette.requests import ClientDisconnect, Request
from starlette.responses import FileResponse, HTMLResponse, JSONResponse, PlainTextResponse, Response
from starlette.routing import Route

from reliexam.errors import InputError
from reliexam.render.templating import fill
from reliexam.web import tasks
from reliexam.web.tasks import ServedSpec
from reliexam.web.workers import Busy, Stopped, Task, Workers

LARGEST_REQUEST = 100_000  # bytes
LONGEST_ID = 120
SECONDS_FOR_A_TASK = 30

_POLICY = (
    "default-src 'none'; style-src 'unsafe-inline'; img-src data:; connect-src 'self'; form-action 'self';"
    " base-uri 'none'"
)


def _html(text: str, scripts: str = "'self'") -> Response:
    policy = {
        "Content-Security-Policy": f"{_POLICY}; script-src {scripts}",
        "X-Content-Type-Options": "nosniff",
    }
    return HTMLResponse(text, headers=policy)


async def _script(request: Request) -> Response:
    """The type is stated, since Windows' registry often has `text/plain` for .js, which browsers refuse."""
    return FileResponse(Path(__file__).with_name("static") / "check.js", media_type="text/javascript")


async def _json_body(request: Request) -> dict[str, Any]:
    body = b""
    try:
        async for chunk in request.stream():
            if len(body := body + chunk) > LARGEST_REQUEST:
                raise HTTPException(
                    413, f"This is too much work for one check: the limit is {LARGEST_REQUEST // 1000} kB."
                )
        data = json.loads(body)
        data["work"].encode("utf-8")
    except (ValueError, RecursionError, KeyError, TypeError, AttributeError, ClientDisconnect):
        raise HTTPException(
            400, 'Send JSON of the form {"work": "...", "spec": "...", "student": "..."}.'
        ) from None
    return data


async def _refusal(request: Request, error: Exception) -> Response:
    assert isinstance(error, HTTPException)
    if request.method == "POST":
        return JSONResponse({"error": error.detail}, error.status_code)
    return PlainTextResponse(error.detail, error.status_code, {"X-Content-Type-Options": "nosniff"})


@dataclass
class _Site:
    sheets: Mapping[str, ServedSpec]
    titles: list[str]
    workers: Workers
    reveal: bool

    def sheet(self, name: Any, student: Any) -> ServedSpec:
        if not isinstance(name, str) or name not in self.sheets:
            raise HTTPException(404, "There is no such problem sheet here.")
        if not isinstance(student, str) or len(student) > LONGEST_ID or not student.isprintable():
            raise HTTPException(400, "That is not a student's id.")
        return replace(self.sheets[name], student=student.strip())

    async def run(self, task: Task) -> Any:
        try:
            return await self.workers.run(task, SECONDS_FOR_A_TASK)
        except Busy:
            raise HTTPException(503, "The server is busy; try again in a moment.") from None
        except (Stopped, InputError) as error:
            if isinstance(error, InputError) and all(problem.file == "work" for problem in error.problems):
                raise HTTPException(
                    422, " ".join(f"Line {p.line}: {p.message}" for p in error.problems)
                ) from None
            print(error, file=sys.stderr)  # it may quote a solution, so it is for the instructor alone
            raise HTTPException(
                422, "This could not be finished. Try a shorter piece, or tell your instructor."
            ) from None

    async def home(self, request: Request) -> Response:
        if len(self.sheets) > 1:
            return _html(
                fill("html", "index.html", None, sheets=list(zip(self.sheets, self.titles, strict=True)))
            )
        request.path_params["name"] = next(iter(self.sheets), None)
        return await (self.questions if self.sheets else self.pad)(request)

    async def pad(self, request: Request) -> Response:
        return _html(await self.run(partial(tasks.page, None, self.reveal)))

    def requested(self, request: Request) -> ServedSpec:
        return self.sheet(request.path_params["name"], request.query_params.get("student", ""))

    async def questions(self, request: Request) -> Response:
        return _html(await self.run(partial(tasks.page, self.requested(request), self.reveal)))

    async def solutions(self, request: Request) -> Response:
        if not self.reveal:
            raise HTTPException(403, "The solutions are not shown on this server.")
        return _html(await self.run(partial(tasks.solutions, self.requested(request))), "'unsafe-inline'")

    async def check(self, request: Request) -> Response:
        data = await _json_body(request)
        sheet = self.sheet(data["spec"], data.get("student", "")) if data.get("spec") else None
        return JSONResponse(await self.run(partial(tasks.check, sheet, data["work"], self.reveal)))


def application(
    sheets: Mapping[str, ServedSpec], titles: list[str], workers: Workers, reveal: bool, hosts: list[str]
) -> Starlette:
    site = _Site(sheets, titles, workers, reveal)
    routes = [
        Route("/", site.home),
        Route("/pad", site.pad),
        Route("/sheet/{name}", site.questions),
        Route("/sheet/{name}/solutions", site.solutions),
        Route("/check", site.check, methods=["POST"]),
        Route("/static/check.js", _script),
    ]
    middleware = [Middleware(TrustedHostMiddleware, allowed_hosts=hosts)]
    return Starlette(routes=routes, middleware=middleware, exception_handlers={HTTPException: _refusal})
