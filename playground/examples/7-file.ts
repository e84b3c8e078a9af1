// Your own file: TIFF, npy or PNG
import { gaussian } from 'ndfuse/filters';
import { readImage } from 'ndfuse/io';
import { file, show } from 'playground';

// Drop a file on the page, or press "Open file…".
// It stays on this computer.
if (file) {
  const image = await readImage(file);
  show(image, { title: file.name });
  console.log('axes:', image.axes, 'voxel size:', image.spacing);

  // Smooth in space, but not across time or colour.
  const { data, axes } = image;
  const sigma = data.shape.map((_, i) =>
    'TCS'.includes(axes?.[i] ?? 'X') ? 0 : 2,
  );
  show({ ...image, data: gaussian(data, sigma) }, { title: 'Smoothed' });
} else {
  console.log('Drop a TIFF, npy or PNG on the page, or press "Open file…".');
}
