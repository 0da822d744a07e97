// Formats tables, and puts them between their markers in the docs.
import { readdirSync, readFileSync, writeFileSync } from 'node:fs';

const DOCS = new URL('../../docs/', import.meta.url);

export const table = (head, rows) =>
  [head, head.map(() => '---'), ...rows].map((cells) => `| ${cells.join(' | ')} |`).join('\n');
export const code = (text) => `\`${text}\``;
export const whole = (value) => (Math.round(value) + 0).toLocaleString('en-US');
export const fixed = (value, digits = 1) => (Number(value.toFixed(digits)) + 0).toFixed(digits);
export const list = (items) => new Intl.ListFormat('en-GB').format(items);

/** Replaces what stands between `<!-- measure:name -->` and `<!-- /measure:name -->`, on whichever page has them. */
export function writeSection(name, markdown) {
  const [opening, closing] = [`<!-- measure:${name} -->`, `<!-- /measure:${name} -->`];
  for (const page of readdirSync(DOCS).filter((file) => file.endsWith('.md'))) {
    const text = readFileSync(new URL(page, DOCS), 'utf8');
    const [from, to] = [text.indexOf(opening), text.indexOf(closing)];
    if (from < 0 || to < from) continue;
    writeFileSync(new URL(page, DOCS), `${text.slice(0, from)}${opening}\n\n${markdown}\n\n${text.slice(to)}`);
    return;
  }
  throw new Error(`No page in docs/ has ${opening} and then ${closing}.`);
}
