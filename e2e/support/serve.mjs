// Serves files from memory on the loopback address, and bundles a script against the built package.
import { createServer } from 'node:http';
import { extname } from 'node:path';

const TYPES = { '.html': 'text/html', '.wasm': 'application/wasm', '.css': 'text/css', '.svg': 'image/svg+xml' };
/** Isolation gives performance.now() its fine resolution. */
export const ISOLATED = { 'cross-origin-opener-policy': 'same-origin', 'cross-origin-embedder-policy': 'require-corp' };
export const pageFor = (script) =>
  `<!doctype html><title>blitloop</title><script type="module" src="${script}"></script>`;

/** `files` maps paths to contents. What a page posts goes to `onPost`, and the paths that it asks for to `fetched`. */
export async function serve(files, { headers = {}, onPost } = {}) {
  const fetched = [];
  const server = createServer(async (request, response) => {
    if (request.method === 'POST') {
      const chunks = [];
      for await (const chunk of request) chunks.push(chunk);
      onPost(JSON.parse(Buffer.concat(chunks).toString()));
      return response.end();
    }
    const path = new URL(request.url, 'http://localhost').pathname.slice(1) || 'index.html';
    fetched.push(path);
    if (!Object.hasOwn(files, path)) return response.writeHead(404).end();
    response.writeHead(200, { 'content-type': TYPES[extname(path)] ?? 'text/javascript', ...headers }).end(files[path]);
  });
  await new Promise((resolve) => server.listen(0, '127.0.0.1', resolve));
  const close = () => {
    server.closeAllConnections();
    server.close();
  };
  return { url: `http://127.0.0.1:${server.address().port}/`, fetched, close };
}

/** The files of a minified page that runs `entry`. */
export async function bundle(entry, config = {}) {
  const { build } = await import('vite');
  const { output } = await build({
    configFile: false,
    logLevel: 'error',
    ...config,
    build: { write: false, target: 'es2022', rolldownOptions: { input: entry } },
  });
  const files = Object.fromEntries(output.map((file) => [file.fileName, file.code ?? file.source]));
  return { ...files, 'index.html': pageFor(`/${output.find((file) => file.isEntry).fileName}`) };
}

/** The paths of those files that hold the plain path and not the processors, as a chunk that loads on demand does. */
export const plainChunksOf = (files) =>
  Object.keys(files).filter(
    (path) => files[path].includes('blitloop-plain-') && !files[path].includes('registerProcessor'),
  );
