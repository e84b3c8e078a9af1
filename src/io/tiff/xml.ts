import { FormatError, messageOf, quote } from '../errors.js';

const repeated = ['Image', 'TiffData', 'Channel', 'Plane'];

/** It gets past slips such as a bare ampersand. Text is left as it is written: see `resolveCharacters`. */
export async function parseXml(xml: string): Promise<{ document: unknown; isWellFormed: boolean }> {
  const { XMLParser, XMLValidator } = await import('fast-xml-parser');
  const parser = new XMLParser({
    ignoreAttributes: false,
    attributeNamePrefix: '',
    removeNSPrefix: true,
    parseTagValue: false,
    alwaysCreateTextNode: true,
    // An entity can expand without bound.
    processEntities: false,
    isArray: (name, _path, _isLeaf, isAttribute) => !isAttribute && repeated.includes(name),
  });
  try {
    return { document: parser.parse(xml), isWellFormed: XMLValidator.validate(xml) === true };
  } catch (error) {
    throw new FormatError(`it is not well formed: ${quote(messageOf(error), 100)}`);
  }
}

const entities: Readonly<Record<string, string>> = { amp: '&', lt: '<', gt: '>', quot: '"', apos: "'" };

/** Resolves character references and the five entities that XML predefines. */
export const resolveCharacters = (text: string): string =>
  text.replace(/&(?:#(x[\da-fA-F]{1,5}|\d{1,6})|(amp|lt|gt|quot|apos));/g, (_, code?: string, name = '') =>
    code ? String.fromCodePoint(Number(`0${code}`)) : entities[name],
  );

/** For an attribute, in ASCII. XML has no way to write most control characters. */
export const escapeXml = (text: string): string =>
  text
    .replace(/[^\t\n\r\P{Cc}]|[\p{Cs}\ufffe\uffff]/gu, '\ufffd')
    .replace(/[^ -~]|[&<>"]|^ | $/gu, (letter) => `&#${letter.codePointAt(0)};`);
