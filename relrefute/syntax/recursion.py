"""Recursion that does not use Python's stack: a generator yields the calls that it makes."""

from collections.abc import Generator
from typing import Any, TypeVar

Value = TypeVar("Value")
Call = Generator[Any, Any, Value]


def run(call: Call[Value]) -> Value:
    stack: list[Call[Any]] = [call]
    value: Any = None
    while stack:
        try:
            stack.append(stack[-1].send(value))
            value = None
        except StopIteration as returned:
            stack.pop()
            value = returned.value
    result: Value = value
    return result
