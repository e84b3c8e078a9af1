// Cuts text and queries into terms. Names match whatever their case and underscores: `zeros_like` is `zerosLike`.

const word = /[\p{L}\p{N}_]+/gu;
const flag = /(?<![\w-])--[a-z][\w-]*/g;
const operator = /\*\*|\/\/|<<|>>|[<>=!]=|[-+*/%@<>&|^~]/g;
const subscript = /\w*\[([^\]]*)\]?/g;
/** What code names before a function of another library. */
const packages = /\b(?:(?:np|numpy|sp|scipy|ndi|ndimage|skimage|vigra|blitz)(?:\.|::))+/i;
const libraries = { np: 'numpy', sp: 'scipy', ndi: 'scipy', ndimage: 'scipy' };

export const normalised = (name) => name.toLowerCase().replaceAll('_', '');

export const wordsOf = (text) => text.match(word) ?? [];

/** Each flag and each word, and the parts of a word such as `readImage` or `gaussian_filter`. */
export const termsOfText = (text) => [
  ...(text.match(flag) ?? []),
  ...wordsOf(text).flatMap((whole) => {
    const parts = whole.split(/_|(?<=[a-z])(?=[A-Z])/);
    return parts.length > 1 ? [whole, ...parts] : whole;
  }),
];

/** Every slice is `[:]` and every other subscript `[]`, whatever the array and the numbers. */
function notationOf(code) {
  const subscripts = [...code.matchAll(subscript)].map(([, inside]) =>
    /:|\.\.\.|None|newaxis|^[-\d, ]+$/.test(inside) ? '[:]' : '[]',
  );
  return subscripts.length > 0 ? subscripts : (code.match(operator) ?? []);
}

/** For the names and notations of another library, as a table of equivalents lists them. */
export const termsOfCode = (code) => [...termsOfText(code), ...notationOf(code)];

/** A plural finds its singular. */
export const stem = (term) => normalised(term).replace(/(?<=\p{L}{2}[^s])s$/u, '');

/** `library` is the other library in whose language the query is written, if that shows. No character has a special meaning. */
export function parseQuery(query) {
  const [prefix] = wordsOf(packages.exec(query)?.[0].toLowerCase() ?? '');
  const bare = query.replace(packages, '');
  // The arguments of a call, and the variable before a method, are the user's own.
  const named = bare.replace(/(?<=\w)\(.*/s, '').replace(/\b(?:[a-z]|arr|img|self)\.(?=\w)/g, '');
  const notation = notationOf(named);
  const namesIn = (text) => wordsOf(text).filter((each) => each.length > 1 && /\p{L}/u.test(each));
  if (/\w\[/.test(named)) return { terms: [...notation, ...namesIn(named.replace(/^[^[]*/, ''))], library: 'numpy' };
  if (notation.length > 0 && namesIn(named).length === 0) return { terms: notation, library: 'numpy' };
  return {
    terms: [...wordsOf(named.replace(flag, '')), ...(named.match(flag) ?? [])],
    library: libraries[prefix] ?? prefix,
  };
}
