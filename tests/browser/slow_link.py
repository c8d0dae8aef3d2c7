"""A proxy on loopback that imitates a distant server. Chromium cannot delay a websocket."""

import asyncio
import re
import threading
from contextlib import contextmanager, suppress
from time import monotonic

# Counts each picture whose geometry is new, when the browser draws it.
COUNT_PICTURES = """() => {
    window.drawnAt = [];
    let isNew = false;
    for (const { prototype: calls } of [WebGLRenderingContext, WebGL2RenderingContext]) {
        for (const name of ["bufferData", "bufferSubData"]) {
            const usual = (calls[`usual ${name}`] ??= calls[name]);
            calls[name] = function (...values) { isNew = true; return usual.apply(this, values); };
        }
    }
    const look = () => {
        if (isNew) drawnAt.push(performance.now());
        isNew = false;
        window.looking = requestAnimationFrame(look);
    };
    cancelAnimationFrame(window.looking);
    look();
}"""


class Link:
    """`delay` is that of a round trip, in seconds. Both settings may be changed at any time."""

    def __init__(self, port):
        self.at_hand()
        self.bytes_to_browser = 0
        self._port = port
        self._free_at = {"up": 0, "down": 0}

    def at_hand(self):
        self.delay = 0
        self.bits_a_second = float("inf")

    def like_binder(self):
        self.delay = 0.1
        self.bits_a_second = 20e6

    async def _carry(self, reader, writer, way):
        waiting = asyncio.Queue()

        async def deliver():
            while packet := await waiting.get():
                due, data = packet
                await asyncio.sleep(due - monotonic())
                writer.write(data)
                await writer.drain()

        delivering = asyncio.create_task(deliver())
        with suppress(OSError):
            while data := await reader.read(2**16):
                start = max(self._free_at[way], monotonic())
                self._free_at[way] = start + 8 * len(data) / self.bits_a_second
                self.bytes_to_browser += len(data) * (way == "down")
                waiting.put_nowait((self._free_at[way] + self.delay / 2, data))
        waiting.put_nowait(None)
        with suppress(OSError):
            await delivering
        writer.close()

    async def connect(self, reader, writer):
        with suppress(OSError, asyncio.CancelledError):
            far_reader, far_writer = await asyncio.open_connection("127.0.0.1", self._port)
            up = self._carry(reader, far_writer, "up")
            await asyncio.gather(up, self._carry(far_reader, writer, "down"))


@contextmanager
def through_a_link(address):
    """Give the link, and the address at which the same server is reached through it."""
    port = re.match(r"http://127\.0\.0\.1:(\d+)", address)[1]
    link = Link(int(port))
    loop = asyncio.new_event_loop()
    thread = threading.Thread(target=loop.run_forever, daemon=True)
    thread.start()
    starting = asyncio.start_server(link.connect, "127.0.0.1", 0)
    server = asyncio.run_coroutine_threadsafe(starting, loop).result()

    async def stop():
        server.close()
        others = asyncio.all_tasks() - {asyncio.current_task()}
        for task in others:
            task.cancel()
        await asyncio.gather(*others, return_exceptions=True)

    try:
        yield link, address.replace(port, str(server.sockets[0].getsockname()[1]), 1)
    finally:
        asyncio.run_coroutine_threadsafe(stop(), loop).result()
        loop.call_soon_threadsafe(loop.stop)
        thread.join()
        loop.close()
