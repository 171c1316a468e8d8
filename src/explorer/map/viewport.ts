// Which part of the ground a map shows, and the gestures that move it.
import { useRef } from 'preact/hooks';
import { metresPerUnit, type Position } from '../../studies/map/grid.js';
import type { MapGrid } from '../../studies/map/result.js';

export interface Viewport {
  centre: Position;
  metresPerPixel: number;
}

/** In pixels from the top left corner. */
export type Pixel = [x: number, y: number];

/** A press that moves by less is a click. A finger is less steady than a mouse. */
const [CLICK_PIXELS, TAP_PIXELS] = [5, 10];
const [NEAREST, FARTHEST] = [1 / 200, 4];

const middleOf = (grid: MapGrid): Position => [
  grid.west + (grid.columns * grid.pixelWidth) / 2,
  grid.north - (grid.rows * grid.pixelHeight) / 2,
];

/** Between positions and pixels. Without a viewport, the whole grid is in view. */
export function projectionOf(grid: MapGrid, [width, height]: Pixel, chosen?: Viewport) {
  const whole = grid.stepMetres * Math.max(grid.columns / width, grid.rows / height);
  const { centre, metresPerPixel } = chosen ?? { centre: middleOf(grid), metresPerPixel: whole };
  const metres = metresPerUnit(grid.unit, middleOf(grid)[1]);
  const [across, up] = [metres.east / metresPerPixel, metres.north / metresPerPixel];
  const toPosition = ([x, y]: Pixel): Position => [
    centre[0] + (x - width / 2) / across,
    centre[1] - (y - height / 2) / up,
  ];
  return {
    metresPerPixel,
    toPosition,
    toPixel: ([east, north]: Position): Pixel => [
      width / 2 + (east - centre[0]) * across,
      height / 2 - (north - centre[1]) * up,
    ],
    /** The viewport in which the ground under `from` lies under `to`, `factor` times as large. */
    moved(from: Pixel, to: Pixel, factor = 1): Viewport {
      const next = Math.min(Math.max(metresPerPixel / factor, NEAREST * whole), FARTHEST * whole);
      const shrink = next / metresPerPixel;
      return {
        centre: toPosition([from[0] - (to[0] - width / 2) * shrink, from[1] - (to[1] - height / 2) * shrink]),
        metresPerPixel: next,
      };
    },
  };
}

export type Projection = ReturnType<typeof projectionOf>;

export function pixelOf({ clientX, clientY, currentTarget }: MouseEvent): Pixel {
  const element = currentTarget as SVGElement;
  const { left, top } = (element.ownerSVGElement ?? element).getBoundingClientRect();
  return [clientX - left, clientY - top];
}

const distance = ([x, y]: Pixel, [otherX, otherY]: Pixel): number => Math.hypot(x - otherX, y - otherY);
const midpoint = (pixels: Pixel[]) =>
  [0, 1].map((axis) => pixels.reduce((sum, own) => sum + own[axis], 0) / pixels.length) as Pixel;

/** Handlers with which one pointer drags the map, two pinch it, the wheel zooms it, and a press that stays is a click. */
export function useGestures(
  projection: Projection,
  show: (viewport: Viewport) => void,
  click: (position: Position, pressed: Element) => void,
) {
  const pointers = useRef(new Map<number, Pixel>()).current;
  const start = useRef({ projection, pixels: [] as Pixel[], hasMoved: false });
  /** Once the map has captured a pointer, its events no longer tell what it pressed. */
  const pressed = useRef<Element>(null);
  const restart = (hasMoved: boolean): void =>
    void (start.current = { projection, pixels: [...pointers.values()], hasMoved });
  function release(event: PointerEvent): void {
    if (!pointers.delete(event.pointerId)) return;
    if (!start.current.hasMoved && event.type === 'pointerup')
      click(projection.toPosition(pixelOf(event)), pressed.current!);
    restart(true);
  }
  return {
    onPointerDown(event: PointerEvent): void {
      if (event.button !== 0) return;
      pressed.current = event.target as Element;
      (event.currentTarget as Element).setPointerCapture(event.pointerId);
      restart(pointers.set(event.pointerId, pixelOf(event)).size > 1);
    },
    onPointerMove(event: PointerEvent): void {
      if (!pointers.has(event.pointerId)) return;
      const [from, to] = [start.current.pixels, [...pointers.set(event.pointerId, pixelOf(event)).values()]];
      const leeway = event.pointerType === 'touch' ? TAP_PIXELS : CLICK_PIXELS;
      if (!(start.current.hasMoved ||= distance(from[0], to[0]) > leeway)) return;
      const factor = to.length > 1 ? distance(to[0], to[1]) / (distance(from[0], from[1]) || 1) : 1;
      show(start.current.projection.moved(midpoint(from), midpoint(to), factor));
    },
    onPointerUp: release,
    onPointerCancel: release,
    onWheel(event: WheelEvent): void {
      event.preventDefault();
      show(projection.moved(pixelOf(event), pixelOf(event), 2 ** (-event.deltaY / (event.deltaMode ? 10 : 300))));
    },
  };
}
