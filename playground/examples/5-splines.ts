// Splines: resampling
import { random } from 'ndfuse';
import { resize } from 'ndfuse/splines';
import { show } from 'playground';

const coarse = random(1).uniform([8, 12]);
show(coarse, { title: 'Samples' });

const smooth = resize(coarse, [256, 384], { order: 3 });
show(smooth, { title: 'Cubic B-spline' });
show(smooth.slice(128), { title: 'Its middle row' });
