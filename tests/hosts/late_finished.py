"""`late_finished.py PORT` relays one TLS 1.3 connection that has early data to that loopback port.

The server gets the early data and EndOfEarlyData together, and the client's Finished later.
"""
import socket
import sys
import threading
import time
from typing import BinaryIO

ENCRYPTED = 23
END_OF_EARLY_DATA_SIZE = 5 + 4 + 1 + 16  # header, message, inner type, tag


def read_record(stream: BinaryIO) -> bytes:
    header = stream.read(5)
    return header + stream.read(int.from_bytes(header[3:], "big"))


def pass_replies(server: socket.socket, client: socket.socket) -> None:
    while data := server.recv(65536):
        client.sendall(data)
    client.shutdown(socket.SHUT_WR)


def relay(client: socket.socket, server: socket.socket) -> None:
    stream, held = client.makefile("rb"), b""
    threading.Thread(target=pass_replies, args=(server, client), daemon=True).start()
    while record := read_record(stream):
        if record[0] != ENCRYPTED:
            server.sendall(record)
            continue
        held += record
        if len(record) == END_OF_EARLY_DATA_SIZE:
            break
    server.sendall(held)
    time.sleep(0.5)
    while record := read_record(stream):
        server.sendall(record)


socket.setdefaulttimeout(30)
with socket.create_server(("127.0.0.1", 0)) as listener:
    print(f"listening on 127.0.0.1:{listener.getsockname()[1]}", flush=True)
    relay(listener.accept()[0], socket.create_connection(("127.0.0.1", int(sys.argv[1]))))
