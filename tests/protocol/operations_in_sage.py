"""Sage's side of test_operations.py: evaluates expressions, and writes answers or refusals."""

import json
import sys

import numpy as np
import sage_environment

import permsplit


def entries(x):
    """A matrix, an element or a polynomial, as rows of [real, imaginary]."""
    if hasattr(x, "toarray"):
        x = x.toarray()
    elif hasattr(x, "to_vector"):
        x = [x.to_vector()]
    elif hasattr(x, "is_monic"):
        x = [x.list()]
    rows = np.array([[complex(entry) for entry in row] for row in x])
    return np.stack([rows.real, rows.imag], -1).tolist()


def shapes(components):
    return [[[c.dimension(), c.multiplicity()] for c in components]]


def outcome(expression, names):
    try:
        answer = eval(expression, names)
    except permsplit.PermSplitError as error:
        return {"refusal": str(error)}
    return {"answer": answer if isinstance(answer, str) else list(map(entries, answer))}


def outcomes(setup, expressions):
    names = {**vars(sage_environment), "shapes": shapes}
    names.update((name, getattr(permsplit, name)) for name in permsplit.__all__)
    exec(setup, names)
    return [outcome(expression, names) for expression in expressions]


if __name__ == "__main__":
    json.dump([outcomes(*job) for job in json.load(sys.stdin)], sys.stdout)
