// The alias level of the latest note. One that is let go too soon to measure is rendered again in silence, and held.
import { aliasLevel, type Spectrum, spectrum } from 'blitloop/design';
import { nameOfKey } from '../../worklet/settings/patch/control.ts';
import type { Patch } from '../../worklet/settings/patch/parameters.ts';
import type { PatchStore } from '../patch/store.ts';
import { renderNotes } from '../sound/offline.ts';
import type { Output } from '../sound/output.ts';
import type { Player } from '../sound/player.ts';
import { notify, reasonOf } from '../ui/dom.ts';
import { fundamentalHz, patchObstacle, pitchObstacle } from './partials.ts';

/** For a note to reach the audio thread, and for a filter to stop ringing. */
const MARGIN_SECONDS = 0.25;
/** A render waits for a pause in the playing. */
const PAUSE_MS = 250;
/** Chromium never frees an offline context that has had a worklet. After so many, only held notes are measured. */
const MOST_RENDERS = 30;

export interface Reading {
  /** The figure, or the words that stand in its place. */
  headline: string;
  detail: string;
  /** What a figure was read from. */
  source?: { tone: Spectrum; hz: number };
}

const SETTLING: Reading = { headline: 'Measuring…', detail: 'The note has to settle first.' };
const TOO_SHORT: Reading = { headline: 'Hold a note', detail: 'It has to settle before it can be measured.' };
const unmeasurable = (detail: string): Reading => ({ headline: 'Not measurable', detail });

function readingOf(tone: Spectrum, patch: Patch, note: number, how: string): Reading {
  const hz = fundamentalHz(patch, note);
  const level = aliasLevel(tone, hz);
  if (Number.isNaN(level)) return unmeasurable('The note is silent.');
  const detail = `The strongest stray tone, against the strongest partial, of ${nameOfKey(note)}${how}.`;
  return { headline: `${level.toFixed(0)} dB`, detail, source: { tone, hz } };
}

/** `onChange` is called when a render has brought a reading. */
export function createMeter({ context, analyser }: Output, store: PatchStore, player: Player, onChange: () => void) {
  const { sampleRate } = context;
  const windowSeconds = analyser.fftSize / sampleRate;
  /** The latest note on this patch, and this patch's readings by note. */
  let note: number | undefined;
  let readings = new Map<number, Reading>();
  let sharedUntil = 0;
  let renders = 0;
  let timer: ReturnType<typeof setTimeout> | undefined;

  const obstacleAt = (key: number) => pitchObstacle(fundamentalHz(store.patch, key), sampleRate, 1 / windowSeconds);

  async function render(key: number): Promise<void> {
    const [{ patch }, kept] = [store, readings];
    renders++;
    const settling = Math.max(patch.attack + patch.decay, patch.filterAttack + patch.filterDecay);
    const seconds = settling + MARGIN_SECONDS + windowSeconds;
    const sound = await renderNotes(patch, [[key, 0, seconds + 1]], { seconds, sampleRate, channels: 1 });
    const tone = spectrum(sound.getChannelData(0).subarray(-analyser.fftSize), sampleRate);
    kept.set(key, readingOf(tone, patch, key, ', rendered as a held note'));
    onChange();
  }

  store.watch(() => {
    clearTimeout(timer);
    readings = new Map();
    note = [...player.sounding].at(-1);
  });
  player.addEventListener('notes', () => {
    clearTimeout(timer);
    const key = [...player.sounding].at(-1) ?? note;
    note = key;
    if (key === undefined || player.sounding.size > 0 || readings.has(key)) return;
    if (renders >= MOST_RENDERS || patchObstacle(store.patch) || obstacleAt(key)) return;
    timer = setTimeout(() => render(key).catch((error) => notify(reasonOf(error))), PAUSE_MS);
  });

  /** `live` is the spectrum of what sounds now. */
  return function read(live: Spectrum): Reading {
    // The loop and the comparison share the bus, and each keeps its button pressed while it sounds.
    if (document.querySelector('.sounds[aria-pressed="true"]')) {
      sharedUntil = context.currentTime;
      return unmeasurable('Something other than the keys is playing.');
    }
    const obstacle = patchObstacle(store.patch) ?? (note === undefined ? undefined : obstacleAt(note));
    if (obstacle) return unmeasurable(obstacle);
    if (note === undefined) return { headline: 'Play a note', detail: 'Its aliases are measured here.' };
    const held = player.sounding.size;
    if (held > 1) return unmeasurable('A chord is not periodic. Play one note.');
    if (held > 0 && player.isBent) return unmeasurable('Let go of the pitch wheel.');
    if (held > 0 && context.currentTime > Math.max(player.restsAt, sharedUntil) + windowSeconds + MARGIN_SECONDS)
      readings.set(note, readingOf(live, store.patch, note, ''));
    return readings.get(note) ?? (held === 0 && renders >= MOST_RENDERS ? TOO_SHORT : SETTLING);
  };
}
