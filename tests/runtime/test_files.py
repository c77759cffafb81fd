"""`replacing` leaves a file all new or as it was."""

import os
import stat
import sys

import pytest

from fzn2amo import Error
from fzn2amo.files import replacing
from tests.support.commands import posix_only, run


@pytest.fixture(params=["nameless draft", "named draft"])
def target(request, tmp_path, monkeypatch):
    if request.param == "named draft":
        monkeypatch.delattr(os, "O_TMPFILE", raising=False)
    path = tmp_path / "é x.cnf"
    path.write_text("old")
    return path


def write(path, data=b"new"):
    with replacing(str(path)) as file:
        file.write(data)


def contents(folder):
    return [path.read_text() for path in folder.iterdir()]


@posix_only
def test_the_new_file_keeps_the_mode(target):
    target.chmod(0o600)
    write(target)
    assert contents(target.parent) == ["new"]
    assert stat.S_IMODE(target.stat().st_mode) == 0o600


@posix_only
def test_a_link_is_followed(target):
    link = target.with_name("link")
    link.symlink_to(target)
    write(link)
    assert link.is_symlink()
    assert target.read_text() == "new"


def test_an_exception_leaves_the_old_file(target):
    with pytest.raises(KeyError), replacing(str(target)) as file:
        file.write(bytes(100_000))
        raise KeyError
    assert contents(target.parent) == ["old"]


def in_python(statement, path, **settings):
    code = f"import os\nfrom fzn2amo.files import replacing\nwith replacing({str(path)!r}) as file:"
    return run([sys.executable, "-c", f"{code} {statement}"], **settings)


@posix_only
def test_a_write_that_runs_out_of_room_leaves_the_old_file(tmp_path):
    import resource

    def limit():
        resource.setrlimit(resource.RLIMIT_FSIZE, (1000, 1000))

    (tmp_path / "f").write_text("old")
    result = in_python("file.write(bytes(2000))", tmp_path / "f", preexec_fn=limit)
    assert f"cannot write {tmp_path}/f: File too large" in result.stderr
    assert contents(tmp_path) == ["old"]


@posix_only
def test_a_killed_writer_leaves_nothing(tmp_path):
    result = in_python("file.write(bytes(100_000)); os.kill(os.getpid(), 9)", tmp_path / "f")
    assert (result.returncode, contents(tmp_path)) == (-9, [])


@posix_only
def test_redirected_stdout_is_appended_to(tmp_path):
    (tmp_path / "log").write_text("old")
    with open(tmp_path / "log", "a") as log:
        in_python("file.write(b'new')", "/dev/stdout", stdout=log)
    assert contents(tmp_path) == ["oldnew"]


@posix_only
def test_a_named_pipe_is_written_to(tmp_path):
    os.mkfifo(tmp_path / "pipe")
    with open(os.open(tmp_path / "pipe", os.O_RDONLY | os.O_NONBLOCK), "rb") as pipe:
        write(tmp_path / "pipe")
        assert pipe.read() == b"new"


@posix_only
@pytest.mark.parametrize(
    ("name", "cause"),
    [("no/f", "No such file"), (".", "Is a directory"), ("/dev/full", "No space left")],
)
def test_an_unwritable_path_is_named(tmp_path, name, cause):
    with pytest.raises(Error, match=f"cannot write {tmp_path / name}: {cause}"):
        write(tmp_path / name)
    assert contents(tmp_path) == []
