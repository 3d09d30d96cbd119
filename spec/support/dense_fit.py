"""Checks a fit with dense matrices of the whole block, and prints the findings as JSON.

It reads cases.json, where each case has blocks, and row and column graphs.
"""
import itertools
import json

import numpy as np


def terms(width, height, row_node, column_node):
    """The four matrices that the weights multiply, for samples in row order."""
    def path(n):
        difference = np.diff(np.eye(n), axis=0)
        return difference.T @ difference

    def loop(n, node):
        return np.diag(np.eye(n)[node])

    along = [np.kron(np.eye(height), m) for m in (loop(width, row_node), path(width))]
    down = [np.kron(m, np.eye(width)) for m in (loop(height, column_node), path(height))]
    return np.array(along + down)


def cost(matrices, weights, covariance):
    laplacian = np.tensordot(weights, matrices, 1)
    return np.sum(laplacian * covariance) - np.linalg.slogdet(laplacian)[1]


def ratios(matrices, weights, covariance):
    """The model's energies over the data's: 1 at the optimum, or less for a weight of 0."""
    model = np.linalg.inv(np.tensordot(weights, matrices, 1))
    return np.tensordot(matrices, model) / np.tensordot(matrices, covariance)


def descend(matrices, covariance):
    """Multiplicative updates, which share nothing with Newton's method."""
    weights = np.full(4, len(covariance) / np.trace(covariance))
    for _ in range(60):
        weights *= ratios(matrices, weights, covariance)
    return cost(matrices, weights, covariance)


def check(case):
    blocks = np.array(case["blocks"], float)
    count, height, width = blocks.shape
    covariance = np.cov(blocks.reshape(count, -1).T, bias=True)
    row, column = case["row"], case["column"]
    matrices = terms(width, height, row["node"] - 1, column["node"] - 1)
    weights = np.array([row["alpha"], row["beta"], column["alpha"], column["beta"]])
    pairs = itertools.product(range(width), range(height))
    return {
        "cost": cost(matrices, weights, covariance),
        "ratios": list(ratios(matrices, weights, covariance)),
        "rival": min(descend(terms(width, height, *pair), covariance) for pair in pairs),
    }


with open("cases.json") as file:
    print(json.dumps([check(case) for case in json.load(file)]))
