"""python3 numpy-dense.py OPERATION ORDER: prints NumPy's median milliseconds a call."""
import statistics
import sys
import time

import numpy as np

operation, order = sys.argv[1], int(sys.argv[2])
generator = np.random.default_rng(0)
general = generator.uniform(-1, 1, (order, order))
definite = general + general.T + order * np.eye(order)
vector = generator.uniform(-1, 1, order)
other = general.T.copy()
work = {
    "multiply": lambda: general @ other,
    "solve by LU": lambda: np.linalg.solve(general, vector),
    "Cholesky": lambda: np.linalg.cholesky(definite),
    "QR": lambda: np.linalg.qr(general, mode="raw"),
    "QR with Q formed": lambda: np.linalg.qr(general),
    "SVD with vectors": lambda: np.linalg.svd(general, full_matrices=False),
    "symmetric eigenvectors": lambda: np.linalg.eigh(definite),
}[operation]

samples = []
deadline = time.perf_counter() + 0.3
while time.perf_counter() < deadline:
    start = time.perf_counter()
    work()
    samples.append(time.perf_counter() - start)
print(1000 * statistics.median(samples))
