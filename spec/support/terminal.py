"""terminal.py COLUMNS COMMAND [AWAITED TYPED]...

Runs a shell command on a pseudo-terminal. Waits for each AWAITED pattern in turn, and types the
text after it. Prints all that the terminal got, and exits as the command did.
"""
import fcntl
import os
import pty
import re
import signal
import struct
import sys
import termios

PATIENCE_SECONDS = 120  # only so that a fault cannot hang the specs


def read(terminal):
    """Returns the next output, or nothing once the command has ended."""
    try:
        return os.read(terminal, 4096)
    except OSError:
        return b""


def start(columns, command):
    child, terminal = pty.fork()
    if child == 0:
        fcntl.ioctl(0, termios.TIOCSWINSZ, struct.pack("4H", 24, columns, 0, 0))
        signal.signal(signal.SIGINT, signal.SIG_DFL)  # a background job inherits "ignore"
        os.execvpe("sh", ["sh", "-c", command], dict(os.environ, TERM="dumb"))
    return child, terminal


def main(columns, command, *steps):
    child, terminal = start(int(columns), command)
    steps, unmatched = [os.fsencode(step) for step in steps], b""
    signal.signal(signal.SIGALRM, lambda *_: os.killpg(child, signal.SIGKILL))
    signal.alarm(PATIENCE_SECONDS)
    while output := read(terminal):
        sys.stdout.buffer.write(output)
        unmatched += output
        while steps and (match := re.search(steps[0], unmatched, re.DOTALL)):
            os.write(terminal, steps[1])
            steps, unmatched = steps[2:], unmatched[match.end():]
    status = os.waitpid(child, 0)[1]
    return f"\nnever saw {steps[0]}" if steps else os.waitstatus_to_exitcode(status)


sys.exit(main(*sys.argv[1:]))
