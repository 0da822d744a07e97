// See: feeds the three displays and the alias readout from the live sound.
import { aliasLevel, type Spectrum, spectrum } from 'blitloop/design';
import type { PatchStore } from '../patch/store.ts';
import type { Output } from '../sound/output.ts';
import type { Player } from '../sound/player.ts';
import { byId, setText } from '../ui/dom.ts';
import { Plot } from '../ui/plot.ts';
import { fundamentalHz, patchObstacle, pitchObstacle } from './partials.ts';
import { drawScope } from './scope.ts';
import { HOP_FRAMES, scrollSpectrogram } from './spectrogram.ts';
import { drawSpectrum } from './spectrum.ts';

const FRAME_MS = 40;
/** For a note to reach the audio thread, and for a filter to stop ringing. */
const MARGIN_SECONDS = 0.25;

export function mountSee({ context, analyser }: Output, store: PatchStore, player: Player): void {
  const { sampleRate } = context;
  const samples = new Float32Array(analyser.fftSize);
  const [scopePlot, spectrumPlot] = ['scope', 'spectrum'].map((id) => new Plot(byId(id)));
  let lastHop = 0;
  let sharedUntil = 0;
  let isBlank = false;

  /** The alias level in dB, or the reason why there is none. */
  function measure(tone: Spectrum, pitchesHz: number[]): number | string {
    // The loop and the comparison share the bus, and each keeps its button pressed while it sounds.
    if (document.querySelector('.sounds[aria-pressed="true"]')) {
      sharedUntil = context.currentTime;
      return 'Something else is playing.';
    }
    const obstacle = player.isBent ? 'Let go of the pitch wheel.' : patchObstacle(store.patch);
    if (obstacle || pitchesHz.length !== 1) return obstacle ?? 'Hold one note to measure it.';
    const [hz] = pitchesHz;
    const isSteady =
      context.currentTime > Math.max(player.restsAt, sharedUntil) + samples.length / sampleRate + MARGIN_SECONDS;
    const level = isSteady ? aliasLevel(tone, hz) : 'Keep holding while the note settles.';
    return pitchObstacle(hz, sampleRate, tone.binHz) ?? (Number.isNaN(level) ? 'The note is silent.' : level);
  }

  function draw(): void {
    const hop = Math.floor((context.currentTime * sampleRate) / HOP_FRAMES);
    const hops = hop - lastHop;
    lastHop = hop;
    analyser.getFloatTimeDomainData(samples);
    const isIdle = player.sounding.size === 0 && samples.every((value) => Math.abs(value) < 1e-7);
    // In silence nothing is redrawn, so the spectrogram keeps what was last played.
    if (isIdle && isBlank) return;
    isBlank = isIdle;
    const pitchesHz = [...player.sounding].map((note) => fundamentalHz(store.patch, note));
    const tone = spectrum(samples, sampleRate);
    drawScope(scopePlot, samples, pitchesHz.length > 0 ? sampleRate / Math.min(...pitchesHz) : undefined);
    drawSpectrum(spectrumPlot, tone, pitchesHz);
    scrollSpectrogram(byId('spectrogram'), samples, hops, sampleRate);

    const level = measure(tone, pitchesHz);
    const isMeasured = typeof level === 'number';
    setText(byId('alias'), isMeasured ? `${level.toFixed(0)} dB` : '– – –');
    setText(byId('alias-note'), isMeasured ? 'The strongest stray tone, against the strongest partial.' : level);
  }

  const invalidate = () => {
    isBlank = false;
  };
  addEventListener('resize', invalidate);
  store.watch(invalidate);
  function tick(): void {
    draw();
    setTimeout(() => requestAnimationFrame(tick), FRAME_MS);
  }
  tick();
}
