"""A stand-in for the DSB's REST API on loopback, written from its specification."""

import base64
import json
import threading
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer

from codesets import snapshot
from products.catalogue import CATALOGUE
from products.engine.catalogue import name_in
from products.engine.reference import Reference, Underlier
from products.standards import upi

USER, PASSWORD, TOKEN = "bank", "s3cret-of-the-bank", "t0ken-of-the-bank"
AUTHORIZATION = base64.b64encode(f"{USER}:{PASSWORD}".encode()).decode()


class Dsb(ThreadingHTTPServer):
    """`script` holds replies to give first: a status, a body and headers."""

    def __init__(self, tls=None):
        super().__init__(("127.0.0.1", 0), _Handler)
        if tls:
            self.socket = tls.wrap_socket(self.socket, server_side=True)
        self.url = f"{'https' if tls else 'http'}://127.0.0.1:{self.server_port}/api"
        self.script, self.calls, self.records = [], [], {}
        self.reference = Reference(snapshot.current(), self._swap)
        threading.Thread(target=self.serve_forever, args=(0.01,), daemon=True).start()

    def _swap(self, code):
        for x in self.records.values():
            if x["Identifier"]["UPI"] == code:
                return Underlier(code, name_in(x["Header"]), x["Derived"], False, x["Attributes"])
        return None

    def record(self, request, create=True):
        evaluation = CATALOGUE.evaluate(request, self.reference)
        identifier = {"UPI": upi.generate() if create else "", "Status": "New", "StatusReason": ""}
        record = {
            "TemplateVersion": "1",
            "Header": evaluation.product.header,
            "Identifier": identifier | {"LastUpdateDateTime": "2026-01-27T21:51:10"},
            "Derived": evaluation.derived(),
            "Attributes": evaluation.attributes(),
        }
        keep = self.records.setdefault if create else self.records.get
        return keep(evaluation.identity(), record)


class _Handler(BaseHTTPRequestHandler):
    def do_POST(self):
        request = json.loads(self.rfile.read(int(self.headers["Content-Length"])))["record"]
        self.server.calls.append((self.path, request))
        if self.server.script:
            status, body, headers = self.server.script.pop(0)
        elif (self.headers["Authorization"], self.headers["DSB-Token"]) != (AUTHORIZATION, TOKEN):
            status, body, headers = 401, {"message": "Unauthorized"}, {}
        else:
            record = self.server.record(request, create="create=false" not in self.path)
            status, body, headers = 200, {"record": record}, {}
        text = json.dumps(body | {"responseCode": status}).encode()
        self.send_response(status)
        for name, value in {"Content-Length": len(text), **headers}.items():
            self.send_header(name, value)
        self.end_headers()
        self.wfile.write(text)

    def log_message(self, *arguments):
        pass
