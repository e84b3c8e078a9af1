"""Writes raw.npy again as other programs do, and prints the milliseconds that tifffile takes to read the compressed TIFFs."""

import json, os, sys, time, zipfile

import h5py, imagecodecs, numpy, tifffile

os.chdir(sys.argv[1])
x = numpy.load('raw.npy')
numpy.save('fortran.npy', numpy.asfortranarray(x))
numpy.savez('stored.npz', x)
# The lowest level of deflate keeps the set-up short.
with zipfile.ZipFile('deflate.npz', 'w', zipfile.ZIP_DEFLATED, compresslevel=1) as archive:
    archive.write('raw.npy')
with open('plane.png', 'wb') as file:
    file.write(imagecodecs.png_encode(x.reshape(-1, x.shape[-1]), level=1, filter=imagecodecs.PNG.FILTER.PAETH))
with h5py.File('contiguous.h5', 'w') as file:
    file['data'] = x
tifffile.imwrite('big-endian.tif', x, byteorder='>')
tifffile.imwrite('strips.tif', x, rowsperstrip=8)

times = {}
for name, options in {
    'lzw.tif': dict(compression='lzw'),
    'lzw-predictor.tif': dict(compression='lzw', predictor=True),
    'deflate.tif': dict(compression='zlib', compressionargs=dict(level=1)),
    'zstd.tif': dict(compression='zstd'),
}.items():
    tifffile.imwrite(name, x, **options)
    for _ in range(int(sys.argv[2])):
        start = time.perf_counter()
        tifffile.imread(name, maxworkers=1)
        times[name] = min(times.get(name, 1e9), 1000 * (time.perf_counter() - start))
print(json.dumps(times))
