"""For make_files.py: the habits of other programs, in files that they write or in copies of their conventions."""

import itertools, json, logging, os, shutil, struct, subprocess, sys, zipfile

import h5py, imagecodecs, numcodecs, numpy as np, tifffile, zarr
from PIL import Image

from cases import case, name, rng, values

logging.disable()


def archives():
    np.savez('finder.npz', x=(array := values('i2', (4, 5))))
    with zipfile.ZipFile('finder.npz', 'a') as out:
        out.writestr('__MACOSX/._x.npy', b'\0\5\26\7' + bytes(30))
    case('finder.npz', array)
    case('finder.npz', array, 'x.npy')
    for label, header in dict(
        python2="{'descr': '<i2', 'fortran_order': False, 'shape': (4L, 5L), }",
        matlab="{'descr': '<i2', 'fortran_order': False, 'shape': (4,5),}",
        reordered='{"shape": (4, 5,), "descr": "=i2", "fortran_order": False}',
    ).items():
        with open(file := label + '.npy', 'wb') as out:
            out.write(b'\x93NUMPY\1\0' + struct.pack('<H', len(header) + 1) + header.encode() + b'\n' + array.tobytes())
        case(file, array)


def libtiff():
    tiffcp = shutil.which('tiffcp', path=os.pathsep.join([os.path.dirname(sys.executable), os.environ['PATH']]))
    assert tiffcp, "libtiff's tiffcp is missing: see .ci/python-env"
    layouts = ['-r 1', '-r 7 -B', '-t -w 16 -l 16', '-8 -B -t -w 32 -l 16', '-f lsb2msb']
    compressions = ['none', 'lzw', 'lzw:2', 'zip:2', 'zstd:2', 'packbits', 'lzw:3']
    for dtype, shape in [('u1', (2, 19, 37, 3)), ('i2', (2, 19, 37)), ('f4', (2, 19, 37)), ('f8', (19, 37))]:
        tifffile.imwrite('source.tif', array := values(dtype, shape), metadata=None)
        for compression in compressions if dtype[0] == 'f' else compressions[:-1]:
            for layout in layouts:
                file = name('libtiff', dtype, compression.replace(':', ''), layout) + '.tif'
                subprocess.run([tiffcp, '-c', compression, *layout.split(), 'source.tif', file], check=True)
                case(file, array)
    # Single images joined into one file keep the description that each had.
    array = values('u2', (3, 8, 9))
    for z, plane in enumerate(array):
        tifffile.imwrite(f'{z}.tif', plane, imagej=True, resolution=(4, 4), metadata=dict(unit='um'))
    subprocess.run([tiffcp, '0.tif', '1.tif', '2.tif', 'joined.tif'], check=True)
    case('joined.tif', array, axes='IYX', size=dict(y=0.25, x=0.25))


def retag(file, **tags):
    with tifffile.TiffFile(file, mode='r+b') as tif:
        for page, (tag, value) in itertools.product(tif.pages, tags.items()):
            page.tags[tag].overwrite(value)


def described(file, array, description, **options):
    tifffile.imwrite(file, array, description=description, metadata=None, **{'photometric': 'minisblack', **options})


def ome(pixels, data='', uuid='urn:uuid:1'):
    head = '<?xml version="1.0"?><!-- Warning: this comment is an OME-XML metadata block -->\n'
    return f'{head}<OME xmlns="x" UUID="{uuid}"><Image ID="Image:0"><Description>a &amp; b</Description><Pixels {pixels}>{data}</Pixels></Image></OME>'


