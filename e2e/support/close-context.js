const NOTHING = new Blob([';'], { type: 'text/javascript' });

/** Stops a live context between two blocks. WebKitGTK can crash if it is closed while a worklet renders one. */
export async function haltContext(context) {
  if (context.state === 'closed') return;
  // One that has not begun to run may do so at any moment.
  await context.suspend();
  // The audio thread takes a module only after the block in hand.
  await context.audioWorklet.addModule(URL.createObjectURL(NOTHING));
}

export async function closeContext(context) {
  await haltContext(context);
  if (context.state !== 'closed') await context.close();
}
