const NOTHING = new Blob([';'], { type: 'text/javascript' });

/** Closes a live context between two blocks. WebKitGTK can crash if it is closed while a worklet renders one. */
export async function closeContext(context) {
  if (context.state === 'running') {
    await context.suspend();
    // The audio thread takes a module only after the block in hand.
    await context.audioWorklet.addModule(URL.createObjectURL(NOTHING));
  }
  if (context.state !== 'closed') await context.close();
}
