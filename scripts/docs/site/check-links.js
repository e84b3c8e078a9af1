// Follows every link of a built site: those in its pages, in its menu and in its search.
import { readdirSync, readFileSync, statSync } from 'node:fs';
import { join, sep } from 'node:path';
import { inflateSync } from 'node:zlib';
import { Parser } from 'htmlparser2';

/** A check must not depend on the network, so an outside link passes by its host. Add one that you mean to link to. */
const outsideHosts = ['typedoc.org'];
const origin = 'https://site.invalid';
/** The site may be hosted under a folder, so a link must not begin at the root or climb out. */
const top = '/site/';

export const isPicture = (path) => /\.(png|svg|jpe?g|gif|webp)$/i.test(path);

/** The anchors of a page or drawing, and its links. `isFollowed` marks those that a reader clicks. */
function scan(text) {
  const [ids, links] = [[], []];
  const onopentag = (tag, { id, href, src }) => {
    if (id !== undefined) ids.push(id);
    if ((href ?? src) !== undefined) links.push({ address: href ?? src, isFollowed: tag === 'a' });
  };
  new Parser({ onopentag }).end(text);
  return { ids, links };
}

const valueIn = (script) => JSON.parse(script.slice(script.indexOf('=') + 1).replace(/;\s*$/, ''));
const pathsIn = (items = []) => items.flatMap(({ path, children }) => [...(path ? [path] : []), ...pathsIn(children)]);

/** The scripts that make links, each with a function from its text to their addresses. */
const scripts = {
  'assets/navigation.js': (text) => pathsIn(JSON.parse(inflateSync(Buffer.from(valueIn(text), 'base64')))),
  'assets/search-entries.js': (text) => valueIn(text).map(({ url }) => url),
};

/** `anchors` maps each file to the set of its anchors. */
function faultOf({ address, isFollowed }, page, anchors) {
  if (!URL.canParse(address, origin)) return 'is no address';
  const url = new URL(address, origin + top + page);
  if (url.protocol === 'data:') return undefined;
  if (url.origin !== origin)
    return isFollowed && outsideHosts.includes(url.host) ? undefined : 'leads to a host that is not in outsideHosts';
  if (!url.pathname.startsWith(top)) return 'leaves the folder of the site';
  const path = decodeURIComponent(url.pathname.slice(top.length)).replace(/(^|\/)$/, '$1index.html');
  if (!anchors.has(path)) return 'leads to no file';
  if (isFollowed && !path.endsWith('.html') && !isPicture(path)) return 'would be downloaded';
  return url.hash && !anchors.get(path).has(decodeURIComponent(url.hash.slice(1))) ? 'leads to no anchor' : undefined;
}

/** Gives the number of links, and a line for each fault. */
export function checkSite(folder) {
  const read = (path) => readFileSync(join(folder, path), 'utf8');
  const files = readdirSync(folder, { recursive: true })
    .filter((path) => statSync(join(folder, path)).isFile())
    .map((path) => path.replaceAll(sep, '/'))
    .map((path) => ({ path, ...scan(/\.(html|svg)$/.test(path) ? read(path) : '') }));
  const anchors = new Map(files.map(({ path, ids }) => [path, new Set(ids)]));
  const pages = files.filter(({ path }) => path.endsWith('.html'));
  const links = [
    ...pages.flatMap(({ path, links }) => links.map((link) => ({ ...link, source: path, page: path }))),
    ...Object.entries(scripts).flatMap(([source, addressesIn]) =>
      addressesIn(read(source)).map((address) => ({ address, isFollowed: true, source, page: 'index.html' })),
    ),
  ];
  const broken = links.flatMap((link) => {
    const fault = faultOf(link, link.page, anchors);
    return fault ? `${link.source}: ${link.address} ${fault}` : [];
  });
  const ambiguous = pages.flatMap(({ path, ids }) =>
    ids.filter((id, index) => ids.indexOf(id) < index).map((id) => `${path}: #${id} marks two places`),
  );
  return { count: links.length, faults: [...new Set([...broken, ...ambiguous])] };
}
