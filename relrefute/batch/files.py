"""Writing reports so that a reader sees the old file or the new one, and never a part."""

import errno
import os
from contextlib import suppress
from pathlib import Path


def write_atomically(path: Path, text: str) -> None:
    data = text.encode("utf-8", "backslashreplace")
    if _is_stream(path):
        path.write_bytes(data)
        return
    target = Path(os.path.realpath(path))
    draft = _draft(target.parent)
    try:
        with draft.open("xb") as file:
            file.write(data)
        with suppress(FileNotFoundError):
            draft.chmod(target.stat().st_mode)
        draft.replace(target)
    except OSError as error:
        raise OSError(error.errno, error.strerror, str(path)) from None  # not the draft's name
    finally:
        draft.unlink(missing_ok=True)


def prepare_file(path: Path) -> None:
    """Raise OSError now if writing the file later would."""
    if path.is_dir():
        raise OSError(errno.EISDIR, os.strerror(errno.EISDIR))
    if path.exists() and not os.access(path, os.W_OK):
        raise OSError(errno.EACCES, os.strerror(errno.EACCES))
    if not _is_stream(path):
        _probe(Path(os.path.realpath(path)).parent)


def prepare_directory(path: Path) -> None:
    """Make the directory, and raise OSError now if writing in it later would."""
    path.mkdir(parents=True, exist_ok=True)
    _probe(path)


def _probe(directory: Path) -> None:
    draft = _draft(directory)
    draft.touch(exist_ok=False)
    draft.unlink()


def _is_stream(path: Path) -> bool:
    """A device or a pipe, such as /dev/null, which must be written to and not replaced."""
    return path.exists() and not path.is_file()


def _draft(directory: Path) -> Path:
    return directory / f".relrefute-{os.urandom(8).hex()}.tmp"
