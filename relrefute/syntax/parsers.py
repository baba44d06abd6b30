"""Lark parsers for the grammars. Building their tables takes longer than most proofs, so the
tables are kept on disk. The cache is only ever a saving: whatever is wrong with it, they are built.
"""

import hashlib
import io
import os
import sys
import tempfile
from contextlib import suppress
from functools import cache
from pathlib import Path
from typing import Any

import lark

Node = lark.Tree[lark.Token] | lark.Token

_PACKAGE = Path(__file__).parents[1]


def begin(name: str, text: str = "") -> Any:
    """Lark's interactive parser for a grammar, which is fed a token at a time. It is untyped."""
    return _parser(name).parse_interactive(text)


@cache
def _parser(name: str) -> lark.Lark:
    grammar = _grammar_directory().joinpath(f"{name}.lark").read_text(encoding="utf-8")
    key = _digest(f"{grammar}{lark.__version__}{sys.version}".encode()).hex()[:24]
    directory = _cache_directory()
    path = directory and directory / f"{name}-{key}.tables"
    if path and (loaded := _load(path)):
        return loaded
    built = lark.Lark(grammar, parser="lalr", lexer="basic")
    if path:
        _save(built, path)
    return built


def _grammar_directory() -> Path:
    """A wheel has the grammars inside the package, and a checkout beside it."""
    inside = _PACKAGE / "grammar"
    return inside if inside.is_dir() else _PACKAGE.parent / "grammar"


def _cache_directory() -> Path | None:
    """Tables are pickles, so they are kept only where no other user can write."""
    for choose in (_users_cache, _temporary_cache):
        with suppress(OSError, RuntimeError):
            directory = choose()
            directory.mkdir(mode=0o700, parents=True, exist_ok=True)
            if _is_private(directory.lstat()) and os.access(directory, os.W_OK):
                return directory
    return None


def _users_cache() -> Path:
    base = Path(os.environ.get("XDG_CACHE_HOME") or os.environ.get("LOCALAPPDATA") or "")
    return (base if base.is_absolute() else Path.home() / ".cache") / "relrefute"


def _temporary_cache() -> Path:
    """For a user with no home to write in, as in many containers."""
    user = "" if sys.platform == "win32" else os.getuid()
    return Path(tempfile.gettempdir(), f"relrefute-tables-{user}")


def _is_private(status: os.stat_result) -> bool:
    # Windows has no such bits, and guards a user's profile by other means.
    return sys.platform == "win32" or (status.st_uid == os.getuid() and not status.st_mode & 0o022)


def _digest(data: bytes) -> bytes:
    return hashlib.sha256(data).digest()


def _load(path: Path) -> lark.Lark | None:
    with suppress(OSError), path.open("rb") as stream:
        digest, tables = stream.read(32), stream.read()
        if _is_private(os.fstat(stream.fileno())) and digest == _digest(tables):
            return lark.Lark.load(io.BytesIO(tables))
    return None


def _save(built: lark.Lark, path: Path) -> None:
    tables = io.BytesIO()
    built.save(tables)
    with suppress(OSError), tempfile.TemporaryDirectory(dir=path.parent) as scratch:
        draft = Path(scratch, path.name)
        draft.touch(mode=0o600)
        draft.write_bytes(_digest(tables.getvalue()) + tables.getvalue())
        draft.replace(path)


def start(node: Node) -> int:
    """Where in its text a token or a tree begins."""
    while isinstance(node, lark.Tree):
        node = next(child for child in node.children if child is not None)
    return node.start_pos or 0
