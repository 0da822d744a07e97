// Which types, params and option groups each engine honours.
import { code, table } from './markdown.mjs';
import { ENGINES } from './source.mjs';

export function abilities() {
  const engines = Object.values(ENGINES);
  const rowsOf = (kind, label) => {
    // Items that the same engines honour share a row.
    const rows = new Map();
    for (const item of new Set(engines.flatMap((engine) => engine[kind]))) {
      const marks = engines.map((engine) => (engine[kind].includes(item) ? 'yes' : 'no')).join();
      rows.set(marks, [...(rows.get(marks) ?? []), code(item)]);
    }
    return [...rows].map(([marks, items]) => [`${label} ${items.join(', ')}`, ...marks.split(',')]);
  };
  return table(
    ['', ...Object.keys(ENGINES).map(code)],
    [
      ...rowsOf('types', 'Type'),
      ...rowsOf('params', 'Param'),
      ['Own options', ...engines.map(({ groups }) => groups.map(code).join(', ') || 'none')],
      ['Default `leak`, Hz', ...engines.map(({ defaultLeakHz }) => defaultLeakHz)],
    ],
  );
}
