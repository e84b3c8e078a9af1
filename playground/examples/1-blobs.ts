// Blobs: filters that fuse
import { gaussian } from 'ndfuse/filters';
import { generateNuclei } from 'ndfuse/segmentation';
import { show } from 'playground';

// A noisy stack of nuclei. Hover over a name for its type.
const { image } = generateNuclei({ shape: [24, 128, 128], diameter: 9 });
const x = image.data;

// Nothing runs here: blobs is a lazy Expr<'f32', 3>.
const blobs = gaussian(x, 1.5).sub(gaussian(x, 3));

// Both filters and the difference run as one sweep.
show(blobs, { title: 'Difference of Gaussians' });
show(image, { title: 'Input' });

// A selection fuses too, and makes no array at all.
const bright = blobs.filter((v) => v.gt(0));
console.log('mean response:', bright.mean());

// Take the slashes away to see a mistake caught as you type.
// x.transpose([1, 0]);
