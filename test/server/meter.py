"""A relay on the loopback interface that counts the bytes a server sends."""

import contextlib
import select
import socket
import socketserver
import threading


class _Relay(socketserver.BaseRequestHandler):
    def handle(self):
        client = self.request
        with contextlib.suppress(ConnectionError), socket.create_connection(
                ("127.0.0.1", self.server.target_port)) as target:
            while True:
                source = select.select([client, target], [], [])[0][0]
                if not (data := source.recv(1 << 16)):
                    return
                if source is target:
                    self.server.sent += len(data)
                (client if source is target else target).sendall(data)


class Meter(socketserver.ThreadingTCPServer):
    daemon_threads = True

    def __init__(self, target_port):
        super().__init__(("127.0.0.1", 0), _Relay)
        self.target_port, self.port, self.sent = target_port, self.server_address[1], 0
        threading.Thread(target=self.serve_forever, daemon=True).start()

    def __exit__(self, *exception):
        self.shutdown()
        self.server_close()
