"""`exactld explore`."""

import signal
from typing import Any

from exactld.cli import options
from exactld.cli.command import command, option, path_argument
from exactld.cli.progress import end_progress
from exactld.formats.quotas import Typed


@command
@path_argument("source", "[FILE]", required=False)
@option("--port", default=0, metavar="N", help="Default: 0, which takes a free port.")
@option("--no-browser", is_flag=True, help="Only print the page's address.")
@options.rule
@options.ballots
@options.reading_options
def explore(source: str | None, port: int, no_browser: bool, **reading: Any) -> None:
    """See and edit an election or a game in the browser.

    The page is served to this machine alone, until Ctrl-C. The first line printed is its address.

    \b
    Examples:
      exactld explore
      exactld explore example:no-equilibrium-6
      exactld explore votes.csv --quota 60%
    """
    from exactld.page import explore as serving

    reading["quota"] = reading["quota"] and Typed(reading["quota"])
    for ending in (signal.SIGTERM, getattr(signal, "SIGHUP", signal.SIGTERM)):
        if signal.getsignal(ending) != signal.SIG_IGN:  # as it is under nohup
            signal.signal(ending, signal.default_int_handler)  # so that uploads are deleted
    end_progress()
    serving.explore(source, port=port, browser=not no_browser, **reading)
