// The scope and the spectrum of a running example.
import { drawScope } from '../demo/see/scope.ts';
import { drawSpectrum } from '../demo/see/spectrum.ts';
import { Plot } from '../demo/ui/plot.ts';
import { element } from '../main-thread/panel/element.ts';
import { type Spectrum, spectrum } from '../worklet/tables/analysis/spectrum.ts';

/** Three periods of this, and the two that the trigger needs, fit in the analyser's window. */
const MAX_PERIOD_FRAMES = 1600;
/** Drawing in every frame of the screen would take processor time from the example. */
const FRAME_MS = 50;

/** The frequency of the lowest peak within 20 dB of the strongest, which the scope triggers on. */
function lowestPartialHz({ amplitudes, binHz }: Spectrum): number {
  const floor = amplitudes.reduce((most, amplitude) => Math.max(most, amplitude)) / 10;
  const bin = amplitudes.findIndex((own, i) => own > floor && own > amplitudes[i - 1] && own >= amplitudes[i + 1]);
  return binHz * Math.max(bin, 1);
}

export class Monitor {
  readonly #canvases = ['The waveform', 'The spectrum'].map((ariaLabel) =>
    element('canvas', { role: 'img', ariaLabel }),
  );
  readonly element = element('div', { className: 'monitor', hidden: true }, ...this.#canvases);
  #timer: ReturnType<typeof setInterval> | undefined;

  start(analyser: AnalyserNode): void {
    this.stop();
    this.element.hidden = false;
    const [scope, partials] = this.#canvases.map((canvas) => new Plot(canvas));
    const samples = new Float32Array(analyser.fftSize);
    const { sampleRate } = analyser.context;
    const draw = () => {
      analyser.getFloatTimeDomainData(samples);
      const tone = spectrum(samples, sampleRate);
      drawScope(scope, samples, Math.min(sampleRate / lowestPartialHz(tone), MAX_PERIOD_FRAMES));
      drawSpectrum(partials, tone, []);
    };
    draw();
    this.#timer = setInterval(() => document.hidden || draw(), FRAME_MS);
  }

  stop(): void {
    clearInterval(this.#timer);
    this.element.hidden = true;
  }
}
