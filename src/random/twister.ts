/* MT19937, of Matsumoto and Nishimura. */

const length = 624;

export interface Twister {
  readonly words: Uint32Array;
  position: number;
}

export function seededTwister(seed: number): Twister {
  const words = new Uint32Array(length);
  words[0] = seed;
  for (let i = 1; i < length; i++) words[i] = Math.imul(1812433253, words[i - 1] ^ (words[i - 1] >>> 30)) + i;
  return { words, position: length };
}

export const isWord = (value: unknown): value is number => typeof value === 'number' && value === value >>> 0;

/** `undefined` unless the state is whole, and one from which the generator gives more than zeros. */
export function restoredTwister(words: unknown, position: unknown): Twister | undefined {
  if (!Array.isArray(words) || words.length !== length || !isWord(position) || position > length) return undefined;
  const usable = [...words].every(isWord) && words.some((word, i) => (i ? word : word >>> 31));
  return usable ? { words: Uint32Array.from(words), position } : undefined;
}

export function nextWord(twister: Twister): number {
  const { words } = twister;
  if (twister.position === length) {
    for (let i = 0; i < length; i++) {
      const joined = (words[i] & 0x80000000) | (words[(i + 1) % length] & 0x7fffffff);
      words[i] = words[(i + 397) % length] ^ (joined >>> 1) ^ (-(joined & 1) & 0x9908b0df);
    }
    twister.position = 0;
  }
  let word = words[twister.position++];
  word ^= word >>> 11;
  word ^= (word << 7) & 0x9d2c5680;
  word ^= (word << 15) & 0xefc60000;
  return (word ^ (word >>> 18)) >>> 0;
}
