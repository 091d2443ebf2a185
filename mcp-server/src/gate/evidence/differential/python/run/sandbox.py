"""Stops code before it touches the world, and when it takes too long.

This guards against accidents. Native code that makes its own system calls is beyond it.
"""

from __future__ import annotations

import importlib
import os
import signal
import sys
from traceback import walk_stack
from typing import Any, Callable, NoReturn

WRITING = os.O_WRONLY | os.O_RDWR | os.O_APPEND | os.O_CREAT | os.O_TRUNC
EFFECTS = FILE, PROCESS, NETWORK, EXIT = (
    "write a file",
    "start or signal a process",
    "use the network",
    "end the process",
)
SLOW, ENDLESS = "take too much time or memory", "not finish"
MEMORY = 512 << 20
CPU_SECONDS, CPU_SECONDS_IN_NATIVE_CODE, WAITING_SECONDS = 0.5, 4, 10


def events(effect: str, module: str, names: str) -> dict[str, str]:
    return {f"{module}.{name}": effect for name in names.split()}


AUDITED = {
    **events(FILE, "os", "chdir chflags chmod chown link mkdir remove removexattr rename rmdir setxattr"),
    **events(FILE, "os", "symlink truncate utime lockf"),
    **events(FILE, "fcntl", "flock lockf ioctl"),
    **events(FILE, "syslog", "syslog"),
    **events(FILE, "winreg", "CreateKey DeleteKey DeleteValue SetValue"),
    **events(PROCESS, "os", "exec fork forkpty kill killpg posix_spawn spawn startfile system"),
    **events(PROCESS, "subprocess", "Popen"),
    **events(PROCESS, "_winapi", "CreateProcess"),
    **events(PROCESS, "signal", "pthread_kill"),
    **events(PROCESS, "webbrowser", "open"),
    **events(NETWORK, "socket", "bind connect sendmsg sendto sethostname"),
    **events(NETWORK, "socket", "getaddrinfo gethostbyaddr gethostbyname getnameinfo"),
}
UNAUDITED = {
    **events(FILE, "os", "mkfifo mknod write writev pwrite dup2 closerange"),
    **events(EXIT, "os", "_exit abort"),
    **events(PROCESS, "_posixsubprocess", "fork_exec"),
    **events(PROCESS, "signal", "raise_signal alarm"),
    **events(NETWORK, "socket", "socket.listen"),
}


class Stop(BaseException):
    """Catching it does not help: the reason stays, and each later step and effect raises it again."""


class State:
    stopped: str | None = None
    importing = False
    steps_left = 0
    stopped_in: list[tuple[str, int]] = []


def stop(reason: str) -> NoReturn:
    if not State.stopped and reason in EFFECTS:
        State.stopped_in = [(frame.f_code.co_filename, line) for frame, line in walk_stack(sys._getframe())]
    State.stopped = State.stopped or reason
    State.steps_left = 0
    raise Stop(reason)


def refuse(effect: str) -> NoReturn:
    # Libraries try such things as they load, and cope with a refusal.
    if State.importing:
        raise PermissionError(f"it would {effect}")
    stop(effect)


def audit(event: str, arguments: tuple) -> None:
    if event in AUDITED:
        refuse(AUDITED[event])
    elif event == "open" and isinstance(arguments[0], int) and not (arguments[2] & WRITING or State.importing):
        stop("read from a descriptor that is not its own")
    elif event == "open" and (isinstance(arguments[0], int) or arguments[2] & WRITING):
        if arguments[0] != os.devnull:
            refuse(FILE)
    elif event == "sqlite3.connect" and arguments[0] != ":memory:":
        refuse(FILE)


def refusing(effect: str) -> Callable[..., NoReturn]:
    return lambda *_, **__: refuse(effect)


def limit_resources() -> None:
    try:
        import resource

        resource.setrlimit(resource.RLIMIT_CORE, (0, 0))
        resource.setrlimit(resource.RLIMIT_FSIZE, (0, 0))
        with open("/proc/self/statm", encoding="ascii") as file:
            used = int(file.read().split()[0]) * resource.getpagesize()
        resource.setrlimit(resource.RLIMIT_AS, (used + MEMORY, resource.getrlimit(resource.RLIMIT_AS)[1]))
    except (ImportError, OSError, ValueError):
        pass


def close_in() -> None:
    """For the rest of the process, so that threads and finalizers are held too."""
    sys.dont_write_bytecode = True
    for name, effect in UNAUDITED.items():
        module, *owners, last = name.split(".")
        try:
            owner: Any = importlib.import_module(module)
        except ImportError:
            continue
        for each in owners:
            owner = getattr(owner, each)
        if hasattr(owner, last):
            setattr(owner, last, refusing(effect))
    if hasattr(signal, "setitimer"):
        for number in (signal.SIGVTALRM, signal.SIGALRM):
            signal.signal(number, lambda *_: stop(SLOW))
    sys.addaudithook(audit)


def set_timers(on: bool) -> None:
    """Native code may never look at a signal, so the last timer ends the process. The engine starts another."""
    if hasattr(signal, "setitimer"):
        signal.setitimer(signal.ITIMER_VIRTUAL, CPU_SECONDS * on, CPU_SECONDS * on)
        signal.setitimer(signal.ITIMER_REAL, WAITING_SECONDS * on)
        signal.setitimer(signal.ITIMER_PROF, CPU_SECONDS_IN_NATIVE_CODE * on)
