"""python3 numpy-assembly.py DIVISIONS: prints the milliseconds from a square's mesh to its P1 stiffness matrix in CSR."""
import sys
import time

import numpy as np
import scipy.sparse as sparse

divisions = int(sys.argv[1])
side = divisions + 1
x, y = (axis.ravel() for axis in np.meshgrid(np.linspace(0, 1, side), np.linspace(0, 1, side)))
corners = (side * np.arange(divisions)[:, None] + np.arange(divisions)).ravel()
cells = (corners[:, None] + np.array([0, 1, side + 1, 0, side + 1, side])).reshape(-1, 3).astype(np.int32)


def assemble():
    ahead, behind = cells[:, [1, 2, 0]], cells[:, [2, 0, 1]]
    across, up = x[behind] - x[ahead], y[behind] - y[ahead]
    scale = 0.5 / np.abs(across[:, 0] * up[:, 1] - across[:, 1] * up[:, 0])[:, None]
    local = (scale * across)[:, :, None] * across[:, None, :] + (scale * up)[:, :, None] * up[:, None, :]
    rows, columns = np.repeat(cells, 3, axis=1).ravel(), np.tile(cells, 3).ravel()
    return sparse.coo_matrix((local.ravel(), (rows, columns)), shape=(side * side,) * 2).tocsr()


assemble()
start = time.perf_counter()
assemble()
print(1000 * (time.perf_counter() - start))
