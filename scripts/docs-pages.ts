// Turns the README and docs/*.md into the pages of the site's manual. A block marked `js` is a whole program, and gets Run.
import { readdirSync, readFileSync } from 'node:fs';
import highlighter from 'highlight.js/lib/common';
import { Marked, type Tokens } from 'marked';

const read = (file: string) => readFileSync(new URL(`../${file}`, import.meta.url), 'utf8');
const escapeHtml = (text: string) => text.replace(/[&<>"]/g, (mark) => `&#${mark.charCodeAt(0)};`);
const labelOf = (markdown: string) => escapeHtml(markdown.replaceAll('`', ''));

/** A cell of more characters than this is prose. */
const PROSE_LENGTH = 50;

const LANGUAGES: Record<string, string> = {
  js: 'JavaScript',
  mjs: 'Node',
  jsx: 'React',
  ts: 'TypeScript',
  html: 'HTML',
  json: 'JSON',
  sh: 'Shell',
};

export interface Page {
  /** Its path in the repository. */
  source: string;
  /** Its file name in the site's docs/. */
  file: string;
  title: string;
}

/** The README, and then the other pages in the order of its last table. */
export function listPages(): Page[] {
  const readme = read('README.md');
  const pages = readdirSync(new URL('../docs', import.meta.url))
    .filter((name) => name.endsWith('.md'))
    .map((name) => ({
      source: `docs/${name}`,
      file: name.replace(/md$/, 'html'),
      title: read(`docs/${name}`).match(/^# (.*)/)?.[1] ?? name,
    }))
    .sort((a, b) => readme.lastIndexOf(`(${a.source})`) - readme.lastIndexOf(`(${b.source})`));
  return [{ source: 'README.md', file: 'index.html', title: 'Overview' }, ...pages];
}

/** A page's code blocks in one language. */
export const blocksOf = ({ source }: Pick<Page, 'source'>, language: string): string[] =>
  new Marked()
    .lexer(read(source))
    .flatMap((token) => (token.type === 'code' && token.lang === language ? [token.text] : []));

const link = (href: string, html: string, isCurrent = false) =>
  `<a href="${href}"${isCurrent ? ' aria-current="page"' : ''}>${html}</a>`;

/** The article, and a list item for each of its sections. */
function render(page: Page): { article: string; sections: string } {
  const timesSeen = new Map<string, number>();
  let [sections, heading] = ['', ''];
  const markdown = new Marked({
    walkTokens(token) {
      if ((token.type === 'link' || token.type === 'image') && !/^\w+:/.test(token.href))
        token.href = token.href
          .replace(/^docs\//, '')
          .replace('../README.md', 'index.md')
          .replace(/\.md(?=#|$)/, '.html');
    },
    renderer: {
      /** Headings get the anchors that a git host gives them. */
      heading({ text, tokens, depth }) {
        const slug = text
          .toLowerCase()
          .replace(/[^\w\- ]/g, '')
          .replaceAll(' ', '-');
        const times = timesSeen.get(slug) ?? 0;
        timesSeen.set(slug, times + 1);
        const [id, html] = [times ? `${slug}-${times}` : slug, this.parser.parseInline(tokens)];
        heading = labelOf(text);
        if (depth === 2 || depth === 3) sections += `<li class="depth-${depth}">${link(`#${id}`, html)}</li>`;
        return `<h${depth} id="${id}">${html}</h${depth}>`;
      },
      code({ text, lang = '' }) {
        const name = LANGUAGES[lang] ?? 'Text';
        const html = lang in LANGUAGES ? highlighter.highlight(text, { language: lang }).value : escapeHtml(text);
        return `<div class="block" role="group" aria-label="${name}: ${heading}"${lang === 'js' ? ' data-runs' : ''}>
<div class="bar"><span>${name}</span></div><pre tabindex="0"><code>${html}</code></pre></div>`;
      },
      /** On a phone, a table of figures scrolls. A table of prose is stacked, and each cell shows its column's name. */
      table({ header, rows }) {
        const isProse = ({ text }: Tokens.TableCell) => text.length > PROSE_LENGTH;
        const inline = ({ tokens }: Tokens.TableCell) => this.parser.parseInline(tokens);
        const head = header.map((cell) => (cell.text ? `<th>${inline(cell)}</th>` : '<td></td>'));
        const cellOf = (cell: Tokens.TableCell, i: number) =>
          `<td data-column="${labelOf(header[i].text)}">${inline(cell)}</td>`;
        const body = rows.map((row) => `<tr>${row.map(cellOf).join('')}</tr>`);
        const kind = rows.some((row) => row.slice(1).some(isProse)) ? 'table prose' : 'table';
        return `<div class="${kind}" role="group" aria-label="Table: ${heading}" tabindex="0">
<table><thead><tr>${head.join('')}</tr></thead><tbody>${body.join('')}</tbody></table></div>`;
      },
    },
  });
  const article = markdown.parse(read(page.source), { async: false });
  return { article, sections };
}

export function htmlOf(page: Page): string {
  const { article, sections } = render(page);
  const items = listPages().map(({ file, title }) => {
    const isCurrent = file === page.file;
    return `<li>${link(file, escapeHtml(title), isCurrent)}${isCurrent && sections ? `<ul>${sections}</ul>` : ''}</li>`;
  });
  return `<!doctype html>
<html lang="en">
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>${escapeHtml(page.title)} · blitloop manual</title>
<link rel="icon" href="data:,">
<link rel="stylesheet" href="manual.css">
<script type="module" src="manual.js"></script>
<header>
<a class="skip" href="#article">Skip to the text</a>
<a class="brand" href="index.html"><svg viewBox="0 0 44 26" aria-hidden="true"><path d="M2 19q3 0 4.5 2t4-2 4.5 3S19 3 22 3s4 24 7 19 3-6 4.5-3 2.5 4 4 2 2-2 4.5-2"/></svg> blitloop <span>manual</span></a>
<a href="../index.html">Demo</a>
</header>
<nav aria-label="Manual"><details><summary>Contents</summary><ul>${items.join('')}</ul></details></nav>
<main id="article">${article}</main>
</html>`;
}
