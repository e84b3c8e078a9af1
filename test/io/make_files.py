"""Writes files in many layouts into the folder given, and prints what each holds as JSON."""

import itertools, json, struct, sys, zipfile, zlib

import h5py, numcodecs, numpy as np, tifffile, zarr
from PIL import Image
from zarr import codecs

import habits
from cases import ALL, case, cases, name, pick, rng, tiff_case, values


def npy():
    for dtype, order, layout in itertools.product(ALL, '<>', 'CF'):
        array = np.asarray(values(order + dtype, pick([(), (9,), (3, 1, 5), (4, 5, 6, 2), (0, 4)])), order=layout)
        with open(file := name(dtype, order, layout) + '.npy', 'wb') as out:
            np.lib.format.write_array(out, array, version=pick([(1, 0), (2, 0), (3, 0)]))
        case(file, array)
    for layout in 'CF':
        np.save(file := f'wide-{layout}.npy', array := np.asarray(values('f8', (3, 9, 3000)), order=layout))
        case(file, array)
    np.save('round.npy', array := np.asfortranarray(values('f8', (128, 4, 5))))
    case('round.npy', array)
    np.save('halves.npy', array := np.arange(65536, dtype='u2').view('f2')[np.r_[:0x7C01, 0x8000:0xFC01]])
    case('halves.npy', array)
    for save in [np.savez, np.savez_compressed]:
        members = {'a': values('>i2', (40, 30, 500)).T, 'größe/b': values('?', (7,)), 'text': np.array(['x'])}
        save(file := save.__name__ + '.npz', **members)
        for key in ['a', 'größe/b']:
            case(file, members[key], key)
    limit, zipfile.ZIP64_LIMIT = zipfile.ZIP64_LIMIT, 50
    np.savez('zip64.npz', a=np.arange(99), b=np.ones(3))
    zipfile.ZIP64_LIMIT = limit
    case('zip64.npz', np.ones(3), 'b')


