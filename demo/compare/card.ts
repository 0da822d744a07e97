// One rival's card: its spectrogram, its figures and the button that plays it.
import { aliasLevel, spectrum } from 'blitloop/design';
import { drawSpectrogram } from '../see/spectrogram.ts';
import { element } from '../ui/dom.ts';
import { decibels } from '../ui/plot.ts';
import { matchLoudness, rmsOf } from './loudness.ts';
import type { Rival } from './rivals.ts';
import { SAMPLE_RATE, type Trial } from './trials.ts';

export interface Take {
  samples: Float32Array<ArrayBuffer>;
  aliasDb: number;
  method: string;
}

export async function renderTake(rival: Rival, { heard, held, heldHz }: Trial): Promise<Take> {
  return {
    samples: matchLoudness(await rival.render(heard)),
    aliasDb: aliasLevel(spectrum(await rival.render(held), SAMPLE_RATE), heldHz),
    method: rival.method(heard),
  };
}

export function createCard({ name }: Rival) {
  const canvas = element('canvas', { width: 280, height: 200, role: 'img', ariaLabel: `Spectrogram of ${name}` });
  const alias = element('strong', { className: 'figure' }, '…');
  const method = element('p', { className: 'method' }, 'Not rendered yet.');
  const level = element('span', { className: 'level' });
  const button = element(
    'button',
    { className: 'sounds', disabled: true, ariaLabel: `Play ${name}`, title: 'Plays this one alone.' },
    'Play',
  );
  const root = element(
    'article',
    { className: 'screen card', ariaLabel: name },
    element('header', {}, element('h3', {}, name), element('p', { className: 'labelled' }, 'Alias level', alias)),
    element('div', { className: 'picture' }, canvas),
    method,
    element('footer', {}, level, button),
  );
  const card = {
    root,
    button,
    take: undefined as Take | undefined,
    show(take: Take): void {
      card.take = take;
      drawSpectrogram(canvas, take.samples, SAMPLE_RATE);
      alias.textContent = Number.isNaN(take.aliasDb) ? 'silent' : `${take.aliasDb.toFixed(0)} dB`;
      method.textContent = take.method;
      level.textContent = `RMS ${decibels(rmsOf(take.samples)).toFixed(1)} dB`;
      root.style.setProperty('--seconds', `${take.samples.length / SAMPLE_RATE}s`);
      button.disabled = false;
    },
  };
  return card;
}

export type Card = ReturnType<typeof createCard>;
