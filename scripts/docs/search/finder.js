// Ranks the entries of entries.js for a query. MiniSearch scores the text, and whole names go before it.
import MiniSearch from 'minisearch';
import { normalised, parseQuery, stem, termsOfCode, termsOfText, wordsOf } from './terms.js';

const weights = { name: 6, foreign: 4, owner: 1, text: 1 };
const mostResults = 20;
const mostCounterparts = 3;

/** The stricter ways go first, and a looser one is tried only if they find nothing. */
const attempts = [
  { combineWith: 'AND' },
  { combineWith: 'AND', fuzzy: (term) => term.length > 4 && 0.25 },
  { combineWith: 'OR', tokenize: termsOfText },
];

/** Of a list of names or of calls: `inv` for both `linalg.inv` and `np.linalg.inv(a)`. */
const lastNames = (list = '') => [
  ...list.split(/,\s/).map((name) => name.split(/\.|::/).at(-1)),
  ...(list.match(/(?<=\.)\w+(?=[([])/g) ?? []),
];

/** How closely the name of an entry fits. Entries of one tier keep the order of their scores. */
const tiers = { foreignInContext: 6, symbol: 5, foreign: 4, counterpart: 3, heading: 2, namesake: 1, mention: 0 };

function tierOf({ kind, name, owner, foreign, isSecondary }, { terms, library }) {
  const last = terms.at(-1);
  if (kind === 'equivalent') {
    const names = lastNames(foreign);
    const isNotation = wordsOf(last).length === 0;
    if (!isNotation && !names.map(normalised).includes(normalised(last))) return tiers.mention;
    if (library && owner.toLowerCase().includes(library)) return tiers.foreignInContext;
    return names.includes(last) ? tiers.foreign : tiers.counterpart;
  }
  if (kind === 'section')
    return wordsOf(name).map(stem).join() === terms.map(stem).join() ? tiers.heading : tiers.mention;
  const owners = wordsOf(owner).map(normalised);
  const isOwned = terms.slice(0, -1).every((each) => owners.includes(normalised(each)));
  if (!isOwned || normalised(name) !== normalised(last)) return tiers.mention;
  if (terms.length > 1) return tiers.symbol;
  // The type `Reshape` gives way to the method `reshape`, and the other way round.
  if (name[0] !== last[0]) return isSecondary ? tiers.namesake : tiers.counterpart;
  return isSecondary ? tiers.namesake : tiers.symbol;
}

/** The functions that a short row of equivalents calls: `gaussian` for `gaussian_filter`. */
function counterpartsOf(row, entries) {
  const called = new Set(row.text.match(/\w+(?=\()/g));
  if (called.size > mostCounterparts) return [];
  return entries
    .filter(({ kind, name, isSecondary }) => kind === 'symbol' && !isSecondary && called.has(name))
    .map((entry) => ({ ...entry, terms: [], tier: tiers.counterpart }));
}

/** Gives a function from a query to the best entries, each with the terms that matched. */
export function makeFinder(entries) {
  const index = new MiniSearch({
    fields: Object.keys(weights),
    tokenize: (text, field) => (field === 'foreign' ? termsOfCode(text) : termsOfText(text)),
    processTerm: stem,
    searchOptions: {
      boost: weights,
      tokenize: (term) => [term],
      prefix: (term) => /^(--)?\w\w/.test(term),
      boostDocument: (id) => (entries[id].isSecondary ? 0.3 : 1),
      // A low `b` keeps a long section, which is often the answer, from losing to a comment of one line.
      bm25: { k: 2, b: 0.2, d: 0.5 },
    },
  });
  index.addAll(entries.map((entry, id) => ({ ...entry, id })));

  return (text) => {
    const query = parseQuery(text);
    if (query.terms.length === 0) return [];
    let found = [];
    for (const options of attempts) if (found.length === 0) found = index.search({ queries: query.terms, ...options });
    const ranked = found.map(({ id, terms }) => ({ ...entries[id], terms, tier: tierOf(entries[id], query) }));
    const row = ranked.find(({ kind, tier }) => kind === 'equivalent' && tier > tiers.mention);
    return [...ranked, ...(row ? counterpartsOf(row, entries) : [])]
      .sort((a, b) => b.tier - a.tier)
      .slice(0, mostResults)
      .filter(({ url }, place, all) => all.findIndex((other) => other.url === url) === place);
  };
}
