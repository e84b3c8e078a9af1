/** Uniform numbers from 0 up to 1: a Weyl sequence through the finaliser of MurmurHash3. */
export function seededRandom(seed: number): () => number {
  let state = seed ^ Math.imul(Math.floor(seed / 2 ** 32), 0x85ebca6b);
  return () => {
    let bits = (state = (state + 0x9e3779b9) | 0);
    bits = Math.imul(bits ^ (bits >>> 16), 0x85ebca6b);
    bits = Math.imul(bits ^ (bits >>> 13), 0xc2b2ae35);
    return ((bits ^ (bits >>> 16)) >>> 0) / 2 ** 32;
  };
}

/** `count` different whole numbers below `limit`, by Floyd's method. */
export function distinctIndices(count: number, limit: number, random: () => number): number[] {
  const chosen = new Set<number>();
  for (let last = limit - count; last < limit; last++) {
    const index = Math.floor(random() * (last + 1));
    chosen.add(chosen.has(index) ? last : index);
  }
  return [...chosen];
}
