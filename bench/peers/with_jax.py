"""JAX on the processor, under jit. The last result is donated, so that a call writes into existing memory."""
import os

# XLA starts a thread for each core that the process may use, and has no other setting for it.
if hasattr(os, 'sched_setaffinity'):
    os.sched_setaffinity(0, sorted(os.sched_getaffinity(0))[: int(os.environ['OMP_NUM_THREADS'])])

import jax
import jax.numpy as jnp
import numpy as np

jax.config.update('jax_platforms', 'cpu')
jax.config.update('jax_enable_x64', True)


def jitted(work):
    def prepare(job):
        inputs = [jnp.asarray(x) for x in job.inputs(work.__code__.co_argcount)]
        shape = jax.eval_shape(work, *inputs)
        result = jax.device_put(np.ones(shape.shape, shape.dtype)).copy()
        into = jax.jit(lambda _, *xs: work(*xs), donate_argnums=0, keep_unused=True).lower(result, *inputs).compile()

        def run():
            nonlocal result
            result = into(result, *inputs).block_until_ready()
            return result

        return run

    return prepare


def six_neighbours(x):
    p = jnp.pad(x, 1, mode='reflect')
    return (
        p[:-2, 1:-1, 1:-1] + p[2:, 1:-1, 1:-1] + p[1:-1, :-2, 1:-1] + p[1:-1, 2:, 1:-1] + p[1:-1, 1:-1, :-2] + p[1:-1, 1:-1, 2:]
    )


mulAdd = jitted(lambda a, b, c, d: a * b + c * d)
expSin = jitted(lambda a, b: jnp.exp(-a * a) * jnp.sin(b))
distance = jitted(lambda a, b: jnp.square(a - b).sum())
select = jitted(lambda a: jnp.where(a > 0.5, 2 * a, 0).sum())
wave = jitted(lambda u, before: 1.4 * u - before + 0.1 * six_neighbours(u))
laplacian = jitted(lambda x: six_neighbours(x) - 6 * x)
add = jitted(lambda a, b: a + b)
copy = jitted(lambda a: a.copy())
total = jitted(lambda a: a.sum())
columnSums = jitted(lambda a: a.sum(0))
largest = jitted(lambda a: a.max())
argmax = jitted(lambda a: a.argmax())
