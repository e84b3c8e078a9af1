"""Writes test/golden/maths.json: for each function and type, rows of operands followed by the rounded true results."""

import json
from pathlib import Path

import numpy as np

from cases import NAMES, TYPES, arguments, special_values, truths

RANDOM_ROWS = 32


def edge_operands(name, dtype, count):
    """Every combination of special values; fewer of them where there are several operands."""
    if count == 1:
        return [special_values(dtype)]
    if name == "complex.pow":
        values = [[0, -1, 2], [0, -0.0, 1], [0, 0.5, 3, -2], [0, 1]]
    elif name == "complex.div":
        values = [[0, 1, np.inf], [0, -2], [0, 3, np.inf], [0, -1]]
    elif name.startswith("complex."):
        values = [[0, -0.0, 1, 2, -2, np.inf, -np.inf]] * 2
    else:
        values = [[0, -0.0, 1, -1, -0.5, 3, np.inf, -np.inf, np.nan]] * 2
        if name == "ldexp":
            values[1] = [0, -1, 3, np.inf, -np.inf, np.nan]
    return [grid.ravel().astype(dtype) for grid in np.meshgrid(*values)]


def rows(name, dtype):
    random = arguments(name, dtype, RANDOM_ROWS)
    columns = [np.concatenate(pair) for pair in zip(random, edge_operands(name, dtype, len(random)))]
    results = [column.astype(dtype) for column in truths(name, columns)]
    text = lambda x: str(x).replace("inf", "Infinity").replace("nan", "NaN").removesuffix(".0")
    return [" ".join(map(text, row)) for row in zip(*columns, *results)]


golden = {name: {key: rows(name, dtype) for key, dtype in TYPES.items()} for name in NAMES}
lines = ",\n".join(f"{json.dumps(name)}:{json.dumps(table, separators=(',', ':'))}" for name, table in golden.items())
(Path(__file__).parents[2] / "test/golden/maths.json").write_text(f"{{\n{lines}\n}}\n")
