/** A file's name without the parts of a URL that may be secret. */
export const shortName = (path: string): string =>
  /^\w\w+:\/\//.test(path) ? path.replace(/\/\/[^/]*@/, '//').replace(/\?.*/s, '') : path;
