// A knob: a native slider for the keyboard and screen readers, under a face that the pointer drags. Shift makes both fine.
import { type Dial, fit, readingOf, shareOf, valueAt } from '../../worklet/settings/patch/control.ts';
import { element } from './element.ts';

const POSITIONS = 1000;
const PIXELS_PER_TURN = 180;
/** Shift makes a drag or a key this many times finer. */
export const FINE = 10;
/** A finger turns a knob once it has gone this far, and mostly sideways. Until then it may be scrolling the page. */
const SLOP_PIXELS = 12;
/** By hundredths of a turn. */
const KEY_STEPS: Record<string, number> = {
  ArrowUp: 1,
  ArrowRight: 1,
  ArrowDown: -1,
  ArrowLeft: -1,
  PageUp: 10,
  PageDown: -10,
};

function roundValueAt(dial: Dial, share: number, isFine: boolean): number {
  const position = Math.round(share * POSITIONS) / POSITIONS;
  return fit(dial, Number(valueAt(dial, position).toPrecision(isFine || dial.isWhole ? 4 : 3)));
}

/** Where a curve is so flat that rounding would undo a key's step, it goes on to the next value. */
export function stepFrom(dial: Dial, value: number, steps: number, isFine: boolean): number {
  const way = Math.sign(steps);
  if (dial.isWhole && isFine) return fit(dial, value + way);
  let share = shareOf(dial, value) + steps / (isFine ? 100 * FINE : 100);
  while (share > 0 && share < 1 && way * (roundValueAt(dial, share, isFine) - value) <= 0) share += way / POSITIONS;
  return roundValueAt(dial, share, isFine);
}

export function createKnob(dial: Dial, onChange: (value: number) => void) {
  const ariaLabel = `${dial.group} ${dial.label}`;
  const input = element('input', { type: 'range', max: String(POSITIONS), ariaLabel });
  const face = element('span', { className: 'face' });
  const reading = element('span', { className: 'reading', ariaHidden: 'true' });
  const root = element('label', { className: 'knob' }, element('span', {}, dial.label), input, face, reading);
  let shown = Number.NaN;

  function turnTo(share: number, isFine: boolean): void {
    const value = roundValueAt(dial, share, isFine);
    if (value !== shown) onChange(value);
  }

  input.oninput = () => turnTo(input.valueAsNumber / POSITIONS, true);
  input.onkeydown = (event) => {
    const steps = KEY_STEPS[event.key];
    if (!steps || event.altKey || event.ctrlKey || event.metaKey) return;
    event.preventDefault();
    onChange(stepFrom(dial, shown, steps, event.shiftKey));
  };
  face.ondblclick = () => onChange(dial.initial);
  face.onpointerdown = (down) => {
    let [share, last] = [shareOf(dial, shown), down];
    const canScroll = down.pointerType === 'touch' || down.pointerType === 'pen';
    face.setPointerCapture(down.pointerId);
    face.onpointermove = (move) => {
      const [right, up] = [move.clientX - last.clientX, last.clientY - move.clientY];
      if (canScroll && last === down && Math.abs(right) < Math.max(SLOP_PIXELS, 2 * Math.abs(up))) return;
      const pixels = canScroll ? right : right + up;
      share = Math.max(0, Math.min(1, share + pixels / PIXELS_PER_TURN / (move.shiftKey ? FINE : 1)));
      last = move;
      if (pixels !== 0) turnTo(share, move.shiftKey);
    };
  };
  face.onlostpointercapture = () => {
    face.onpointermove = null;
  };

  function show(value: number): void {
    if (value === shown) return;
    shown = value;
    const turn = shareOf(dial, value);
    const origin = dial.min === -dial.max ? 0.5 : 0;
    input.valueAsNumber = Math.round(turn * POSITIONS);
    input.ariaValueText = readingOf(dial, value);
    reading.textContent = input.ariaValueText;
    const angles = { turn, from: Math.min(turn, origin), to: Math.max(turn, origin) };
    for (const [name, share] of Object.entries(angles)) face.style.setProperty(`--${name}`, `${270 * share}deg`);
  }
  show(dial.initial);
  return { root, show };
}
