"""The worker processes of a scan. If one crashes or takes too long, only one row is lost."""

import gc
import multiprocessing
import os
import signal
import sys
import threading
from collections.abc import Callable, Iterator
from concurrent.futures import CancelledError, Future, ThreadPoolExecutor, wait
from contextlib import ExitStack, closing, contextmanager, suppress
from dataclasses import dataclass
from multiprocessing.context import SpawnContext, SpawnProcess
from types import ModuleType

from pebble import ProcessExpired, ProcessPool

from ..crn.errors import InputError
from ..crn.spelling import spelled
from .examining import examine
from .row import failure
from .tasks import MissingFile, Outcome, Settings, Task


@dataclass(frozen=True)
class Executor:
    """Runs tasks, on this machine or on a cluster."""

    submit: Callable[[Task], Future[Outcome | MissingFile]]
    size: Callable[[], int]
    """How many files it can work on at once."""


@contextmanager
def local_executor(settings: Settings, jobs: int | None) -> Iterator[Executor]:
    size = jobs or _cores()
    with ThreadPoolExecutor(size) as threads, closing(Workers()) as workers:
        yield Executor(lambda task: threads.submit(workers.examine, task, settings), lambda: size)


def _cores() -> int:
    return len(os.sched_getaffinity(0)) if sys.platform == "linux" else os.cpu_count() or 1


class Workers:
    """A process for each thread that calls `examine`, kept for the next call.

    Each is a Pebble pool of its own. Workers of one pool share a lock and a pipe, and one that is
    killed at the wrong moment would take the others with it.
    """

    def __init__(self) -> None:
        self._idle: list[ProcessPool] = []
        self._closed = False

    def examine(self, task: Task, settings: Settings) -> Outcome | MissingFile:
        for _ in range(3):
            try:
                with self._pool() as pool:
                    return self._await(
                        pool.schedule(_work, (task, settings), timeout=settings.timeout)
                    )
            except TimeoutError:
                message = f"It took longer than {settings.timeout:g} s. "
                message += spelled("Allow more with `--timeout`.")
                return Outcome(failure(task.name, "timeout", message))
            except ProcessExpired as death:
                return Outcome(failure(task.name, "crashed", _exit_message(death.exitcode)))
            except (RuntimeError, OSError) as error:  # The worker died before it got the file.
                cause = error
        raise InputError(
            f"Cannot start a worker ({cause!r}). " + spelled("Try fewer `--jobs`.")
        ) from cause

    def close(self) -> None:
        """End the idle workers now, and each busy one within a moment."""
        self._closed = True
        self.stop_idle()

    def stop_idle(self) -> None:
        with ExitStack() as ending, suppress(IndexError):
            while True:  # Another thread may take the last one.
                ending.callback(_stopped(self._idle.pop()).join)

    @contextmanager
    def _pool(self) -> Iterator[ProcessPool]:
        """Lend an idle worker or a new one. If anything goes wrong, it is not used again."""
        if self._closed:
            raise CancelledError
        try:
            pool = self._idle.pop()
        except IndexError:
            pool = ProcessPool(1, initializer=_initialize_worker, context=_Context())
        try:
            yield pool
        except BaseException:
            _stopped(pool).join()
            raise
        self._idle.append(pool)
        if self._closed:
            self.stop_idle()

    def _await(self, future: Future[Outcome | MissingFile]) -> Outcome | MissingFile:
        while not wait([future], timeout=0.1).done:
            if self._closed:
                raise CancelledError
        return future.result()


def _stopped(pool: ProcessPool) -> ProcessPool:
    pool.stop()  # type: ignore[no-untyped-call]
    return pool


def _exit_message(exit_code: int) -> str:
    if exit_code >= 0:
        return f"Its worker ended with status {exit_code}."
    is_killed = -exit_code == getattr(signal, "SIGKILL", None)  # Windows has no such signal.
    hint = " The machine may be out of memory." if is_killed else ""
    return f"Its worker was ended by signal {-exit_code}.{hint}"


def _initialize_worker() -> None:
    threading.Thread(target=_end_with_parent, daemon=True).start()
    os.environ.setdefault("OMP_NUM_THREADS", "1")  # The other cores are the other workers'.
    # Looking for cycles slows a large model down, so it is done between files.
    gc.set_threshold(1_000_000)
    gc.freeze()


def _end_with_parent() -> None:
    if parent := multiprocessing.parent_process():
        parent.join()
        os._exit(1)


def _work(task: Task, settings: Settings) -> Outcome | MissingFile:
    # A full collection would walk every module that was imported since the start, for each file.
    gc.collect(1)
    return examine(task, settings)


_STARTING = threading.Lock()


class _Process(SpawnProcess):
    """A fresh interpreter that can be started from anywhere. Forking is unsafe among threads."""

    def start(self) -> None:
        parent = multiprocessing.current_process()
        with _STARTING, ExitStack() as undo:
            # The child would run the caller's script again, and needs nothing from it.
            undo.callback(sys.modules.__setitem__, "__main__", sys.modules["__main__"])
            sys.modules["__main__"] = ModuleType("__main__")
            # A daemon, such as a Dask worker, may have no children that outlive it. Ours do not.
            undo.callback(setattr, parent, "daemon", parent.daemon)
            parent.daemon = False
            if sys.platform != "win32":  # Ctrl-C is for the parent, also while the child starts.
                mask = signal.pthread_sigmask(signal.SIG_BLOCK, [signal.SIGINT])
                undo.callback(signal.pthread_sigmask, signal.SIG_SETMASK, mask)
            super().start()


class _Context(SpawnContext):
    Process = _Process
