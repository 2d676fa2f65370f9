import asyncio
import time
from functools import partial

import pytest

from reliexam.web.workers import Stopped, Workers

pytestmark = pytest.mark.slow


def test_a_bad_spec_stops_the_server_from_starting(cli, write):
    done = cli("serve", write("q.yaml", "questions: [{find: {x: nothing}}]"), "--port", 0)
    assert done.exit_code == 2
    assert "q.yaml:1:" in done.stderr


def test_a_slow_task_holds_up_no_one_and_is_stopped():
    async def scenario():
        workers = Workers(1, int)
        try:
            await workers.start()
            endless = asyncio.ensure_future(workers.run(partial(time.sleep, 600), 600))
            await asyncio.sleep(0.1)
            assert await workers.run(partial(pow, 2, 5), 60) == 32
            assert not endless.done()
            with pytest.raises(Stopped):
                await workers.run(partial(time.sleep, 600), 0.1)
            assert await workers.run(partial(pow, 2, 6), 60) == 64
            endless.cancel()
        finally:
            workers.stop()

    asyncio.run(scenario())