def tiff():
    for i, (dtype, compression, order) in enumerate(itertools.product(ALL, [None, 'lzw', 'zlib', 'zstd', 'packbits'], '<>')):
        planar = pick([None, None, 'contig', 'separate']) if dtype != '?' else None
        shape = {None: (3, 37, 45), 'contig': (2, 37, 45, 3), 'separate': (2, 3, 37, 45)}[planar]
        predictor = compression in ('lzw', 'zlib', 'zstd') and dtype[0] in 'uif' and pick([True, True, False])
        options = pick([{}, {'rowsperstrip': 5}, {'tile': (16, 32)}])
        options.update(compression=compression, byteorder=order, planarconfig=planar, bigtiff=i % 3 == 0)
        options.update(predictor=predictor and dtype[1:] != '8' or predictor and dtype == 'f8', metadata=pick([{}, None]))
        if dtype == '?' and compression:
            continue
        file = name(dtype, compression, order, planar) + '.tif'
        tifffile.imwrite(file, array := values(dtype, shape), photometric='rgb' if planar else 'minisblack', **options)
        tiff_case(file, array)
    for bits in [2, 3, 4, 7, 10, 12, 14, 17, 24, 31]:
        array = rng.integers(0, 2**bits, (2, 9, 13)).astype('u1' if bits < 8 else 'u2' if bits < 16 else 'u4')
        tifffile.imwrite(file := f'bits-{bits}.tif', array, bitspersample=bits)
        tiff_case(file, array)
    for shape in [(7,), (1, 7), (7, 1), (1, 5, 6), (5, 1, 6), (5, 6, 1), (2, 1, 5, 6, 1), (5, 6, 4), (3, 5, 6), (2, 2, 2, 2, 5, 6)]:
        tifffile.imwrite(file := name('shape', *shape) + '.tif', array := values('u1', shape))
        case(file, array)
    for label, array in [('flat', np.zeros((700, 900), 'u1')), ('noise', rng.integers(0, 256, (300, 300), 'u1')), ('few', rng.integers(0, 3, (400, 400), 'u1'))]:
        tifffile.imwrite(file := f'lzw-{label}.tif', array, compression='lzw', rowsperstrip=1000)
        tiff_case(file, array)
    for label, options in dict(
        volume=dict(volumetric=True, tile=(2, 16, 16), compression='zlib'), depth=dict(volumetric=True, rowsperstrip=7),
        truncated=dict(truncate=True), named=dict(metadata={'axes': 'TYX'}), samples=dict(planarconfig='contig'),
        white=dict(photometric='miniswhite'), printed=dict(resolution=(300, 300)),
    ).items():
        tifffile.imwrite(file := label + '.tif', array := values('u2', (5, 20, 30)), **options)
        tiff_case(file, array)
    tifffile.imwrite('cm.tif', values('u2', (20, 30)), resolution=(40000, 20000), resolutionunit='centimeter')
    tiff_case('cm.tif', size=dict(y=0.5, x=0.25))
    tiles = [values('u2', (16, 16)), None, None, values('u2', (16, 16))]
    tifffile.imwrite('sparse.tif', iter(tiles), shape=(32, 32), dtype='u2', tile=(16, 16), compression='zlib')
    tiff_case('sparse.tif')
    for label, options in dict(shaped={}, plain=dict(metadata=None)).items():
        with tifffile.TiffWriter(file := f'series-{label}.tif') as out:
            for dtype, shape in [('u2', (5, 8, 9)), ('f4', (6, 7)), ('u1', (2, 11, 12))]:
                out.write(values(dtype, shape), **options)
        for series in range(3):
            tiff_case(file, series=series)
    extents = dict(T=2, Z=5, C=2, Y=9, X=11, S=3)
    for axes in ['YX', 'ZYX', 'CYX', 'TYX', 'ZCYX', 'TCYX', 'TZCYX', 'ZYXS', 'YXS']:
        unit, factor = pick([('um', 1), ('micron', 1), ('nm', 1e-3), ('mm', 1e3), ('\\u00B5m', 1)])
        array = values('u1' if 'S' in axes else pick(['u1', 'u2', 'i2', 'f4']), [extents[a] for a in axes])
        options = pick([dict(truncate=True), dict(compression='zlib'), dict(byteorder='>'), {}])
        tifffile.imwrite(file := f'imagej-{axes}.tif', array, imagej=True, resolution=(4, 2), metadata=dict(axes=axes, unit=unit, spacing=3), **options)
        tiff_case(file, array, size={a: s * factor for a, s in dict(z=3, y=0.5, x=0.25).items() if a.upper() in axes})
    for axes in [*(''.join(p) + 'YX' for p in itertools.permutations('TZC')), 'YX', 'CYX', 'ZYXS', 'ZSYX', 'CZYXS']:
        sizes = dict(PhysicalSizeX=250, PhysicalSizeXUnit='nm', PhysicalSizeY=0.5, PhysicalSizeYUnit='µm', PhysicalSizeZ=3e4, PhysicalSizeZUnit='Å')
        array = values(pick(['u1', 'i4', 'f8']), [extents[a] for a in axes])
        tifffile.imwrite(file := axes + '.ome.tif', array, photometric='rgb' if 'S' in axes else 'minisblack', metadata=dict(axes=axes, Name='a <&> "b"', **sizes))
        tiff_case(file, array, size={a: s for a, s in dict(z=3, y=0.5, x=0.25).items() if a.upper() in axes})
    with tifffile.TiffWriter('two.ome.tif') as out:
        out.write(values('u2', (5, 8, 9)), metadata=dict(axes='ZYX'))
        out.write(values('u1', (2, 6, 7)), metadata=dict(axes='CYX'))
    tiff_case('two.ome.tif', series=1)
    planes = ''.join(f'<ome:TiffData IFD="{4 - z}" FirstZ="{z}"/>' for z in range(5))
    pixels = '<ome:Pixels DimensionOrder="XYZCT" Type="uint8" SizeX="9" SizeY="8" SizeZ="5" SizeC="1" SizeT="1" PhysicalSizeX="2" PhysicalSizeXUnit="&#181;m" PhysicalSizeY="2" PhysicalSizeZ="7">'
    xml = f'<?xml version="1.0"?><ome:OME xmlns:ome="x"><ome:Image>{pixels}{planes}</ome:Pixels></ome:Image></ome:OME>'
    tifffile.imwrite('backwards.ome.tif', array := values('u1', (5, 8, 9)), description=xml, metadata=None, ome=False)
    case('backwards.ome.tif', array[::-1], axes='ZYX', size=dict(z=7, y=2, x=2))
    for mode, compression in itertools.product(['1', 'L', 'P', 'RGB', 'RGBA', 'CMYK', 'I;16', 'I', 'F'], ['raw', 'tiff_lzw', 'packbits', 'tiff_adobe_deflate']):
        first, second = (Image.frombytes(mode, (21, 17), (values('u1', (21 * 17 * 4,)) >> 1).tobytes()) for _ in 'ab')
        first.save(file := name('pillow', mode.replace(';', ''), compression) + '.tif', compression=compression, save_all=True, append_images=[second])
        tiff_case(file)
    image = Image.fromarray(array := values('u1', (17, 21)))
    image.save('fill-order.tif', compression='tiff_lzw', tiffinfo={266: 2})
    tiff_case('fill-order.tif', array)


