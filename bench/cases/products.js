// Matrix products, into an existing array.
import { nd } from '../peers/build.js';

const { matmul, zeros } = nd;

function into(a, b, ...options) {
  const r = zeros([a.shape[0], b.shape[1]], a.dtype);
  return () => {
    r.assign(matmul(a, b, ...options));
    return r;
  };
}

/** A build without the option ignores it, so this sees whether it is read. */
function inFloat32(a, b) {
  let isRead = false;
  matmul(a, b, {
    get accumulate() {
      isRead = true;
      return 'f32';
    },
  });
  return isRead ? into(a, b, { accumulate: 'f32' }) : { missing: 'this build cannot accumulate in float32' };
}

export const product = (a, b) => into(a, b);
export const productFloat32 = (a, b) => inFloat32(a, b);
export const gram = (x) => into(x.transpose(), x);
export const gramFloat32 = (x) => inFloat32(x.transpose(), x);
