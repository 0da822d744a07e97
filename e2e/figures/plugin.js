// The plugin's panel, and a spectrogram of each of its presets.
import { initializeWamHost } from '@webaudiomodules/sdk';
import Plugin from 'blitloop/wam';
import { drawSpectrogram } from '../../demo/see/spectrogram.ts';
import { element } from '../../main-thread/panel/element.ts';
import { storePatch } from '../../worklet/settings/patch/format.ts';
import { PRESETS, presetNamed } from '../../worklet/settings/patch/presets.ts';
import { RATE } from '../../worklet/testing/measure.ts';

async function open(patch, seconds) {
  const context = new OfflineAudioContext(1, seconds * RATE, RATE);
  const [groupId] = await initializeWamHost(context);
  return Plugin.createInstance(groupId, context, storePatch(patch));
}

/** It is scaled as a picture, since `zoom` leaves the menus' arrows at full size. */
export async function panel(scale) {
  const gui = await (await open(presetNamed('PWM strings'), 1)).createGui();
  return element('main', { style: `width: fit-content; transform-origin: 0 0; scale: ${scale}` }, gui);
}

export async function table() {
  const gui = await (await open({ ...presetNamed('Talking lead'), position: 0.6 }, 1)).createGui();
  [...gui.shadowRoot.querySelectorAll('nav button')].find(({ textContent }) => textContent === 'Table').click();
  return element('main', { style: 'width: fit-content' }, gui);
}

export async function time() {
  const cents = [111.7, 203.9, 315.6, 386.3, 498, 590.2, 702, 813.7, 884.4, 1017.6, 1088.3, 1200];
  const gui = await (await open({ ...presetNamed('Pulsing pad'), scale: { name: 'just.scl', cents } }, 1)).createGui();
  [...gui.shadowRoot.querySelectorAll('nav button')].find(({ textContent }) => textContent.startsWith('Time')).click();
  return element('main', { style: 'width: fit-content' }, gui);
}

/** A4 is held for 1.5 s of 2.5. */
export async function presets() {
  const style =
    'display: grid; grid-template-columns: repeat(8, 150px); gap: 6px; width: fit-content; font: 12px sans-serif';
  const main = element('main', { style });
  for (const [name, patch] of Object.values(PRESETS).flatMap(Object.entries)) {
    const { audioNode, audioContext } = await open(patch, 2.5);
    audioNode.connect(audioContext.destination);
    for (const [time, velocity] of [
      [0.05, 127],
      [1.55, 0],
    ])
      audioNode.scheduleEvents({ type: 'wam-midi', time, data: { bytes: [0x90, 69, velocity] } });
    const canvas = element('canvas', { width: 150, height: 150 });
    drawSpectrogram(canvas, (await audioContext.startRendering()).getChannelData(0), RATE);
    main.append(element('div', {}, name, canvas));
  }
  return main;
}
