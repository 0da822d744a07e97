// Takes a wavetable's WAV file, by a button or from a drop.
import { readWavetable } from '../../worklet/files/read-wavetable.ts';
import { MAX_FILE_BYTES } from '../../worklet/files/wav.ts';
import { MAX_NAME_LENGTH } from '../../worklet/settings/patch/file-name.ts';
import type { Patch } from '../../worklet/settings/patch/parameters.ts';
import type { TableFile } from '../../worklet/settings/patch/table-file.ts';
import { element } from './element.ts';

interface Actions {
  onLoad(file: TableFile): void;
  onRemove(): void;
}

const CHOOSE_HELP = 'Reads a wavetable from a WAV file.';
const INVITATION = 'Drop a WAV file on the panel: one cycle, or a table of up to 256.';

export function createTableLoader({ onLoad, onRemove }: Actions) {
  const picker = element('input', {
    type: 'file',
    accept: '.wav,audio/wav',
    hidden: true,
    ariaLabel: 'Wavetable file',
    title: CHOOSE_HELP,
  });
  const choose = element('button', { title: CHOOSE_HELP }, 'Choose a file');
  const remove = element('button', { title: "Takes your file's table out of the patch." }, 'Remove');
  const length = element('input', { type: 'number', placeholder: 'auto' });
  const title = 'The samples in each cycle, for a file that does not show it. Changing it reads the file again.';
  const status = element('p', { role: 'status' }, INVITATION);
  const root = element(
    'div',
    { className: 'module loader', role: 'group', ariaLabel: 'Your file' },
    element('h3', {}, 'Your file'),
    picker,
    choose,
    element('label', { className: 'menu', title }, 'Cycle length', length),
    remove,
    status,
  );
  /** The last that was given, which may be read again with another length. */
  let source: File | undefined;
  let shown: TableFile | undefined;
  let reads = 0;

  function say(text: string, isFault = false): void {
    status.textContent = text;
    status.classList.toggle('fault', isFault);
  }

  async function read(file: File, cycleLength?: number): Promise<void> {
    const turn = ++reads;
    source = file;
    try {
      if (file.size > MAX_FILE_BYTES)
        throw new RangeError(`The file must be at most ${MAX_FILE_BYTES / 1e6} MB, but is ${file.size} bytes.`);
      const bytes = await file.arrayBuffer();
      if (turn !== reads) return;
      onLoad({ name: file.name.slice(-MAX_NAME_LENGTH), wave: readWavetable(bytes, { cycleLength }) });
    } catch (error) {
      if (turn === reads)
        say(`${file.name} cannot be read. ${(error as Error).message.replaceAll('cycleLength', 'cycle length')}`, true);
    }
  }

  function take(file: File | undefined): void {
    if (!file) return;
    // A length that was typed for the last file says nothing of this one.
    if (source) length.value = '';
    read(file, length.value === '' ? undefined : length.valueAsNumber);
  }

  choose.onclick = () => picker.click();
  remove.onclick = onRemove;
  picker.onchange = () => {
    take(picker.files?.[0]);
    picker.value = '';
  };
  length.onchange = () => source && read(source, length.value === '' ? undefined : length.valueAsNumber);
  // A host or a page may play notes on the digits.
  length.onkeydown = (event) => event.stopPropagation();

  function show({ file }: Patch): void {
    remove.disabled = !file;
    if (file !== shown) say(file ? `The patch holds ${file.name}.` : INVITATION);
    shown = file;
  }
  return { root, show, take };
}
