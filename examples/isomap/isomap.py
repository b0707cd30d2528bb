"""Unrolls a swiss roll, as Isomap does: distances along the surface, then classical scaling. It needs only NumPy."""
import numpy as np

import fastoracle

random = np.random.default_rng(0)
count = 1000
angle = 1.5 * np.pi * np.sqrt(random.uniform(1, 9, count))
points = np.column_stack([angle * np.cos(angle), random.uniform(0, 20, count), angle * np.sin(angle)])
oracle = fastoracle.Oracle(points)

# Hops must be long enough to join the points, and too short to cross to the next turn, which is 2 pi away.
radius = 1.0
while oracle.pieces(radius)[0] > 1:
    radius *= 1.1
radius *= 1.25

squared = oracle.matrix(radius=radius) ** 2
centred = squared - squared.mean(axis=0) - squared.mean(axis=1, keepdims=True) + squared.mean()
values, vectors = np.linalg.eigh(-0.5 * centred)
flat = vectors[:, :-3:-1] * np.sqrt(values[:-3:-1])

along = (angle * np.hypot(1, angle) + np.arcsinh(angle)) / 2
print(f"With hops of at most {radius:.2f}, the sheet is {np.ptp(flat[:, 0]):.0f} by {np.ptp(flat[:, 1]):.0f}.")
print(f"Correlation with the true position along the roll: {abs(np.corrcoef(flat[:, 0], along)[0, 1]):.4f}")
