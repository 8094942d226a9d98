#!/usr/bin/env python3
"""Stands between texact and a worker, as a link with troubles does."""

import argparse
import os
import queue
import signal
import subprocess
import threading
import time

parser = argparse.ArgumentParser(description=__doc__)
parser.add_argument('--delay', type=float, default=0, help='seconds each way')
parser.add_argument('--after', type=int, help='the number of answers that get through before the trouble')
parser.add_argument('--trouble', choices=['drop', 'stall', 'garble'], default='drop')
parser.add_argument('--hold', type=int, default=0, help='give no answer until so many cases have been sent')
parser.add_argument('command', nargs='+')
options = parser.parse_args()
worker = subprocess.Popen(options.command, stdin=subprocess.PIPE, stdout=subprocess.PIPE, bufsize=0)
enough_sent = threading.Event()


def delayed(source):
    """The pieces that arrive on a descriptor, each once its delay has passed."""
    pieces = queue.Queue()

    def receive():
        try:
            while piece := os.read(source, 1 << 16):
                pieces.put((time.monotonic() + options.delay, piece))
        except ConnectionError:
            pass
        pieces.put(None)

    threading.Thread(target=receive, daemon=True).start()
    for due, piece in iter(pieces.get, None):
        time.sleep(max(0, due - time.monotonic()))
        yield piece


def send(target, piece):
    while piece:
        written = os.write(target, piece)
        piece = piece[written:]


def carry_requests():
    cases = 0
    for piece in delayed(0):
        cases += piece.count(b'CASE')
        if cases >= options.hold:
            enough_sent.set()
        send(worker.stdin.fileno(), piece)
    worker.stdin.close()


threading.Thread(target=carry_requests, daemon=True).start()
answers = 0
for reply in delayed(worker.stdout.fileno()):
    answers += reply.count(b'DONE')
    if answers:
        enough_sent.wait()
    if options.after is not None and answers > options.after:
        if options.trouble == 'drop':
            os.kill(os.getpid(), signal.SIGKILL)
        if options.trouble == 'stall':
            continue
        reply = reply.replace(b'DONE', b'oops')
    send(1, reply)
