// See: feeds the three displays and the alias readout from the live sound.
import { spectrum } from 'blitloop/design';
import type { PatchStore } from '../patch/store.ts';
import type { Output } from '../sound/output.ts';
import type { Player } from '../sound/player.ts';
import { byId, setText } from '../ui/dom.ts';
import { Plot } from '../ui/plot.ts';
import { createMeter } from './meter.ts';
import { fundamentalHz } from './partials.ts';
import { drawScope } from './scope.ts';
import { HOP_FRAMES, scrollSpectrogram } from './spectrogram.ts';
import { drawSpectrum } from './spectrum.ts';

const FRAME_MS = 40;

export function mountSee(output: Output, store: PatchStore, player: Player): void {
  const { context, analyser } = output;
  const { sampleRate } = context;
  const samples = new Float32Array(analyser.fftSize);
  const [scopePlot, spectrumPlot] = ['scope', 'spectrum'].map((id) => new Plot(byId(id)));
  let lastHop = 0;
  let isBlank = false;
  const invalidate = () => {
    isBlank = false;
  };
  const read = createMeter(output, store, player, invalidate);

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
    scrollSpectrogram(byId('spectrogram'), samples, hops, sampleRate);

    const { headline, detail, source } = read(tone);
    // Once the sound has ended, the spectrum shows what the figure was read from.
    if (source && pitchesHz.length === 0 && (isIdle || context.currentTime > player.restsAt))
      drawSpectrum(spectrumPlot, source.tone, [source.hz]);
    else drawSpectrum(spectrumPlot, tone, pitchesHz);
    byId('alias').classList.toggle('words', !source);
    setText(byId('alias'), headline);
    setText(byId('alias-note'), detail);
    setText(byId('scope-alias'), source ? `Alias level ${headline}` : '');
  }

  addEventListener('resize', invalidate);
  player.addEventListener('notes', invalidate);
  store.watch(invalidate);
  function tick(): void {
    draw();
    setTimeout(() => requestAnimationFrame(tick), FRAME_MS);
  }
  tick();
}
