// Shows a drawing, and lets a pointer drag its handles. The keyboard and screen readers have the knobs beside it.
import { PARAMETERS, type Patch } from '../../worklet/settings/patch/parameters.ts';
import { type Axis, clampPlace, type Drawing, draggedValue, type Handle, type Point } from './drawings.ts';
import { element, svgElement } from './element.ts';
import { FINE } from './knob.ts';

interface GraphOptions {
  label: string;
  help: string;
  /** Upright rules, each with its place and its name. */
  columns?: [x: number, name: string][];
  /** The place of a level rule. */
  row?: number;
  draw(patch: Patch): Drawing;
}

const moves = (axis: Axis): axis is Required<Axis> => axis.id !== undefined;

/** Infinite gains end outside the picture. */
const pathOf = (points: Point[]) =>
  points.map(([x, y], i) => `${i ? 'L' : 'M'}${x.toFixed(4)} ${Math.max(-1, Math.min(2, 1 - y)).toFixed(4)}`).join('');

function place(target: HTMLElement, x: number, y: number): void {
  target.style.left = `${100 * clampPlace(x)}%`;
  target.style.top = `${100 - 100 * clampPlace(y)}%`;
}

export function createGraph(options: GraphOptions, onChange: (changes: Partial<Patch>) => void) {
  const { label, help, columns = [], row, draw } = options;
  const rules = columns.map(([x]) => `M${x} -1V2`).join('') + (row === undefined ? '' : `M0 ${1 - row}H1`);
  const [wash, dashed, line] = ['wash', 'dashed', 'line'].map((name) => svgElement('path', { class: name }));
  const picture = svgElement('svg', { viewBox: '0 0 1 1', preserveAspectRatio: 'none' });
  picture.append(svgElement('path', { class: 'rules', d: rules }), wash, dashed, line);
  const area = element('div', { ariaHidden: 'true' }, picture);
  for (const [x, name] of columns) place(area.appendChild(element('small', {}, name)), x, 1);
  const root = element('div', { className: 'graph', role: 'img', ariaLabel: label, title: help }, area);
  const dots: HTMLElement[] = [];
  let shown: { patch: Patch; handles: Handle[] };

  /** Handles may overlap, so the one that is meant is the nearest, and not the uppermost. */
  function nearestTo({ clientX, clientY }: MouseEvent): Handle {
    const distances = dots
      .map((dot) => dot.getBoundingClientRect())
      .map(({ x, y, width, height }) => Math.hypot(x + width / 2 - clientX, y + height / 2 - clientY));
    return shown.handles[distances.lastIndexOf(Math.min(...distances))];
  }

  root.onpointerdown = (down) => {
    // A finger beside the handles scrolls the page.
    if (down.button !== 0 || root.onpointermove) return;
    if (down.pointerType !== 'mouse' && !dots.includes(down.target as HTMLElement)) return;
    const [{ x, y }, { patch }] = [nearestTo(down), shown];
    const { width, height } = area.getBoundingClientRect();
    let [right, up, last] = [0, 0, down];
    root.setPointerCapture(down.pointerId);
    root.onpointermove = (move) => {
      if (move.pointerId !== down.pointerId || (move.clientX === last.clientX && move.clientY === last.clientY)) return;
      const speed = move.shiftKey ? 1 / FINE : 1;
      right += (speed * (move.clientX - last.clientX)) / width;
      up += (speed * (last.clientY - move.clientY)) / height;
      last = move;
      const changes: Partial<Patch> = {};
      if (moves(x)) changes[x.id] = right === 0 ? patch[x.id] : draggedValue(x, right);
      if (moves(y)) changes[y.id] = up === 0 ? patch[y.id] : draggedValue(y, up);
      onChange(changes);
    };
  };
  root.onlostpointercapture = ({ target }) => {
    if (target === root) root.onpointermove = null;
  };
  root.ondblclick = (event) => {
    const { x, y } = nearestTo(event);
    onChange(Object.fromEntries([x, y].filter(moves).map(({ id }) => [id, PARAMETERS[id].initial])));
  };

  function show(patch: Patch, counts: boolean): void {
    const drawing = draw(patch);
    shown = { patch, handles: drawing.handles };
    root.classList.toggle('dim', !counts);
    line.setAttribute('d', pathOf(drawing.line));
    wash.setAttribute('d', `${pathOf(drawing.line.map(([x, y]) => [x, Math.max(0, y)]))}V1H0Z`);
    dashed.setAttribute('d', pathOf(drawing.dashed));
    for (const [i, { x, y, isHollow }] of drawing.handles.entries()) {
      dots[i] ??= area.appendChild(element('span', { className: isHollow ? 'handle hollow' : 'handle' }));
      place(dots[i], x.at, y.at);
    }
  }
  return { root, show };
}
