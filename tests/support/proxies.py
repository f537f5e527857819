"""Proxies on loopback. Whatever host is asked for, they lead to one port on loopback."""

import select
import socket
import socketserver
import threading
from contextlib import suppress


class Proxy(socketserver.ThreadingTCPServer):
    """`asked` lists the hosts that clients wanted. A `refusal` is sent in place of consent."""

    daemon_threads = True

    def __init__(self, scheme, target_port, tls=None):
        super().__init__(("127.0.0.1", 0), _Socks if scheme.startswith("socks") else _Connect)
        if scheme == "https":
            self.socket = tls.wrap_socket(self.socket, server_side=True)
        self.address = f"127.0.0.1:{self.server_address[1]}"
        self.target_port, self.asked, self.heard, self.refusal = target_port, [], b"", b""
        threading.Thread(target=self.serve_forever, args=(0.01,), daemon=True).start()

    def __exit__(self, *exception):
        self.shutdown()
        self.server_close()


class _Tunnel(socketserver.StreamRequestHandler):
    def tunnel(self, host, consent):
        self.server.asked.append(host)
        self.wfile.write(self.server.refusal or consent)
        if self.server.refusal:
            return
        target = socket.create_connection(("127.0.0.1", self.server.target_port))
        other = {target: self.request, self.request: target}
        with target, suppress(OSError):
            while block := (ready := select.select(list(other), [], [])[0][0]).recv(1 << 16):
                self.server.heard += block
                other[ready].sendall(block)


class _Connect(_Tunnel):
    def handle(self):
        head = b""
        while (line := self.rfile.readline()).strip():
            head += line
        self.server.heard += head
        if head.startswith(b"CONNECT "):
            self.tunnel(head.split()[1].decode().rpartition(":")[0], b"HTTP/1.1 200 OK\r\n\r\n")


class _Socks(_Tunnel):
    def handle(self):
        self.rfile.read(3)  # the version, and one way to sign in
        self.wfile.write(b"\5\0")
        if start := self.rfile.read(5):
            host = self.rfile.read(start[4] + 2)[:-2].decode()
            self.tunnel(host, b"\5\0\0\1" + bytes(6))
