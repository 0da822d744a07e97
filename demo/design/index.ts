// Design: make, see, hear, save and load a kernel for the default engine.
import { type Kernel, saveKernel } from 'blitloop/design';
import { createModules } from '../../main-thread/panel/modules.ts';
import { MAX_SAVED_LENGTH } from '../../main-thread/saved-json.ts';
import { initialValues } from '../../worklet/settings/patch/control.ts';
import type { PatchStore } from '../patch/store.ts';
import type { Player } from '../sound/player.ts';
import { byId, download, onClick } from '../ui/dom.ts';
import { Plot } from '../ui/plot.ts';
import type { Design, Job, Report } from './messages.ts';
import { drawResponse, drawShape } from './plots.ts';
import { isSolved, kernelOptions, RECIPE, type Recipe, uses } from './recipe.ts';
import { Workshop } from './workshop.ts';

/** High notes, where a kernel's aliasing shows. */
const AUDITION = [72, 79, 84, 91, 96];

export function mountDesign(sampleRate: number, store: PatchStore, player: Player): void {
  const progress = byId<HTMLProgressElement>('design-progress');
  const [shapePlot, responsePlot] = ['kernel-shape', 'kernel-response'].map((id) => new Plot(byId(id)));
  const workshop = new Workshop(receive);
  let recipe = initialValues(RECIPE);
  let design: Design | undefined;
  let patchTable: Kernel | undefined;

  const panel = createModules(RECIPE, (changes) => {
    setRecipe(changes);
    if (isSolved(recipe)) halt('Press Design to run the solver.');
    else make('design');
  });

  function setRecipe(changes: Partial<Recipe>): void {
    recipe = { ...recipe, ...changes };
    panel.show(recipe, { counts: (id) => uses(recipe, id) });
  }

  function say(message: string): void {
    byId('design-status').textContent = message;
    byId('design-work').hidden = !workshop.isBusy;
    for (const id of ['kernel-play', 'kernel-save']) byId<HTMLButtonElement>(id).disabled = !design || workshop.isBusy;
  }

  function start(job: Job): void {
    workshop.start(job);
    progress.removeAttribute('value');
    say(job.kind === 'search' ? 'Trying sizes, smallest first…' : 'Working…');
  }

  const make = (kind: 'design' | 'search') => start({ kind, options: kernelOptions(recipe, sampleRate) });

  function halt(message: string): void {
    if (workshop.isBusy) workshop.cancel();
    say(message);
  }

  function receive(report: Report): void {
    if ('progress' in report) progress.value = report.progress;
    else if ('failure' in report) say(report.failure);
    else {
      design = report.design;
      const { found, kernel } = design;
      if (found) setRecipe({ ...found, equalize: found.equalize ? 'on' : 'off' });
      const size = `${kernel.taps} taps × ${kernel.oversampling} phases${kernel.equalizer ? ', equalized' : ''}`;
      say(`${found ? 'The shortest found with no audible aliasing' : 'Ready'}: ${size}.`);
      draw();
    }
  }

  function draw(): void {
    if (!design) return;
    drawShape(shapePlot, design.kernel);
    drawResponse(responsePlot, design);
  }

  onClick(byId('design-run'), () => make('design'));
  onClick(byId('design-search'), () => make('search'));
  onClick(byId('design-cancel'), () => {
    halt('Cancelled.');
    byId('design-run').focus();
  });
  onClick(byId('kernel-save'), () => design && download('kernel.json', saveKernel(design.kernel), 'application/json'));
  onClick(byId('kernel-play'), () => {
    const { type } = store.patch;
    patchTable = design?.kernel;
    // A smooth wave has no edges for a kernel to shape.
    const edged = type === 'sine' || type === 'custom' ? 'sawtooth' : type;
    store.change({ ...store.patch, engine: 'blit', kernel: 'designed', table: patchTable, type: edged });
    for (const [i, note] of AUDITION.entries()) player.tap(note, 0.2, 0.25 * i + player.now);
    say('The keyboard now plays this kernel, and the link and the code hold it.');
  });
  const file = byId<HTMLInputElement>('kernel-file');
  file.onchange = async () => {
    const saved = await file.files?.[0]?.slice(0, MAX_SAVED_LENGTH + 1).arrayBuffer();
    file.value = '';
    if (saved) start({ kind: 'load', saved });
  };
  addEventListener('resize', draw);

  byId('recipe').append(...panel.modules.values());
  setRecipe({});
  make('design');
  // A link may bring a kernel with it.
  store.watch(({ table }) => {
    if (table && table !== patchTable) start({ kind: 'load', saved: saveKernel(table) });
    patchTable = table;
  });
}
