// Serves the docs site's folder, with the playground in it, to this computer alone.
import { fileURLToPath } from 'node:url';
import { parseArgs } from 'node:util';
import { preview } from 'vite';

const { port } = parseArgs({ options: { port: { type: 'string', default: '4173' } } }).values;
const toPlayground = (request, response, next) =>
  ['/', '/playground'].includes(request.url) ? response.writeHead(302, { location: '/playground/' }).end() : next();

const server = await preview({
  configFile: false,
  appType: 'mpa',
  build: { outDir: fileURLToPath(new URL('../docs/api', import.meta.url)) },
  preview: { host: '127.0.0.1', port: Number(port) },
  plugins: [{ name: 'start', configurePreviewServer: ({ middlewares }) => void middlewares.use(toPlayground) }],
});
console.log(`The playground is at ${server.resolvedUrls.local[0]}playground/ (Ctrl-C stops the server).`);