def microscopes():
    array = values('u2', (3, 2, 8, 9))
    planes = array.reshape(-1, 8, 9)
    plain = dict(resolution=(40000, 20000), resolutionunit='centimeter')
    described(file := 'bio-formats.tif', planes, 'ImageJ=\nhyperstack=true\nimages=6\nchannels=2\nslices=3\nframes=1', **plain)
    case(file, array, axes='ZCYX', size=dict(y=0.5, x=0.25))
    text = 'SCIFIO=0.45\naxes=X,Y,Channel,Z\nlengths=9,8,2,3\nscales=0.25,0.5,1.0,3.0\nunits=um,um,null,um\nbitsPerPixel=16\nimages=6\nchannels=2\nslices=3\nframes=1\nhyperstack=true\nmode=composite\nunit=um\n'
    described(file := 'scifio.tif', planes, text, **plain)
    case(file, array, axes='ZCYX', size=dict(z=3, y=0.5, x=0.25))
    described(file := 'scifio-order.tif', planes, text.replace('Channel,Z', 'Z,Channel').replace('2,3', '3,2').replace('1.0,3.0', '3.0,1.0').replace('null,um', 'um,null'), **plain)
    case(file, array.reshape(2, 3, 8, 9), axes='CZYX', size=dict(z=3, y=0.5, x=0.25))

    pixels = 'DimensionOrder="XYCZT" Type="uint16" SizeX="9" SizeY="8" SizeZ="3" SizeC="2" SizeT="1" PhysicalSizeX="0.25" PhysicalSizeY="0.5" PhysicalSizeZ="3.0" PhysicalSizeZUnit="µm"'
    plane = '<TiffData FirstC="{}" FirstT="0" FirstZ="{}" IFD="{}" PlaneCount="1"><UUID FileName="renamed.ome.tif">{}</UUID></TiffData>'
    for label, data in dict(
        each=''.join(plane.format(i % 2, i // 2, i, 'urn:uuid:1') for i in range(6)),
        spaced=''.join(plane.format(i % 2, i // 2, i, '\n  urn:uuid:1\n') for i in range(6)),
        bare='<TiffData/>',
        counted='<Channel ID="c"><LightPath/></Channel><TiffData PlaneCount="6"></TiffData><Plane TheZ="0"/>',
    ).items():
        described(file := label + '.ome.tif', planes, ome(pixels, data).encode(), byteorder='>')
        case(file, array, axes='ZCYX', size=dict(z=3, y=0.5, x=0.25))
    # With one channel, SizeC counts samples for Bio-Formats, and channels for some others.
    colour = values('u1', (3, 8, 9, 3))
    for size in '13':
        described(file := f'rgb{size}.ome.tif', colour, ome(pixels.replace('SizeC="2"', f'SizeC="{size}"').replace('uint16', 'uint8'), '<TiffData/>').encode(), photometric='rgb')
        case(file, colour, axes='ZYXS', size=dict(z=3, y=0.5, x=0.25))

    # Zeiss LSM: channels as separate samples, a thumbnail after each plane, and sizes in metres in a record.
    stack = values('u2', (2, 3, 2, 8, 9))
    record = struct.pack('<II8i3d', 0x0400494C, 512, 9, 8, 3, 2, 2, 2, 4, 4, 0.25e-6, 0.5e-6, 3e-6).ljust(88, b'\0') + struct.pack('<H', 6)
    with tifffile.TiffWriter(file := 'zeiss.lsm.tif') as out:
        for i, page in enumerate(stack.reshape(-1, 2, 8, 9)):
            tags = [] if i else [(34412, 'B', 512, record.ljust(512, b'\0'), True)]
            out.write(page, planarconfig='separate', photometric='minisblack', metadata=None, extratags=tags)
            out.write(values('u1', (3, 4, 4)), planarconfig='separate', photometric='rgb', metadata=None, subfiletype=1)
    # Two bit depths would fit into their entry, but Zeiss points to them.
    with open(file, 'r+b') as out:
        content, entry = out.read(), struct.pack('<HHI', 258, 3, 2)
        out.seek(0)
        out.write(content.replace(entry + struct.pack('<HH', 16, 16), entry + struct.pack('<I', len(content))) + struct.pack('<HH', 16, 16))
    with tifffile.TiffFile(file) as tif:
        assert tif.series[0].axes == 'TZCYX' and np.array_equal(tif.series[0].asarray(), stack)
    case(file, stack, axes='TZCYX', size=dict(z=3, y=0.5, x=0.25))

    # MATLAB appends page by page, at 72 dots per inch.
    for page in planes:
        tifffile.imwrite(file := 'matlab.tif', page, append=True, metadata=None, compression='packbits', resolution=(72, 72), rowsperstrip=3)
    case(file, planes, axes='IYX')
    described(file := 'whole-strip.tif', planes, '')
    retag(file, RowsPerStrip=2**32 - 1)
    case(file, planes)
    # Cameras leave the byte counts of uncompressed strips at zero.
    described(file := 'no-counts.tif', planes, '')
    retag(file, StripByteCounts=0)
    case(file, planes)
    described(file := 'json.tif', planes, '{"camera": {"shape": [2048, 2048]}}')
    case(file, planes, axes='IYX')
    for compression in ['packbits', 'lzw']:
        tifffile.imwrite(file := f'predicted-{compression}.tif', planes, compression=compression, predictor=True)
        case(file, planes)
    tifffile.imwrite(file := 'one-piece.tif', wide := values('u2', (700, 900)), compression='zlib', predictor=True, rowsperstrip=700)
    case(file, wide)


def hdf5():
    array = values('u2', (3, 8, 9))
    with h5py.File(file := 'matlab.h5', 'w', userblock_size=512) as out:
        out.create_dataset('V', data=array, compression='gzip').attrs['MATLAB_class'] = np.bytes_('uint16')
        out.create_dataset('title', data=np.array([[104], [105]], 'u2')).attrs['MATLAB_class'] = np.bytes_('char')
        out['#refs#/a'] = np.zeros(2, 'u8')
    with open(file, 'r+b') as out:
        out.write(b'MATLAB 7.3 MAT-file')
    case(file, array)

    with h5py.File(file := 'habits.h5', 'w', track_order=True) as out:
        def add(key, data, attributes, **expected):
            out.create_dataset(key, data=data).attrs.update(attributes)
            case(file, data, key, **expected)

        tags = lambda keys: json.dumps({'axes': [dict(key=key, typeFlags=2, resolution=0, description='') for key in keys]})
        add('plane', array, dict(axistags=tags('yxc'), element_size_um=[3, 0.5, 0.25]), axes='YXC', size=dict(y=0.5, x=0.25))
        add('per-axis', array, dict(axistags=tags('yxc'), element_size_um=[0.5, 0.25, 1]), axes='YXC', size=dict(y=0.5, x=0.25))
        add('five', array[None, ..., None], dict(axistags=np.bytes_(tags('tzyxc')), element_size_um=[3, 2, 1]), axes='TZYXC', size=dict(z=3, y=2, x=1))
        add('cube', array, dict(element_size_um=0.5), size=dict(z=0.5, y=0.5, x=0.5))
        add('column', array, dict(element_size_um=np.array([[3], [0.5], [0.25]], 'f4')), size=dict(z=3, y=0.5, x=0.25))
        add('listed', array, dict(axes=['z', 'y', 'x']), axes='ZYX')
        add('with space/ä', array, dict(empty=h5py.Empty('f4'), axes=h5py.Empty('f4'), ref=out.ref))
        out['type'] = np.dtype('f4')
        out.create_dataset('szip', data=(wide := values('i2', (32, 64))), compression='szip')
        case(file, wide, 'szip')
        out.create_dataset('scaled', data=values('f4', (8, 9)), scaleoffset=2)
        case(file, out['scaled'][()], 'scaled')

        def typed(key, base, data, setup=lambda plist: None, precision=None, offset=0):
            kind, plist = base.copy(), h5py.h5p.create(h5py.h5p.DATASET_CREATE)
            if precision:
                kind.set_precision(precision)
                kind.set_offset(offset)
            setup(plist)
            stored = h5py.h5d.create(out.id, key.encode(), kind, h5py.h5s.create_simple(data.shape), plist)
            stored.write(h5py.h5s.ALL, h5py.h5s.ALL, data)
            case(file, data, key)

        small = rng.integers(-2048, 2048, (8, 9)).astype('i2')
        typed('compact', h5py.h5t.STD_I16BE, small, lambda plist: plist.set_layout(h5py.h5d.COMPACT))
        typed('twelve', h5py.h5t.STD_I16LE, small, precision=12)
        typed('shifted', h5py.h5t.STD_U16LE, np.abs(small).astype('u2'), precision=12, offset=4)
        typed('n-bit', h5py.h5t.STD_I16BE, small, lambda plist: (plist.set_chunk((4, 9)), plist.set_filter(5)), precision=12)
        typed('long', h5py.h5t.STD_I64BE, small.astype('i8') * 2**25, precision=40, offset=3)
        twelve = h5py.h5t.STD_I16LE.copy()
        twelve.set_precision(12)
        twelve.commit(out.id, b'named-type')
        h5py.h5d.create(out.id, b'named', twelve, h5py.h5s.create_simple(small.shape)).write(h5py.h5s.ALL, h5py.h5s.ALL, small)
        case(file, small, 'named')

        # The filters of PyTables and hdf5plugin, written as their specifications say.
        def lz4(chunk):
            blocks = [chunk[at : at + 128] for at in range(0, len(chunk), 128)]
            packed = [min(block, imagecodecs.lz4_encode(block), key=len) for block in blocks]
            return struct.pack('>QI', len(chunk), 128) + b''.join(struct.pack('>I', len(block)) + block for block in packed)

        for label, (code, pack) in dict(blosc=(32001, numcodecs.Blosc().encode), lz4=(32004, lz4), zstd=(32015, imagecodecs.zstd_encode)).items():
            data = values('>u2', (4, 8, 3)).repeat(4, 2)
            stored = out.create_dataset(label, data.shape, data.dtype, chunks=(2, 8, 12), compression=code, allow_unknown_filter=True)
            for z in (0, 2):
                stored.id.write_direct_chunk((z, 0, 0), pack(data[z : z + 2].tobytes()))
            case(file, data, label)


def edit(path, change):
    with open(path) as file:
        document = json.load(file)
    change(document)
    with open(path, 'w') as file:
        json.dump(document, file)


def zarrs():
    array = values('u2', (1, 2, 3, 8, 9))
    axes = [dict(name='t', type='time'), dict(name='c', type='channel'), *(dict(name=a, type='space', unit='nanometer') for a in 'zyx')]
    scale = dict(type='scale', scale=[1, 1, 3000, 500, 250])
    calibrated = dict(axes='TCZYX', size=dict(z=3, y=0.5, x=0.25))
    ends = dict(input=dict(path='0'), output=dict(name='physical'))
    versions = {
        '0.2': (dict(datasets=[dict(path='0')]), {}),
        '0.3': (dict(axes=list('tczyx'), datasets=[dict(path='0')]), dict(axes='TCZYX')),
        '0.4': (dict(axes=axes, datasets=[dict(path='0', coordinateTransformations=[scale])]), calibrated),
        '0.5': (dict(axes=axes, datasets=[dict(path='0', coordinateTransformations=[scale])]), calibrated),
        '0.6': (dict(coordinateSystems=[dict(name='other', axes=axes[2:]), dict(name='physical', axes=axes)], datasets=[dict(path='0', coordinateTransformations=[dict(type='sequence', transformations=[scale, dict(type='translation', translation=[0] * 5)], **ends)])]), calibrated),
    }
    for version, (image, expected) in versions.items():
        old = version < '0.5'
        group = zarr.open_group(file := f'ome-{version}.zarr', mode='w', zarr_format=2 if old else 3)
        group.create_array('0', data=array, chunks=(1, 1, 2, 5, 5), **(dict(chunk_key_encoding=dict(name='v2', separator='/')) if old else {}))
        group.attrs.update(dict(multiscales=[dict(version=version, **image)]) if old else dict(ome=dict(version=version, multiscales=[image])))
        # Nested folders came before the field that announces them.
        if version == '0.2':
            edit(f'{file}/0/.zarray', lambda document: document.pop('dimension_separator'))
        else:
            zarr.consolidate_metadata(file)
        case(file, array, **expected)
    case('ome-0.4.zarr/0', array, **calibrated)
    with zipfile.ZipFile('finder.zip', 'w', zipfile.ZIP_DEFLATED) as out:
        for folder, _, files in os.walk('ome-0.5.zarr'):
            for file in files:
                out.write(f'{folder}/{file}')
                out.writestr(f'__MACOSX/{folder}/._{file}', 'x')
    case('finder.zip', array, **calibrated)

    # bioformats2raw puts each series in a numbered group.
    root = zarr.open_group('converted.zarr', mode='w', zarr_format=2, attributes={'bioformats2raw.layout': 3})
    root.create_group('OME', attributes=dict(series=['0']))
    shutil.copytree('ome-0.4.zarr', 'converted.zarr/0')
    case('converted.zarr', array, **calibrated)

    n = numcodecs
    bloscs = [n.Blosc(inner, 5, shuffle) for inner in ['blosclz', 'lz4hc', 'zlib', 'zstd'] for shuffle in [1, 2]]
    for i, compressor in enumerate([*bloscs, n.Zstd(checksum=True)]):
        array = values('i1', (40, 50)).astype('i2')
        zarr.create_array(file := f'packed-{i}.zarr', data=array, chunks=(30, 30), zarr_format=2, compressors=compressor)
        case(file, array)


def pngs():
    for mode in ['1', 'L', 'LA', 'P', 'RGB', 'RGBA', 'I;16']:
        image = Image.frombytes(mode, (310, 270), values('u1', (310 * 270 * 4,)).tobytes())
        if mode == 'P':
            image.putpalette(values('u1', (768,)).tobytes())
        image.save(file := name('dpi', mode.replace(';', '')) + '.png', dpi=(300, 300))
        case(file, np.asarray(Image.open(file)).astype('u2' if mode == 'I;16' else 'u1'))
    with open(file := 'libpng.png', 'wb') as out:
        out.write(imagecodecs.png_encode(array := values('u2', (200, 300, 3))) + b'\n')
    case(file, array, axes='YXS')


makers = [archives, libtiff, microscopes, hdf5, zarrs, pngs]
