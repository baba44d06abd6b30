"""Orders and results as bytes, between our own processes.

A result refers to its order's lemmas by position. Copies of them would be copied again
with each later lemma, and so grow exponentially.
"""

import pickle
from io import BytesIO

from relrefute.batch.memory import give_back
from relrefute.batch.orders import Order
from relrefute.result import Result, describe


def pack(order: Order) -> bytes:
    return pickle.dumps(order, pickle.HIGHEST_PROTOCOL)


def answer(packed: bytes) -> bytes:
    """What a worker does with an order."""
    order: Order = pickle.loads(packed)
    result = order.fill()
    give_back(result)
    try:
        return _dump(result, order)
    except Exception as fault:
        return _dump(order.failed(result.seconds, describe(fault)), order)


def unpack(answered: bytes, order: Order) -> Result:
    class Unpickler(pickle.Unpickler):
        def persistent_load(self, position: int) -> object:
            return order.lemmas[position][1]

    result: Result = Unpickler(BytesIO(answered)).load()
    return result


def _dump(result: Result, order: Order) -> bytes:
    if not order.lemmas:
        return pickle.dumps(result, pickle.HIGHEST_PROTOCOL)
    positions = {id(theorem): position for position, (_, theorem) in enumerate(order.lemmas)}

    class Pickler(pickle.Pickler):
        def persistent_id(self, value: object) -> int | None:
            return positions.get(id(value))

    data = BytesIO()
    Pickler(data, pickle.HIGHEST_PROTOCOL).dump(result)
    return data.getvalue()
