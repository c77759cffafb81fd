"""The interface of every strategy."""

from collections.abc import Iterator
from typing import ClassVar

from fzn2amo.search.session import Session


class Strategy:
    name: ClassVar[str]
    # Its share of the effort once it has stopped paying, beside a share of 1 for one that pays.
    idle_share: ClassVar[float] = 0.1
    can_prove: ClassVar[bool] = True

    def __init__(self, session: Session) -> None:
        assert session.objective is not None
        self.session = session
        self.objective = session.objective
        self.incumbent = session.incumbent
        self.solver = session.solver

    def is_useful(self) -> bool:
        return True

    def steps(self) -> Iterator[None]:
        """Work on the incumbent, which has a solution, and yield after each short SAT call.

        The ceiling may have fallen after any yield. Nothing resumes once all is settled.
        """
        raise NotImplementedError
