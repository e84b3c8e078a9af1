"""The Python side of the protocol in ../lib/peer.js. Usage: serve.py FOLDER LIBRARY"""
import importlib
import json
import math
import re
import sys
import time
from pathlib import Path

import numpy as np

DTYPES = {'f32': np.float32, 'f64': np.float64, 'u8': np.uint8, 'u16': np.uint16, 'bool': np.bool_}
VIEWS = {
    'plain': lambda x: x,
    'transposed': lambda x: x.T,
    'reversed': lambda x: x[..., ::-1],
    'stepped': lambda x: x[..., ::2],
}
folder, library = sys.argv[1:]
sys.path.append(str(Path(__file__).parent.parent))


class Job:
    def __init__(self, work, dtype, out, view, shift, *shape):
        self.work, self.dtype, self.view, self.shift = work, dtype, view, int(shift)
        self.out, self.shape = DTYPES[out], tuple(map(int, shape))
        self.full_scale = {'u8': 256, 'u16': 65536}.get(dtype, 1)
        self.float = np.float64 if dtype == 'f64' else np.float32

    def input(self, k):
        *outer, inner = self.shape
        stored = {'transposed': self.shape[::-1], 'stepped': (*outer, 2 * inner)}.get(self.view, self.shape)
        dtype = np.dtype(DTYPES[self.dtype])
        values = np.fromfile(f'{folder}/noise.{self.dtype}', dtype, math.prod(stored), offset=k * self.shift * dtype.itemsize)
        return VIEWS[self.view](values.reshape(stored))

    def inputs(self, count):
        return map(self.input, range(count))

    def output(self):
        return np.ones(self.shape, self.out)


def prepare_call(module, name, dtype, takes, prepares=False):
    """A function of bench/programs or bench/cases. Numba's are all in the loops.py there."""
    package, module = module.split('/')
    functions = importlib.import_module(f'{package}.{"loops" if library == "numba" else module}')
    work = getattr(functions, re.sub('[A-Z]', lambda capital: f'_{capital[0].lower()}', name))
    with open(f'{folder}/noise.{dtype}', 'rb') as noise:
        inputs = [
            np.fromfile(noise, DTYPES[dtype], math.prod(shape)).reshape(shape) if isinstance(shape, list) else shape
            for shape in takes
        ]
    run = work(*inputs) if prepares else lambda: work(*inputs)
    if library == 'numba':
        run()  # Compiles it.
    return run


def reply(**fields):
    print(json.dumps(fields), flush=True)


works = importlib.import_module(f'with_{library}')
reply(version=importlib.import_module(library).__version__)
runs, answers = {}, {}
for line in sys.stdin:
    verb, form, *rest = line.split()
    if verb == 'open':
        job = Job(*rest)
        runs[form] = getattr(works, job.work if form == 'usual' else f'{job.work}_{form}')(job)
        reply()
    elif verb == 'call':
        runs[form] = prepare_call(**json.loads(rest[0]))
        reply()
    elif verb == 'time':
        run, calls = runs[form], range(int(rest[0]))
        start = time.perf_counter()
        for _ in calls:
            answer = run()
        reply(ms=1000 * (time.perf_counter() - start))
        answers[form] = answer
    elif verb == 'answer':
        values = np.asarray(answers[form])
        if values.dtype not in DTYPES.values():
            values = values.astype(np.float64)
        values.tofile(f'{folder}/answer')
        reply(dtype=next(name for name, dtype in DTYPES.items() if dtype == values.dtype))
    else:
        runs, answers, run, answer, values = {}, {}, None, None, None
        reply()
