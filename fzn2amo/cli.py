"""The `fzn2amo` command: flags become options, and the supervisor does the rest.

Imports wait until the clock runs and the signals are held, so that an early stop is a clean one.
"""

import gc
import os
import sys
import time
from collections.abc import Callable

from fzn2amo import system


def main() -> None:
    """Never returns."""
    started = time.monotonic()
    system.hold_stops()
    gc.disable()  # the models hold millions of objects and few cycles, and children inherit this
    _open_standard_streams()

    from contextlib import ExitStack

    from fzn2amo.errors import Error
    from fzn2amo.runtime.console import write_stderr

    code = 0
    with ExitStack() as last_steps:
        try:
            _run(started, last_steps.callback)
        except BrokenPipeError:
            pass
        except Error as error:
            write_stderr(f"fzn2amo: error: {error}\n")
            code = 1
    os._exit(code)  # nothing is buffered, and MiniZinc would wait for the teardown


def _run(started: float, at_exit: Callable[[Callable[[], None]], object]) -> None:
    from fzn2amo.runtime.console import Console, write_stdout
    from fzn2amo.runtime.flags import parse_plainly

    request = parse_plainly(sys.argv[1:])
    if request is None:
        from fzn2amo.runtime.usage import parse_fully

        request = parse_fully(sys.argv[1:])
    path, options = request.path, request.options
    if path is None:
        from fzn2amo.runtime.registration import register, unregister

        write_stdout(os.fsencode(f"{register() if request.register else unregister()}\n"))
        return
    if options.launcher is not None:
        from fzn2amo.runtime.cluster.launcher import launch

        launch(options.launcher, path, options)
    world = None
    if options.mpi:
        from fzn2amo.runtime.cluster.world import World

        world = World()
        at_exit(world.leave)

    from fzn2amo.runtime.start import supervise

    console = Console(path, options)
    try:
        supervise(path, options, console, started, world)
    finally:
        console.clear()


def _open_standard_streams() -> None:
    """If the caller closed one of them, a pipe of ours must not take its number."""
    while (descriptor := os.open(os.devnull, os.O_RDWR)) <= 2:
        pass
    os.close(descriptor)
