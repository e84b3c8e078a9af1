// Hand-written filters of volumes, with the 'mirror' boundary.

function mirrored(i, n) {
  const phase = Math.abs(i) % (2 * n - 2);
  return phase < n ? phase : 2 * n - 2 - phase;
}

/** Along each axis in turn, `filter` fills a line from a copy of it that is `margin` longer at both ends. */
function separable(shape, r, x, { margin, filter }) {
  r.set(x);
  let stride = r.length;
  for (const n of shape) {
    stride /= n;
    const offsets = Int32Array.from({ length: n + 2 * margin }, (_, i) => mirrored(i - margin, n) * stride);
    const [padded, line] = [new Float64Array(offsets.length), new Float64Array(n)];
    for (let block = 0; block < r.length; block += n * stride) {
      for (let start = block; start < block + stride; start++) {
        for (let i = 0; i < padded.length; i++) padded[i] = r[start + offsets[i]];
        filter(padded, line);
        for (let i = 0; i < n; i++) r[start + i * stride] = line[i];
      }
    }
  }
  return r;
}

const correlation = (taps) => ({
  margin: (taps.length - 1) / 2,
  filter(padded, line) {
    for (let i = 0; i < line.length; i++) {
      let sum = 0;
      for (let k = 0; k < taps.length; k++) sum += taps[k] * padded[i + k];
      line[i] = sum;
    }
  },
});

function gaussian(sigma) {
  const taps = Float64Array.from({ length: 8 * sigma + 1 }, (_, i) => Math.exp(-0.5 * (i / sigma - 4) ** 2));
  const sum = taps.reduce((a, b) => a + b);
  return correlation(taps.map((tap) => tap / sum));
}

/** Both recursions start from rest, far enough out for that to have died away. */
function deriche(sigma) {
  const alpha = 5 / (2 * Math.sqrt(Math.PI) * sigma);
  const q = Math.exp(-alpha);
  const k = (1 - q) ** 2 / (1 + 2 * alpha * q - q * q);
  const margin = Math.ceil(18 / alpha);
  function filter(x, line) {
    for (let i = 1, last = 0, earlier = 0; i < margin + line.length; i++) {
      const value = k * (x[i] + q * (alpha - 1) * x[i - 1]) - q * q * earlier + 2 * q * last;
      earlier = last;
      last = value;
      if (i >= margin) line[i - margin] = value;
    }
    for (let i = x.length - 3, last = 0, earlier = 0; i >= margin; i--) {
      const value = k * q * ((alpha + 1) * x[i + 1] - q * x[i + 2]) - q * q * earlier + 2 * q * last;
      earlier = last;
      last = value;
      if (i < margin + line.length) line[i - margin] += value;
    }
  }
  return { margin, filter };
}

/** r = centre · u + side · (the six neighbours) − before */
function sevenPoint([depth, height, width], r, u, centre, side, before) {
  for (let z = 0, i = 0; z < depth; z++) {
    const [front, back] = [-1, 1].map((step) => (mirrored(z + step, depth) - z) * height * width);
    for (let y = 0; y < height; y++) {
      const up = y > 0 ? -width : width;
      const down = y < height - 1 ? width : -width;
      for (let x = 0; x < width; x++, i++) {
        const beside = u[x > 0 ? i - 1 : i + 1] + u[x < width - 1 ? i + 1 : i - 1];
        const around = u[i + front] + u[i + back] + u[i + up] + u[i + down] + beside;
        r[i] = centre * u[i] + side * around - (before ? before[i] : 0);
      }
    }
  }
}

function differenceOfGaussians({ shape }, r, x) {
  const wide = separable(shape, r.slice(), x, gaussian(2));
  separable(shape, r, x, gaussian(1));
  for (let i = 0; i < r.length; i++) r[i] -= wide[i];
  return r;
}

export const filterWorks = {
  wave: ({ shape }, r, u, before) => sevenPoint(shape, r, u, 1.4, 0.1, before),
  laplacian: ({ shape }, r, x) => sevenPoint(shape, r, x, -6, 1),
  gaussian: ({ shape }, r, x) => separable(shape, r, x, gaussian(2)),
  localSum: ({ shape }, r, x) => separable(shape, r, x, correlation(new Float64Array(9).fill(1))),
  deriche: ({ shape }, r, x) => separable(shape, r, x, deriche(8)),
  differenceOfGaussians,
  blobs(job, r, x) {
    const difference = differenceOfGaussians(job, new Float64Array(r.length), x);
    for (let i = 0; i < r.length; i++) r[i] = difference[i] > 0.02 * job.fullScale;
  },
};
