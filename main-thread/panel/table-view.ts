// Draws the wavetable as a stack of cycles, and over it the wave at each oscillator's position.
import type { WamTransportData } from '@webaudiomodules/api';
import { DEFAULT_PATCH, type Patch } from '../../worklet/settings/patch/parameters.ts';
import { PositionFollower } from '../../worklet/settings/patch/position-follower.ts';
import { formulaOf, waveOf } from '../../worklet/settings/patch/wavetable.ts';
import { element } from './element.ts';

export type Clock = Pick<BaseAudioContext, 'currentTime' | 'sampleRate'>;

const MOST_LINES = 32;
const MOST_POINTS = 512;
const STACK_COLOR = '#e9e4d830';
const COLORS = ['#ffb347', '#5fd4c0'];
/** As shares of the canvas: the margin, how far the last cycle lies to the right and up, and a wave's half height. */
const [MARGIN, SLANT, RISE, HEIGHT] = [0.03, 0.3, 0.48, 0.2];

function peakOf(cycles: Float32Array[]): number {
  let peak = 0;
  for (const cycle of cycles) for (const sample of cycle) peak = Math.max(peak, Math.abs(sample));
  return peak || 1;
}

/** Blends neighbouring cycles in a line, as the oscillator does. */
function trace(pen: CanvasRenderingContext2D, cycles: Float32Array[], position: number, peak: number): void {
  const { width, height } = pen.canvas;
  const at = position * (cycles.length - 1);
  const [below, above, share] = [cycles[Math.floor(at)], cycles[Math.ceil(at)], at % 1];
  const depth = cycles.length > 1 ? position : 0.5;
  const points = Math.min(MOST_POINTS, below.length);
  pen.beginPath();
  for (let point = 0; point <= points; point++) {
    const i = Math.floor((point * below.length) / points) % below.length;
    const sample = (below[i] + share * (above[i] - below[i])) / peak;
    const x = MARGIN + SLANT * depth + ((1 - SLANT - 2 * MARGIN) * point) / points;
    pen.lineTo(width * x, height * (1 - MARGIN - HEIGHT - RISE * depth - HEIGHT * sample));
  }
  pen.stroke();
}

function captionOf(patch: Patch): string {
  const { cycles } = waveOf(patch);
  const formula = formulaOf(patch);
  const name = formula && patch.wavetable === 'file' ? `No file yet, so ${formula}` : (formula ?? patch.file?.name);
  return `${name}: ${cycles.length} ${cycles.length > 1 ? 'cycles' : 'cycle'} of ${cycles[0].length} samples`;
}

export function createTableView(clock: Clock) {
  const [stack, marks] = [element('canvas', { ariaHidden: 'true' }), element('canvas', { role: 'img' })];
  const caption = element('figcaption');
  const title = 'The first cycle is in front. The bright line is the wave of the latest note.';
  const root = element('figure', { className: 'view', title }, stack, marks, caption);
  let patch = DEFAULT_PATCH;
  let follower = new PositionFollower(clock.currentTime);
  let drawn = { cycles: [] as Float32Array[], peak: 1, positions: '' };
  let isRunning = false;

  function drawStack(cycles: Float32Array[], width: number, height: number): void {
    for (const canvas of [stack, marks]) Object.assign(canvas, { width, height });
    drawn = { cycles, peak: peakOf(cycles), positions: 'none yet' };
    const pen = stack.getContext('2d');
    if (!pen) return;
    Object.assign(pen, { strokeStyle: STACK_COLOR, lineWidth: devicePixelRatio });
    const lines = Math.min(MOST_LINES, cycles.length);
    for (let line = 0; line < lines; line++) trace(pen, cycles, line / Math.max(1, lines - 1), drawn.peak);
  }

  function drawMarks(): void {
    const types = [patch.type, patch.type2];
    const shown = follower
      .positionsAt(clock.currentTime)
      .flatMap((position, i) => (types[i] === 'wavetable' ? [{ position, strokeStyle: COLORS[i] }] : []));
    const positions = JSON.stringify(shown);
    const pen = marks.getContext('2d');
    if (!pen || positions === drawn.positions) return;
    drawn.positions = positions;
    const percents = shown.map(({ position }) => `${Math.round(100 * position)}%`);
    marks.ariaLabel = `The wavetable, ${shown.length > 0 ? `at ${percents.join(' and ')}` : 'not in use'}`;
    pen.clearRect(0, 0, marks.width, marks.height);
    for (const { position, strokeStyle } of shown.reverse()) {
      Object.assign(pen, { strokeStyle, lineWidth: 2 * devicePixelRatio, lineJoin: 'round' });
      trace(pen, drawn.cycles, position, drawn.peak);
    }
  }

  /** It runs in every frame for as long as it has a size, which a hidden page or a closed panel has not. */
  function draw(): void {
    const [width, height] = [root.clientWidth, root.clientHeight].map((size) => Math.round(size * devicePixelRatio));
    isRunning = width > 0;
    if (!isRunning) return;
    const { cycles } = waveOf(patch);
    if (cycles !== drawn.cycles || width !== stack.width || height !== stack.height) drawStack(cycles, width, height);
    drawMarks();
    (root.ownerDocument.defaultView ?? window).requestAnimationFrame(draw);
  }
  new ResizeObserver(() => isRunning || draw()).observe(root);

  return {
    root,
    hear: (bytes: ArrayLike<number>, seconds = clock.currentTime) => follower.add(bytes, seconds),
    keepTime: (transport: WamTransportData) => follower.setTransport(transport, clock.currentTime),
    restart(seconds: number): void {
      follower = new PositionFollower(seconds);
      follower.setPatch(patch, seconds);
    },
    show(shown: Patch): void {
      patch = shown;
      follower.setPatch(patch, clock.currentTime);
      caption.textContent = captionOf(patch);
    },
  };
}
