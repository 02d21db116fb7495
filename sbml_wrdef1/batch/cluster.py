"""Running a scan on a Dask cluster.

A Dask worker cannot stop a task, and a crash takes all its tasks with it. So there too each file
goes to a worker process of ours.
"""

import logging
import warnings
from collections.abc import Iterator
from concurrent.futures import CancelledError, Future
from contextlib import contextmanager, suppress
from typing import Any

from ..crn.errors import InputError
from ..crn.spelling import spelled
from ..crn.version import __version__
from .row import failure
from .tasks import MissingFile, Outcome, Settings, Task
from .workers import Executor, Workers

CONNECT_SECONDS = 10

_LOG = logging.getLogger("sbml_wrdef1")

_WORKERS = Workers()
"""The worker processes that belong to this Dask worker."""

_INSTALL = f"Install sbml-wrdef1 {__version__} for the Dask scheduler and for every worker."


@contextmanager
def cluster_executor(settings: Settings, address: str) -> Iterator[Executor]:
    with _connect(address) as client, warnings.catch_warnings():
        warnings.filterwarnings("ignore", "Sending large graph")  # A model is sent only once.
        dask = client.get_executor(pure=False)

        def submit(task: Task) -> Future[Outcome | MissingFile]:
            return _relayed(dask.submit(_examine, task, settings, __version__), task, address)

        waiting = False

        def size() -> int:
            nonlocal waiting
            threads = sum(client.nthreads().values())
            if not threads and not waiting:
                _LOG.warning(
                    f"The cluster has no worker, so the scan waits. To start one, run: "
                    f"dask worker {address}"
                )
            waiting = not threads
            return max(1, threads)

        try:
            yield Executor(submit, size)
        except OSError as error:
            raise _lost(address) from error
        finally:
            with suppress(Exception):  # The cluster may be gone, and then so are they.
                if client.status == "running":
                    client.run(_stop_idle, on_error="ignore")


def _connect(address: str) -> Any:
    try:
        from distributed import Client
    except ImportError as error:
        raise InputError(
            spelled("`--scheduler` needs Dask. Install it with: pip install 'sbml-wrdef1[dask]'")
        ) from error
    try:
        connect: Any = Client
        return connect(address, timeout=CONNECT_SECONDS, set_as_default=False)
    except (OSError, ValueError) as error:
        raise InputError(
            f"Cannot reach a Dask scheduler at {address}: {error}. "
            "Give the address that the scheduler printed, such as tcp://10.0.0.5:8786."
        ) from error


def _relayed(future: Future[Any], task: Task, address: str) -> Future[Outcome | MissingFile]:
    """Return a future for the task's result, in which Dask's failures are our rows and errors."""
    from distributed import KilledWorker

    relayed: Future[Outcome | MissingFile] = Future()

    def relay(future: Future[Any]) -> None:
        try:
            relayed.set_result(future.result())
        except KilledWorker:
            message = "Every Dask worker that it was given to died."
            relayed.set_result(Outcome(failure(task.name, "crashed", message)))
        except InputError as error:
            relayed.set_exception(error)
        except CancelledError:
            relayed.set_exception(_lost(address))
        except Exception as error:
            relayed.set_exception(InputError(f"The cluster failed ({error!r:.200}). {_INSTALL}"))

    future.add_done_callback(relay)
    return relayed


def _lost(address: str) -> InputError:
    return InputError(
        f"The Dask scheduler at {address} no longer answers. "
        + spelled("Once it does, go on with `--resume`.")
    )


def _examine(task: Task, settings: Settings, release: str) -> Outcome | MissingFile:
    if release != __version__:
        raise InputError(
            f"A Dask worker has sbml-wrdef1 {__version__}, and this machine has {release}. "
            "Install the same release on both."
        )
    return _WORKERS.examine(task, settings)


def _stop_idle() -> None:
    _WORKERS.stop_idle()
