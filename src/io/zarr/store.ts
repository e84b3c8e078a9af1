import { fileSource } from '../bytes/file.js';
import { HttpError } from '../bytes/http.js';
import type { ByteSource } from '../bytes/source.js';
import { download, urlSource } from '../bytes/url.js';
import type { ZipMember } from '../bytes/zip.js';
import { FormatError, quote, systemCode } from '../errors.js';
import { nodeModules } from '../host.js';

/** The objects of a Zarr hierarchy, by paths that `storePath` has checked. */
export interface Store {
  /** Undefined if there is none. `ranged` says that only parts of it will be read. */
  open(path: string, ranged?: boolean): Promise<ByteSource | undefined>;
  /** The names of the folders in one; none where a store cannot be listed. */
  folders(path: string): Promise<string[]>;
  /** Whether it cannot be listed. */
  readonly isBlind?: boolean;
  /** The folder that holds this one, and the name that it has there. Nothing in a file ever chooses this. */
  around?(): Promise<{ readonly store: Store; readonly name: string } | undefined>;
}

/** The files that mark a folder as part of a hierarchy. */
export const metadataNames = ['zarr.json', '.zarray', '.zgroup'];

/** Joins paths, which may come from a file, refusing any that could lead out of the store. */
export function storePath(...paths: readonly string[]): string {
  const steps = paths.flatMap((path) => path.split('/')).filter((step) => step !== '' && step !== '.');
  if (steps.some((step) => step === '..' || /[\\\0]/.test(step))) {
    throw new FormatError(`the path ${quote(steps.join('/'))} leads outside the store`);
  }
  return steps.join('/');
}

export async function folderStore(folder: string): Promise<Store> {
  const { fs, path: paths } = await nodeModules();
  const root = fs.realpathSync.native(folder);
  const locate = (path: string): string | undefined => {
    let real: string;
    try {
      real = fs.realpathSync.native(paths.join(root, path));
    } catch (error) {
      if (systemCode(error) === 'ENOENT' || systemCode(error) === 'ENOTDIR') return undefined;
      throw error;
    }
    if (`${real}${paths.sep}`.startsWith(paths.join(root, paths.sep))) return real;
    throw new FormatError(`${quote(path)} is a link that leads outside the store`);
  };
  return {
    async open(path) {
      const real = locate(path);
      return real === undefined ? undefined : fileSource(real);
    },
    async folders(path) {
      const real = locate(path);
      const entries = real === undefined ? [] : fs.readdirSync(real, { withFileTypes: true });
      // Links are not folders here, so there is no loop to follow.
      return entries.filter((entry) => entry.isDirectory()).map(({ name }) => name);
    },
    around: async () => ({ store: await folderStore(paths.dirname(root)), name: paths.basename(root) }),
  };
}

export function urlStore(base: URL, signal?: AbortSignal): Store {
  return {
    async open(path, ranged) {
      const url = new URL(base);
      url.pathname = [base.pathname.replace(/\/$/, ''), ...path.split('/').map(encodeURIComponent)].join('/');
      try {
        return await (ranged ? urlSource : download)(url, signal);
      } catch (error) {
        // A bucket that cannot be listed says 403 for what is absent. For a chunk, that might hide real data.
        const absent = /(^|\/)(zarr\.json|\.z[a-z]+)$/.test(path) ? [403, 404, 410] : [404, 410];
        if (error instanceof HttpError && absent.includes(error.status)) return undefined;
        throw error;
      }
    },
    folders: async () => [],
    isBlind: true,
    async around() {
      const [, pathname, name] = /^(.*\.zarr(?:\/.+)?)\/([\w.-]+)\/?$/.exec(base.pathname) ?? [];
      return name ? { store: urlStore(Object.assign(new URL(base), { pathname }), signal), name } : undefined;
    },
  };
}

/** Undefined if the archive holds no hierarchy. It may be at the top or in one folder. */
export function zipStore(members: ReadonlyMap<string, ZipMember>): Store | undefined {
  const nodes = [...members.keys()]
    .map((name) => name.split('/'))
    .filter((steps) => metadataNames.includes(steps.at(-1)!))
    .map((steps) => steps.slice(0, -1));
  if (nodes.length === 0) return undefined;
  const root = nodes.reduce((a, b) => (b.length < a.length ? b : a));
  const inArchive = (path: string): string => [...root, ...(path ? [path] : [])].join('/');
  const children = new Map<string, Set<string>>();
  for (const steps of nodes.filter(({ length }) => length > 0)) {
    const parent = steps.slice(0, -1).join('/');
    children.set(parent, (children.get(parent) ?? new Set<string>()).add(steps.at(-1)!));
  }
  return {
    open: async (path) => members.get(inArchive(path))?.open(),
    folders: async (path) => [...(children.get(inArchive(path)) ?? [])].filter((name) => !/^\.*$/.test(name)),
  };
}
