"""As much of a phone's browser as the server can notice, and light enough to run thousands beside that server."""

import asyncio
import gzip
import time
from dataclasses import dataclass

NO_ANSWER = (OSError, EOFError)  # A time-out is an OSError too.
PATIENCE = 10  # Seconds, as in tap-store.js.


async def until(moment):
    await asyncio.sleep(moment - time.time())


@dataclass
class Answer:
    status: int
    headers: dict
    body: bytes

    @property
    def text(self):
        return (gzip.decompress(self.body) if self.headers.get("content-encoding") == "gzip" else self.body).decode()


class _ClosedUnansweredError(ConnectionError):
    pass


class Browser:
    """Keeps its connection, and opens another while that one is busy."""

    def __init__(self, port, tls, headers, patience=PATIENCE):
        self.port, self.tls, self.patience, self.idle = port, tls, patience, []
        self.headers = {"Host": f"localhost:{port}", "Accept-Encoding": "gzip"} | headers

    async def ask(self, path, headers=None, body=None):
        headers = self.headers | (headers or {}) | ({} if body is None else {"Content-Length": len(body)})
        lines = [f"{'GET' if body is None else 'POST'} {path} HTTP/1.1", *(f"{n}: {v}" for n, v in headers.items())]
        request = "\r\n".join([*lines, "", ""]).encode() + (body or b"")
        async with asyncio.timeout(self.patience):
            if self.idle:
                try:
                    return await self._exchange(*self.idle.pop(), request)
                except _ClosedUnansweredError:
                    pass  # A browser tries once more when a connection that it had kept turns out to be closed.
            opened = await asyncio.open_connection("127.0.0.1", self.port, ssl=self.tls, server_hostname="localhost")
            return await self._exchange(*opened, request)

    async def _exchange(self, reader, writer, request):
        try:
            try:
                writer.write(request)
                head = await reader.readuntil(b"\r\n\r\n")
            except NO_ANSWER as error:
                raise _ClosedUnansweredError from error
            first, *lines = head.decode("latin-1").split("\r\n")[:-2]
            headers = {name.lower(): value for name, _colon, value in (line.partition(": ") for line in lines)}
            status = int(first.split()[1])
            body = b"" if status in (204, 304) else await _body(reader, headers)
        except BaseException:
            writer.transport.abort()
            raise
        if headers.get("connection") == "close":
            writer.transport.abort()
        else:
            self.idle.append((reader, writer))
        return Answer(status, headers, body)

    def close(self):
        for _reader, writer in self.idle:
            writer.transport.abort()


async def _body(reader, headers):
    if "content-length" in headers:
        return await reader.readexactly(int(headers["content-length"]))
    chunks = []
    while size := int(await reader.readuntil(b"\r\n"), 16):
        chunks.append((await reader.readexactly(size + 2))[:-2])
    await reader.readexactly(2)
    return b"".join(chunks)
