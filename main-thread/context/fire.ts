// Fires events without the globals `Event` and `CustomEvent`, which old polyfills and apps replace with classes of
// their own. `dispatchEvent` refuses those, so the document makes the event.

/** An event with a `detail` is a CustomEvent, and bubbles. */
export function fire(target: EventTarget, type: string, detail?: object): void {
  // Node.js has no document, or a simulated one whose events its Web Audio would refuse.
  const hasDocument = globalThis.document instanceof Object.getPrototypeOf(AudioNode);
  if (!hasDocument) {
    target.dispatchEvent(detail ? new CustomEvent(type, { bubbles: true, detail }) : new Event(type));
  } else if (detail) {
    const event = document.createEvent('CustomEvent');
    event.initCustomEvent(type, true, false, detail);
    target.dispatchEvent(event);
  } else {
    const event = document.createEvent('Event');
    event.initEvent(type);
    target.dispatchEvent(event);
  }
}
