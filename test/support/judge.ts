import { askPython } from './python.js';

/**
 * What Python gives for each of `calls`, flattened. They see the arrays by name and in their own dtypes, `ndi`, `ski`,
 * and whatever `preamble` defines.
 */
export function judge(arrays, calls, preamble = '') {
  const packed = Object.entries(arrays).map(([name, x]) => [name, x.dtype, x.shape, x.cast('f64').flatten().toArray()]);
  const code = `
import warnings, numpy as np, scipy.ndimage as ndi, skimage as ski
warnings.simplefilter('ignore')
for name, dtype, shape, data in input['packed']:
    globals()[name] = np.array(data).reshape(shape).astype(bool if dtype == 'bool' else dtype[0] + str(int(dtype[1:]) // 8))
${preamble}
output = [np.asarray(eval(call), float).ravel().tolist() for call in input['calls']]`;
  return askPython(code, { packed, calls });
}
