// The panel's three graphs, by the module that holds each.
import type { Patch } from '../../worklet/settings/patch/parameters.ts';
import { ENVELOPE_IDS, envelopeDrawing, filterDrawing, placeOfDb, placeOfHz } from './drawings.ts';
import { createGraph } from './graph.ts';
import { counts } from './rules.ts';

const FILTER_HELP =
  'The gain at middle C. Drag the dot for cutoff and resonance, and the ring for where the envelope takes it (dashed).';
const ENVELOPE_HELP = 'Drag the dots for attack, decay and sustain, and release. The key is let go at the dashed line.';

/** Puts each graph above its module's knobs. */
export function addGraphs(
  modules: Map<string, HTMLElement>,
  sampleRate: number,
  onChange: (changes: Partial<Patch>) => void,
) {
  const filter = createGraph(
    {
      label: "The filter's curve",
      help: FILTER_HELP,
      columns: [
        [placeOfHz(100), '100'],
        [placeOfHz(1000), '1k'],
        [placeOfHz(10000), '10k'],
      ],
      row: placeOfDb(0),
      draw: (patch) => filterDrawing(patch, sampleRate),
    },
    onChange,
  );
  const envelopes = (['Filter envelope', 'Amp envelope'] as const).map((name) => {
    const draw = (patch: Patch) => envelopeDrawing(patch, name);
    const graph = createGraph({ label: `The ${name.toLowerCase()}`, help: ENVELOPE_HELP, draw }, onChange);
    return { name, id: ENVELOPE_IDS[name][0], graph };
  });
  const all = [{ name: 'Filter', id: 'cutoff', graph: filter } as const, ...envelopes];
  for (const { name, graph } of all) modules.get(name)?.querySelector('.knob')?.before(graph.root);
  return {
    show(patch: Patch): void {
      for (const { id, graph } of all) graph.show(patch, counts(patch, id));
    },
  };
}
