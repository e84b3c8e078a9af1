"""numexpr on one thread, compiled beforehand so that no call pays for parsing."""
import numexpr
import numpy as np

numexpr.set_num_threads(1)


def compiled(text, names, job):
    inputs = list(job.inputs(len(names)))
    # In a signature, numexpr's `float` means float32.
    program = numexpr.NumExpr(text, [(name, float if job.float is np.float32 else np.double) for name in names])
    r = job.output()
    return lambda: program(*inputs, out=r, ex_uses_vml=False)


def mulAdd(job):
    return compiled('a*b + c*d', 'abcd', job)


def expSin(job):
    return compiled('exp(-a*a) * sin(b)', 'ab', job)
