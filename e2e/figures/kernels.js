// The presets' responses, and a high saw through some of them.
import * as Plot from '@observablehq/plot';
import { aliasLevel, audibility, kernelGain } from 'blitloop/design';
import { PRESET_NAMES, presetKernel } from '../../worklet/settings/kernel-presets.ts';
import { decibels } from '../../worklet/tables/analysis/spectrum.ts';
import { defaultPulse, pulseGain } from '../../worklet/tables/pulse.ts';
import { toneOf } from '../measure/tones.mjs';
import { BLUE, coloured, figure, GREY, ORANGE, spectrumPanel } from './layout.js';

const RATE = 44100;
const SAW_HZ = 2637;

function gainOf(name) {
  const kernel = presetKernel(name);
  const pulse = defaultPulse(RATE, false);
  return (hz) => (kernel ? kernelGain(kernel, hz) : Math.abs(pulseGain(pulse, hz / RATE)));
}

export function kernelResponses() {
  const panels = PRESET_NAMES.map((name) => {
    const gain = gainOf(name);
    const points = Array.from({ length: 1101 }, (_, i) => [i / 10, decibels(gain(100 * i))]);
    const line = (keep, stroke) => Plot.line(points.filter(keep), { stroke, strokeWidth: 1.4, clip: true });
    return {
      title: name,
      height: 140,
      marginTop: 10,
      marginBottom: 22,
      x: { domain: [0, 110], label: null, ticks: [0, 22, 44, 66, 88] },
      y: { domain: [-150, 10], label: null, ticks: [0, -40, -80, -120], grid: true },
      marks: [
        Plot.ruleX([RATE / 2000], { stroke: GREY, strokeDasharray: '3 3' }),
        line(([khz]) => khz <= 22.1, BLUE),
        line(([khz]) => khz >= 22.1, ORANGE),
        Plot.ruleY([-150]),
      ],
    };
  });
  const caption = ['Gain in dB by kHz at 44.1 kHz, with any equalizer: ', coloured(BLUE, 'the wanted band')];
  return figure([...caption, ' and ', coloured(ORANGE, 'what folds back'), '.'], 3, panels);
}

export function kernelSaws() {
  const panels = ['default', 'light', 'hann-sinc', 'hann', 'kaiser', 'weighted-minimax'].map((kernel) => {
    const tone = toneOf({ type: 'sawtooth', frequency: SAW_HZ, blit: { kernel } }, { rate: RATE });
    const verdict = audibility(tone, SAW_HZ).marginDb > 0 ? 'audible' : 'inaudible';
    const note = coloured(ORANGE, `alias −${Math.round(-aliasLevel(tone, SAW_HZ))} dB, ${verdict}`);
    return spectrumPanel(tone, SAW_HZ, { title: [`${kernel}: `, note], floorDb: -140, height: 180 });
  });
  const caption = [
    'A saw of 2,637 Hz at 44.1 kHz: ',
    coloured(BLUE, 'partials'),
    ' and ',
    coloured(ORANGE, 'aliasing'),
  ];
  return figure([...caption, ". The verdicts are the model's, at 96 dB SPL."], 2, panels);
}
