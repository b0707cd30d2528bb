"""Unrolls a swiss roll with Isomap. It needs scikit-learn."""
import numpy as np

from fastoracle.sklearn import Isomap

random = np.random.default_rng(0)
count = 20_000
angle = 1.5 * np.pi * np.sqrt(random.uniform(1, 9, count))
points = np.column_stack([angle * np.cos(angle), random.uniform(0, 20, count), angle * np.sin(angle)])

# The distances between all of these points would take 3.2 GB. Those to 50 landmarks take 8 MB.
model = Isomap(n_neighbors=10, n_components=2, n_landmarks=50)
flat = model.fit_transform(points)

along = (angle * np.hypot(1, angle) + np.arcsinh(angle)) / 2
print(f"The sheet is {np.ptp(flat[:, 0]):.0f} by {np.ptp(flat[:, 1]):.0f}.")
print(f"Correlation with the true position along the roll: {abs(np.corrcoef(flat[:, 0], along)[0, 1]):.4f}")
print(f"The new point (0, 10, 7.9) lands at {model.transform([[0, 10, 7.9]])[0].round(1)}.")
