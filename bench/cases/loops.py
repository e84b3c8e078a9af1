"""The Numba twin of the time step in statements.js."""
from numba import njit


@njit(cache=True)
def relax(source, to):
    for i in range(1, source.shape[0] - 1):
        for j in range(1, source.shape[1] - 1):
            to[i, j] = 0.25 * (source[i - 1, j] + source[i + 1, j] + source[i, j - 1] + source[i, j + 1])


@njit(cache=True)
def there_and_back(a, b, steps):
    for _ in range(steps):
        relax(a, b)
        relax(b, a)
    return a


def stepping(start, steps):
    a, b = start.copy(), start.copy()

    def run():
        a[:] = start
        return there_and_back(a, b, steps)

    return run
