// What a link may have been before a chat or mail program changed it. The checksum tells which guess is right.

/** A link may be escaped again by each program that it passes through. */
const MOST_LAYERS = 4;

const unescaped = (text: string) =>
  text
    .replace(/%([0-7][\da-f])/gi, (_, hex) => String.fromCharCode(Number.parseInt(hex, 16)))
    .replace(/&(amp|#0*38|#x0*26);|\\u0026/gi, '&')
    .replace(/&(equals|#0*61|#x0*3d);/gi, '=');

/** From the version to the end of the checksum, without what a wrapped or quoted line leaves in between. */
function bare(text: string): string {
  const joined = text.replace(/<w?br\s*\/?>|&(gt|nbsp|shy);|%[89a-f][\da-f]/gi, '').replace(/[^\w&=.#?/-]/g, '');
  const sealed = joined.replace(/(&check=[\da-f]{8}).*/i, '$1');
  // The last version counts, as the page's own address may have one too.
  return sealed.slice(Array.from(sealed.matchAll(/(?<=^|[#&?=/])v=\d+&/g)).at(-1)?.index);
}

/** The likeliest comes first. */
export function readingsOf(link: string): URLSearchParams[] {
  let text = link;
  for (let layer = 0; layer < MOST_LAYERS; layer++) text = unescaped(text);
  // Quoted-printable mail ends a wrapped line with "=", and escapes its own.
  const fromMail = text.replace(/=\r?\n/g, '').replace(/=3D/g, '=');
  return [text, fromMail, text.replace(/-\r?\n/g, '')].map(bare).flatMap((each) => {
    const isOurs = ([name]: [string, string]) => !/^(utm_.*|.*clid|mc_.*|igsh.*|si|ref|source)$/.test(name);
    const fields = new URLSearchParams(each.replace(/[?#]/g, '&'));
    return [fields, new URLSearchParams([...fields].filter(isOurs))];
  });
}
