// Takes a Scala file, by a button or from a drop, and lists the scale's degrees.
import { readScala } from '../../worklet/files/read-scala.ts';
import { nameOfKey } from '../../worklet/settings/patch/control.ts';
import { MAX_NAME_LENGTH } from '../../worklet/settings/patch/file-name.ts';
import type { Patch } from '../../worklet/settings/patch/parameters.ts';
import type { ScaleFile } from '../../worklet/settings/patch/scale-file.ts';
import { element } from './element.ts';

const CHOOSE_HELP = 'Reads a scale from a Scala (.scl) file. Presets leave it as it is.';
const INVITATION = 'Equal temperament. Drop a Scala (.scl) file on the panel for another scale.';
const MAX_BYTES = 1_000_000;
const LAST_KEY = 127;

export const isScaleFile = ({ name }: File): boolean => /\.scl(\.txt)?$/i.test(name);

/** The root's key, and those above it for one period. */
const degreesOf = ({ cents }: ScaleFile, root: number) =>
  [0, ...cents]
    .slice(0, LAST_KEY + 1 - root)
    .map((each, i) => element('li', {}, element('b', {}, nameOfKey(root + i)), `${Number(each.toFixed(1))} ct`));

/** `onChange` gets no scale when it is removed. */
export function createScaleLoader(onChange: (scale?: ScaleFile) => void) {
  const picker = element('input', { type: 'file', accept: '.scl', hidden: true, ariaLabel: 'Scale file' });
  picker.title = CHOOSE_HELP;
  const choose = element('button', { title: CHOOSE_HELP }, 'Choose a scale');
  const remove = element('button', { title: 'Goes back to equal temperament.' }, 'Remove');
  const status = element('p', { role: 'status' }, INVITATION);
  const degrees = element('ol', { ariaLabel: 'Keys, and their cents above the root' });
  let shown: Partial<Pick<Patch, 'scale' | 'scaleRoot'>> = {};
  let reads = 0;

  function say(text: string, isFault = false): void {
    status.textContent = text;
    status.classList.toggle('fault', isFault);
  }

  async function take(file: File | undefined): Promise<void> {
    if (!file) return;
    const turn = ++reads;
    try {
      if (file.size > MAX_BYTES)
        throw new RangeError(`The file must be at most ${MAX_BYTES / 1e6} MB, but is ${file.size} bytes.`);
      const bytes = await file.arrayBuffer();
      if (turn === reads) onChange({ name: file.name.slice(-MAX_NAME_LENGTH), cents: readScala(bytes).cents });
    } catch (error) {
      if (turn === reads) say(`${file.name} cannot be read. ${(error as Error).message}`, true);
    }
  }

  choose.onclick = () => picker.click();
  remove.onclick = () => onChange();
  picker.onchange = () => {
    take(picker.files?.[0]);
    picker.value = '';
  };

  function show({ scale, scaleRoot }: Patch): void {
    remove.disabled = !scale;
    if (scale === shown.scale && scaleRoot === shown.scaleRoot) return;
    shown = { scale, scaleRoot };
    say(scale ? `The keys play ${scale.name}.` : INVITATION);
    degrees.replaceChildren(...(scale ? degreesOf(scale, scaleRoot) : []));
  }
  return { parts: [picker, choose, remove, status, degrees], show, take };
}
