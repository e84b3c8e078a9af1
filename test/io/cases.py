"""What the scripts that write test files share. Importing it moves to the folder named on the command line."""

import hashlib, os, sys, warnings

import numpy as np, tifffile

warnings.simplefilter('ignore')
os.chdir(sys.argv[1])
rng = np.random.default_rng(6)
cases = []
INTS = ['u1', 'i1', 'u2', 'i2', 'u4', 'i4', 'u8', 'i8']
ALL = ['?', *INTS, 'f2', 'f4', 'f8', 'c8', 'c16']


def values(dtype, shape):
    """Runs of equal values, so that compressors have something to find, over the type's whole range."""
    dtype, size = np.dtype(dtype), int(np.prod(shape))
    if dtype.kind in 'iu':
        info = np.iinfo(dtype)
        pool = rng.integers(info.min, info.max, size, dtype.newbyteorder('='), endpoint=True)
    elif dtype.kind == 'b':
        pool = rng.random(size) > 0.5
    else:
        pool = rng.normal(0, 50, size) + (1j * rng.normal(0, 50, size) if dtype.kind == 'c' else 0)
    return np.repeat(pool, rng.integers(1, 5, size))[:size].astype(dtype).reshape(shape)


def case(file, array, key=None, **more):
    array = np.asarray(array)
    native = array.astype('<f4' if array.dtype.name == 'float16' else array.dtype.newbyteorder('<'))
    sha256 = hashlib.sha256(native.tobytes()).hexdigest()
    cases.append(dict(file=file, key=key, dtype=array.dtype.name, shape=array.shape, sha256=sha256, **more))


def name(*parts):
    return '-'.join(map(str, parts)).translate(str.maketrans('<>?', 'lbB', " '(),/"))


def pick(options):
    return options[rng.integers(len(options))]


def tiff_case(file, array=None, series=0, **more):
    with tifffile.TiffFile(file) as tif:
        found = tif.series[series]
        case(file, found.asarray() if array is None else array, series, axes=found.axes, **more)