def hdf5():
    layouts = [{}, dict(chunks=(2, 7, 5)), dict(compression='gzip', shuffle=True, fletcher32=True), dict(maxshape=(None, None, 11))]
    for version in ['earliest', 'latest']:
        with h5py.File(file := version + '.h5', 'w', libver=version, userblock_size=1024 if version == 'latest' else 0) as out:
            for dtype, order in itertools.product(ALL, '<>'):
                out.create_dataset(key := f'ü/{name(dtype, order)}', data=(array := values(order + dtype, (5, 9, 11))), **pick(layouts))
                case(file, array, key)
    with h5py.File(file := 'lzf.h5', 'w') as out:
        for i, (dtype, order) in enumerate(itertools.product(ALL, '<>')):
            options = dict(chunks=(2, 9, 40), compression='lzf', shuffle=i % 3 == 0, fletcher32=i % 5 < 2)
            stored = out.create_dataset(key := name(dtype, order), (7, 20, 50), order + dtype, **options)
            # Chunks that shrink, chunks that may not, and chunks that are never written.
            stored[:3] = values(order + dtype, (3, 2, 50)).repeat(10, 1)
            stored[3:6] = rng.permuted(values(order + dtype, (3, 20, 50)), axis=None)
            case(file, stored[()], key)
    with h5py.File(file := 'kinds.h5', 'w') as out:
        out['stack'] = array = values('u2', (2, 3, 4, 5))
        out['stack'].attrs['element_size_um'] = np.array([1.5, 0.3, 0.2], '>f4')
        for axis, label in zip(out['stack'].dims, ['channel', 'z', 'y', 'x']):
            axis.label = label
        out['soft'] = h5py.SoftLink('/stack')
        out['loop'] = out
        for key in ['stack', '/soft', 'loop/loop/stack']:
            case(file, array, key, axes='CZYX', size=dict(z=1.5, y=0.3, x=0.2))
        out['ilastik'] = array
        out['ilastik'].attrs['axistags'] = json.dumps({'axes': [{'key': key} for key in 'zyxc']})
        out['ilastik'].attrs['element_size_um'] = [3, 2, 1]
        case(file, array, 'ilastik', axes='ZYXC', size=dict(z=3, y=2, x=1))
        out.create_dataset('offset', data=array, scaleoffset=0)
        out.create_dataset('enum', data=array % 3, dtype=h5py.enum_dtype(dict(A=0, B=1, C=2), 'i2'))
        out.create_dataset('unwritten', (4, 5), 'f4', fillvalue=2.5)
        out.create_dataset('tiny-chunks', data=values('u1', (50, 70)), chunks=(1, 1))
        layout = h5py.VirtualLayout((4, 3, 4, 5), 'u2')
        layout[:2] = layout[2:] = h5py.VirtualSource('.', 'stack', array.shape)
        out.create_virtual_dataset('virtual', layout)
        for key in ['offset', 'enum', 'unwritten', 'tiny-chunks', 'virtual']:
            case(file, out[key][()], key)


def zarr_case(file, dtype, shape=(5, 9, 11), **options):
    stored = zarr.create_array(file, shape=shape, dtype=dtype, **{'chunks': (3, 4, 6)[: len(shape)], **options})
    written = tuple(slice(0, extent - 3) for extent in shape)
    stored[written] = values(dtype, stored[written].shape)
    case(file, stored[...])


