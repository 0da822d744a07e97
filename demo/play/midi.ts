// Web MIDI: every input goes straight to the synth.
import type { Player } from '../sound/player.ts';

/** `onInputs` is given the names of the connected inputs, now and whenever they change. */
export async function connectMidi(player: Player, onInputs: (names: string[]) => void): Promise<void> {
  if (!navigator.requestMIDIAccess) throw new Error('This browser has no Web MIDI.');
  const access = await navigator.requestMIDIAccess().catch((cause) => {
    throw new Error('The browser gave no access to MIDI. Allow it for this page, and try again.', { cause });
  });
  function listen(): void {
    const inputs = [...access.inputs.values()].filter((input) => input.state === 'connected');
    for (const input of inputs) input.onmidimessage = ({ data }) => data && player.midi(data);
    onInputs(inputs.map((input) => input.name ?? 'unnamed'));
  }
  access.onstatechange = ({ port }) => {
    if (port?.state === 'disconnected') player.resetMidi();
    listen();
  };
  listen();
}
