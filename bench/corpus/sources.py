"""Where the instances of each manifest come from, and reading them with git."""

import subprocess
import tempfile
from collections.abc import Sequence
from pathlib import Path
from typing import NamedTuple

from bench.process import BenchError


class Source(NamedTuple):
    """A repository on GitHub, at the commit that the reference answers are for."""

    repository: str
    commit: str
    root: str = ""  # the folder that paths start from, with its last slash
    extras: tuple[str, ...] = ()  # files that no case names

    def read(self, paths: Sequence[str]) -> dict[str, bytes]:
        """Download these files alone, since some of the repositories are large."""
        with tempfile.TemporaryDirectory() as folder:
            _git(folder, "init")
            _git(folder, "remote", "add", "origin", f"https://github.com/{self.repository}")
            _git(folder, "fetch", "--depth=1", "--filter=blob:none", "origin", self.commit)
            _git(folder, "checkout", self.commit, "--", *[self.root + p for p in paths])
            return {path: Path(folder, self.root, path).read_bytes() for path in paths}


_CHALLENGE = Source("MiniZinc/mzn-challenge", "27eb2682ff70b8b499c3386df14e21ebb70d883c")

SOURCES = {
    "pb": Source("jordicollcaballero/AMO-detection", "a8f2921bcbfd1f4e765058ff6287629539f54edb"),
    "challenge": _CHALLENGE,
    "challenge-older": _CHALLENGE,
    "challenge-2024": Source(
        "MiniZinc/minizinc.github.io",
        "87b207a0ca02e95baca06aedaf436665d6379e83",
        "public/challenge/2024/",
        ("results.json",),
    ),
    "classic": Source("MiniZinc/minizinc-benchmarks", "26bcd0a78433025f7b6896a6fa8caf128795760b"),
    "conformance": Source("MiniZinc/libminizinc", "0b19fb039afff495832ae48f4c206f2653862bb4"),
    "everyday": None,
}


def _git(folder: str, *arguments: str) -> None:
    result = subprocess.run(["git", "-C", folder, *arguments], capture_output=True)
    if result.returncode:
        cause = " ".join(result.stderr.decode(errors="replace").split())
        raise BenchError(f"git {arguments[0]}: {cause}")