def zarrs():
    n = numcodecs
    v2 = [None, n.Zlib(), n.GZip(), n.Zstd(), n.LZ4(), *(n.Blosc(c, shuffle=s) for c, s in zip(['lz4', 'zstd', 'zlib', 'blosclz', 'lz4hc'], [1, 2, 0, 1, 2]))]
    v3 = [None, codecs.GzipCodec(), codecs.ZstdCodec(checksum=True), codecs.BloscCodec(), [codecs.ZstdCodec(), codecs.Crc32cCodec()], [codecs.Crc32cCodec(), codecs.GzipCodec()]]
    fills = dict(b=[True], i=[-3, 0], u=[7], f=[np.nan, -np.inf, 0.1, -0.0], c=[1 - 2j])
    for i, (dtype, order) in enumerate(itertools.product(ALL, '<>')):
        fill = 2**64 - 3 if dtype == 'u8' else pick(fills[np.dtype(dtype).kind])
        zarr_case(name('v2', dtype, order) + '.zarr', order + dtype, zarr_format=2, fill_value=fill, compressors=v2[i % len(v2)], order=pick('CF'), chunk_key_encoding=dict(name='v2', separator=pick('./')))
        options = dict(filters=pick([None, [codecs.TransposeCodec(order=(1, 2, 0))]]), serializer=codecs.BytesCodec(endian='big' if order == '>' else 'little'))
        options.update(shards=pick([None, (6, 8, 6), dict(shape=(3, 8, 12), index_location='start')]), chunk_key_encoding=dict(name=pick(['default', 'v2']), separator=pick('./')))
        zarr_case(name('v3', dtype, order) + '.zarr', dtype, fill_value=fill, compressors=v3[i % len(v3)], **options)
    for version in [2, 3]:
        zarr_case(f'scalar{version}.zarr', 'f8', (), zarr_format=version, fill_value=0)
    for label, dtype, filters in [('delta', '<i4', [n.Delta('<i4')]), ('shuffle', '<u2', [n.Shuffle(2)]), ('round', '<f4', [n.BitRound(8)]), ('quantize', '<f8', [n.Quantize(2, '<f8')]), ('sums', '<u2', [n.CRC32(), n.Adler32()])]:
        zarr_case(label + '.zarr', dtype, zarr_format=2, filters=filters, order='F')
    nested = codecs.ShardingCodec(chunk_shape=(2, 4, 6), codecs=[codecs.ShardingCodec(chunk_shape=(1, 2, 3))])
    zarr_case('nested.zarr', 'u2', chunks=(4, 8, 12), serializer=nested, compressors=None)
    with zarr.storage.ZipStore('store.zip', mode='w') as store:
        zarr.open_group(store, mode='w').create_array('a/b', data=(array := values('i2', (9, 11))), chunks=(4, 4), dimension_names=['y', 'x'])
    case('store.zip', array, axes='YX')
    image = zarr.open_group('series.zarr', mode='w', zarr_format=2).create_group('0')
    image.create_array('s0', data=(array := values('u1', (2, 3, 4, 5))))
    axes = [dict(name='t', type='time', unit='second'), *(dict(name=a, type='space', unit='millimeter') for a in 'zyx')]
    scale = lambda *factors: [dict(type='scale', scale=factors), dict(type='translation', translation=[1] * 4)]
    image.attrs['multiscales'] = [dict(axes=axes, coordinateTransformations=scale(1, 2, 2, 2), datasets=[dict(path='s0', coordinateTransformations=scale(9, 3, 2, 1))])]
    for key in [None, '0', '0/s0']:
        case('series.zarr', array, key, axes='TZYX', size=dict(z=6000, y=4000, x=2000))


def png_rows(pixels, depth):
    """Filtered scan lines of one pass, each with a filter of its own."""
    flat = pixels.reshape(len(pixels), -1)
    bits = (flat[..., None] >> np.arange(depth)[::-1]) & 1
    rows = np.packbits(bits.reshape(len(flat), -1).astype('u1'), axis=1).astype(int)
    step = max(1, pixels.shape[2] * depth // 8)
    padded = np.pad(rows, [(1, 0), (step, 0)])
    near = np.stack([padded[1:, :-step], padded[:-1, step:], padded[:-1, :-step]])
    left, up, corner = near
    paeth = np.take_along_axis(near, np.abs(near - (left + up - corner)).argmin(0)[None], 0)[0]
    guesses = [0 * up, left, up, (left + up) // 2, paeth]
    return b''.join(bytes([f, *((rows[y] - guesses[f][y]) % 256)]) for y, f in enumerate(rng.integers(0, 5, len(rows))))


def png():
    chunk = lambda kind, data: struct.pack('>I', len(data)) + kind + data + struct.pack('>I', zlib.crc32(kind + data))
    adam7 = [(0, 0, 8, 8), (0, 4, 8, 8), (4, 0, 8, 4), (0, 2, 4, 4), (2, 0, 4, 2), (0, 1, 2, 2), (1, 0, 2, 1)]
    for colour, samples, depths in [(0, 1, [1, 2, 4, 8, 16]), (2, 3, [8, 16]), (3, 1, [1, 2, 4, 8]), (4, 2, [8, 16]), (6, 4, [8, 16])]:
        for depth, interlace, (height, width) in itertools.product(depths, [0, 1], [(1, 1), (3, 2), (13, 19)]):
            pixels = rng.integers(0, 2**depth, (height, width, samples)).astype('u2' if depth > 8 else 'u1')
            passes = [pixels[y::down, x::across] for y, x, down, across in (adam7 if interlace else [(0, 0, 1, 1)])]
            data = zlib.compress(b''.join(png_rows(part, depth) for part in passes if part.size))
            header = chunk(b'IHDR', struct.pack('>IIBBBBB', width, height, depth, colour, 0, 0, interlace))
            palette = chunk(b'PLTE', bytes(3 * 2**depth)) if colour == 3 else b''
            with open(file := name(colour, depth, interlace, height) + '.png', 'wb') as out:
                out.write(b'\x89PNG\r\n\x1a\n' + header + palette + chunk(b'IDAT', data) + chunk(b'IEND', b''))
            array = pixels if samples > 1 else pixels[..., 0]
            if colour == 3 or depth == 8:
                assert np.array_equal(Image.open(file), array), 'Pillow disagrees with this encoder'
            case(file, array, axes='YXS'[: array.ndim])


for make in [npy, tiff, hdf5, zarrs, png, *habits.makers]:
    make()
json.dump(cases, sys.stdout)
