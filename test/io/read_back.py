"""Reads the files named on standard input with the usual Python library for each, and prints what it finds."""

import hashlib, json, sys
from xml.etree import ElementTree

import h5py, numpy as np, tifffile, zarr
from PIL import Image


def tiff(path):
    with tifffile.TiffFile(path) as tif:
        series = tif.series[0]
        found = dict(kind=series.kind, axes=series.axes)
        if tif.is_imagej and 'unit' in tif.imagej_metadata:
            x, y = tif.pages[0].resolution
            found.update(unit=tif.imagej_metadata['unit'], size=[tif.imagej_metadata.get('spacing'), 1 / y, 1 / x])
        if tif.is_ome:
            pixels = ElementTree.fromstring(tif.ome_metadata).find('.//{*}Pixels')
            found.update(size=[float(pixels.get('PhysicalSize' + axis, 0)) for axis in 'ZYX'])
        return series.asarray(), found


def hdf5(path):
    with h5py.File(path) as file:
        data = file['data']
        axes = ''.join(axis.label for axis in data.dims).upper()
        return data[()], dict(axes=axes, size=list(data.attrs.get('element_size_um', [])))


def store(path):
    node = zarr.open(path, mode='r')
    if isinstance(node, zarr.Array):
        return node[...], dict(kind='array')
    image = node.attrs['ome']['multiscales'][0]
    level = image['datasets'][0]
    axes = ''.join(axis['name'] for axis in image['axes']).upper()
    size = level['coordinateTransformations'][0]['scale'][-3:]
    return node[level['path']][...], dict(kind='ome', axes=axes, size=size, unit=image['axes'][-1].get('unit'))


readers = dict(
    tif=tiff,
    h5=hdf5,
    zarr=store,
    npy=lambda path: (np.load(path), {}),
    npz=lambda path: (np.load(path)['data'], {}),
    png=lambda path: (np.asarray(Image.open(path)), {}),
    csv=lambda path: (np.loadtxt(path, delimiter=','), {}),
)


def describe(path):
    array, found = readers[path.rsplit('.', 1)[1]](path)
    return dict(found, dtype=array.dtype.name, shape=array.shape, sha256=hashlib.sha256(array.tobytes()).hexdigest())


json.dump([describe(path) for path in json.load(sys.stdin)], sys.stdout)
