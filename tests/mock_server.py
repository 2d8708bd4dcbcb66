"""Stands in for Overpass and Nominatim, on loopback."""

import json
import threading
from contextlib import contextmanager
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from urllib.parse import unquote_plus


class Handler(BaseHTTPRequestHandler):
    def do_GET(self):
        server = self.server
        query = unquote_plus(self.rfile.read(int(self.headers["Content-Length"] or 0)).decode())
        server.requests.append((self.path, self.headers["User-Agent"], query))
        kind = "search" if "search" in self.path else "map" if "highway" in query else "decoration"
        status, body = server.answers[kind]
        if status is None:  # hangs up at last, without an answer
            server.closing.wait()
            return
        content = body if isinstance(body, bytes) else json.dumps(body).encode()
        self.send_response(status)
        self.send_header("Content-Length", str(len(content)))
        self.end_headers()
        self.wfile.write(content)

    def do_POST(self):
        self.do_GET()

    def log_message(self, *_):
        pass


@contextmanager
def mock_server():
    with ThreadingHTTPServer(("127.0.0.1", 0), Handler) as server:
        server.answers, server.requests, server.closing = {}, [], threading.Event()
        server.answers["decoration"] = (200, {"elements": []})
        server.url = f"http://127.0.0.1:{server.server_port}"
        threading.Thread(target=server.serve_forever, args=[0.02], daemon=True).start()
        try:
            yield server
        finally:
            server.closing.set()
            server.shutdown()
