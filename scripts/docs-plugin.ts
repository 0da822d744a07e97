// Makes the README and the manual pages of the demo's site, so that its link to the docs works wherever it is hosted.
import { readdirSync, readFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { Marked } from 'marked';
import type { Plugin } from 'vite';

const path = (file: string) => fileURLToPath(new URL(`../${file}`, import.meta.url));
const STYLE = `body{max-width:860px;margin:auto;padding:16px;font:16px/1.5 system-ui,sans-serif;background:#faf7ef;color:#23241f}
pre{padding:12px;overflow:auto;border-radius:8px;background:#101314;color:#f1dfbd}a{color:#b83d0b}img{max-width:100%}
table{display:block;overflow:auto;border-collapse:collapse}td,th{padding:4px 10px;border:1px solid #c4bdac;text-align:left}`;

/** Headings get the anchors that a git host gives them. */
const markdown = new Marked({
  renderer: {
    heading({ text, tokens, depth }) {
      const id = text
        .toLowerCase()
        .replace(/[^\w\- ]/g, '')
        .replaceAll(' ', '-');
      return `<h${depth} id="${id}">${this.parser.parseInline(tokens)}</h${depth}>`;
    },
  },
});

function pageOf(file: string): string {
  const body = markdown
    .parse(readFileSync(path(file), 'utf8'), { async: false })
    .replace(/(href|src)="docs\//g, '$1="')
    .replace(/\.md(?=["#])/g, '.html');
  const head =
    '<!doctype html><html lang="en"><meta charset="utf-8"><meta name="viewport" content="width=device-width"><title>blitloop manual</title>';
  return `${head}<style>${STYLE}</style><nav><a href="../index.html">Demo</a> · <a href="index.html">Manual</a></nav>${body}`;
}

/** What makes each file, by its path in the site. */
function files(): Map<string, () => string | Buffer> {
  const made = new Map<string, () => string | Buffer>([['docs/index.html', () => pageOf('README.md')]]);
  for (const name of readdirSync(path('docs')).filter((each) => each.endsWith('.md')))
    made.set(`docs/${name.replace(/md$/, 'html')}`, () => pageOf(`docs/${name}`));
  for (const name of readdirSync(path('docs/figures')))
    made.set(`docs/figures/${name}`, () => readFileSync(path(`docs/figures/${name}`)));
  return made;
}

export const docsPlugin = (): Plugin => ({
  name: 'blitloop-docs',
  configureServer({ middlewares }) {
    middlewares.use(({ url = '' }, response, next) => {
      const make = url.endsWith('.html') && files().get(url.slice(1));
      if (make) response.setHeader('content-type', 'text/html').end(make());
      else next();
    });
  },
  generateBundle() {
    for (const [fileName, make] of files()) this.emitFile({ type: 'asset', fileName, source: make() });
  },
});
