// Play: the keyboard and everything else that strikes or stops notes.
import { createKnob } from '../../main-thread/panel/knob.ts';
import { group } from '../../worklet/settings/patch/control.ts';
import { type Output, START_VOLUME } from '../sound/output.ts';
import type { Player } from '../sound/player.ts';
import { byId, onClick } from '../ui/dom.ts';
import { listenToKeys } from './computer-keys.ts';
import { connectMidi } from './midi.ts';
import { createPiano, noteName } from './piano.ts';

const [LOWEST_C, FIRST_C, HIGHEST_C] = [24, 60, 84];

function mountKeys(player: Player): void {
  let lowest = FIRST_C;
  const drawPiano = createPiano(byId('piano'), player, () => lowest);
  function shiftOctave(by: number): void {
    lowest = Math.max(LOWEST_C, Math.min(HIGHEST_C, lowest + 12 * by));
    byId('octave').textContent = noteName(lowest);
    drawPiano();
  }
  shiftOctave(0);
  listenToKeys(player, () => lowest, shiftOctave);
  onClick(byId('octave-down'), () => shiftOctave(-1));
  onClick(byId('octave-up'), () => shiftOctave(1));
}

function mountSequence(output: Output, player: Player): void {
  const button = byId('sequence');
  let stop: (() => void) | undefined;
  function end(): void {
    button.ariaPressed = 'false';
    stop?.();
    stop = undefined;
  }
  player.addEventListener('silence', end);
  onClick(button, async () => {
    if (button.ariaPressed === 'true') return end();
    player.silence();
    button.ariaPressed = 'true';
    const { startSequence } = await import('./sequence.ts').catch((error) => {
      end();
      throw error;
    });
    if (button.ariaPressed === 'true') stop ??= startSequence(output, player);
  });
}

export function mountPlay(output: Output, player: Player): void {
  mountKeys(player);
  mountSequence(output, player);

  const dial = group('Master').dial('Volume', 'How loud the whole page is.', [START_VOLUME, 0, 1], { unit: '%' });
  const volume = createKnob(dial, (value) => {
    output.volume.setTargetAtTime(value, output.context.currentTime, 0.01);
    volume.show(value);
  });
  byId('master').append(Object.assign(volume.root, { title: dial.help }));

  const showState = () => {
    byId('held').hidden = output.context.state === 'running';
  };
  output.context.addEventListener('statechange', showState);
  showState();

  onClick(byId('silence'), () => player.silence());
  onClick(byId('midi'), () =>
    connectMidi(player, (names) => {
      byId('midi-status').textContent = `MIDI: ${names.join(', ') || 'no input is connected'}`;
    }),
  );

  // The page hears no keyup once it has lost the focus.
  addEventListener('blur', () => player.releaseAll());
  document.addEventListener('visibilitychange', () => document.hidden && player.silence());
}
