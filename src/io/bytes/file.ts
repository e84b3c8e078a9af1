import { FileError, FormatError } from '../errors.js';
import { nodeModules } from '../host.js';
import { type ByteSource, smallRead } from './source.js';

const largestRead = 2 ** 30;

export async function fileSource(path: string): Promise<ByteSource> {
  const { fs } = await nodeModules();
  // Without O_NONBLOCK, opening a named pipe would wait for a writer.
  const descriptor = fs.openSync(path, fs.constants.O_RDONLY | (fs.constants.O_NONBLOCK ?? 0));
  const stats = fs.fstatSync(descriptor);
  if (!stats.isFile()) {
    fs.closeSync(descriptor);
    throw new FileError('not a regular file');
  }
  let open = true;
  const step = (target: Uint8Array, done: number): number => {
    if (!open) throw new FileError('the file has been closed');
    return Math.min(target.length - done, largestRead);
  };
  const nonZero = (count: number): number => {
    if (count === 0) throw new FormatError('truncated: the file has shrunk since it was opened');
    return count;
  };
  const readIntoSync = (target: Uint8Array, position: number): void => {
    for (let done = 0; done < target.length;) {
      done += nonZero(fs.readSync(descriptor, target, done, step(target, done), position + done));
    }
  };
  return {
    size: stats.size,
    readIntoSync,
    async readInto(target, position) {
      if (target.length <= smallRead) return readIntoSync(target, position);
      for (let done = 0; done < target.length;) {
        const count = await new Promise<number>((resolve, reject) =>
          fs.read(descriptor, target, done, step(target, done), position + done, (error, bytesRead) =>
            error ? reject(error) : resolve(bytesRead),
          ),
        );
        done += nonZero(count);
      }
    },
    close() {
      if (open) fs.closeSync(descriptor);
      open = false;
    },
  };
}
