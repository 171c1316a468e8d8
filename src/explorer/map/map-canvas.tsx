// One layer of a map, to be moved, zoomed and clicked.
import { useEffect, useLayoutEffect, useMemo, useRef, useState } from 'preact/hooks';
import type { Position } from '../../studies/map/grid.js';
import { targetLine } from '../../studies/map/output/overlays.js';
import { brightnessOf } from '../../studies/map/output/relief.js';
import type { StyledLayer } from '../../studies/map/output/style.js';
import type { CoverageMap } from '../../studies/map/result.js';
import { useKept } from '../state/use-kept.js';
import { drawDots, type Dots } from './dots.js';
import { MapMarks, type MarksProps } from './map-marks.js';
import { pictureOf, type Picture } from './pictures.js';
import { useCloseUp, type ShownMap } from './use-map.js';
import { projectionOf, useGestures, type Pixel, type Viewport } from './viewport.js';

/** A close-up is computed when one of the map's pixels covers more of the screen's than this, and has pixels of this size. */
const CLOSE_UP_PIXELS = 2.5;
const SETTLE_MILLISECONDS = 250;
/** The line at a target is as fine as in a picture of this side. */
const LINE_SIDE = 1440;
const STEP_PIXELS = 12;
const ARROWS: Record<string, Pixel> = { ArrowRight: [1, 0], ArrowUp: [0, -1], ArrowLeft: [-1, 0], ArrowDown: [0, 1] };

interface Props extends MarksProps {
  map: ShownMap;
  layer: StyledLayer;
  /** Whether the map is at its finest, and of the present scenario. */
  isFinished: boolean;
  dots?: Dots;
  click(position: Position): void;
  choose(sector: string): void;
}

function valuesOf({ layers, change }: CoverageMap, name: string): StyledLayer['values'] {
  const [own, isChange] = name.split('-');
  return (isChange ? change!.layers : layers)[own as keyof typeof layers]!;
}

export function MapCanvas(props: Props) {
  const { map, layer, dots, isFinished, spot, click, choose } = props;
  const [frame, canvas] = [useRef<HTMLDivElement>(null), useRef<HTMLCanvasElement>(null)];
  const [size, setSize] = useState<Pixel>([1, 1]);
  useLayoutEffect(() => {
    const measure = (): void => setSize([frame.current?.clientWidth || 1, frame.current?.clientHeight || 1]);
    const observer = new ResizeObserver(measure);
    observer.observe(frame.current!);
    measure();
    return () => observer.disconnect();
  }, []);
  // Another network is shown whole again.
  const network = JSON.stringify([map.grid.unit, (map.against ?? map).sectors.map(({ position }) => position)]);
  const [kept, keep] = useKept<{ network?: string; viewport?: Viewport }>('viewport', {});
  const viewport = kept.network === network ? kept.viewport : undefined;
  const show = (next?: Viewport): void => keep({ network, viewport: next });
  const projection = projectionOf(map.grid, size, viewport);
  const gestures = useGestures(projection, show, (position, pressed) => {
    const sector = pressed.getAttribute('data-sector');
    return sector === null ? click(position) : choose(sector);
  });

  const [settled, settle] = useState(viewport);
  useEffect(() => {
    const timer = setTimeout(() => settle(viewport), SETTLE_MILLISECONDS);
    return () => clearTimeout(timer);
  }, [viewport]);
  const stepMetres = CLOSE_UP_PIXELS * projection.metresPerPixel;
  const isCoarse = isFinished && viewport && settled === viewport && map.grid.stepMetres > stepMetres;
  const closeUp = useCloseUp(
    map,
    isCoarse ? { corners: [projection.toPosition([0, 0]), projection.toPosition(size)], stepMetres } : undefined,
  );
  const whole = useMemo(() => pictureOf(layer, map.grid), [layer]);
  const near = useMemo(
    () =>
      closeUp &&
      pictureOf({ ...layer, values: valuesOf(closeUp, layer.name), brightness: brightnessOf(closeUp) }, closeUp.grid),
    [layer, closeUp],
  );
  const line = useMemo(() => {
    const found = targetLine(layer, map.grid, LINE_SIDE / Math.max(map.grid.columns, map.grid.rows));
    return found && { ...found, path: new Path2D(found.path) };
  }, [layer]);

  useLayoutEffect(() => {
    const context = Object.assign(canvas.current!, {
      width: size[0] * devicePixelRatio,
      height: size[1] * devicePixelRatio,
    }).getContext('2d')!;
    context.scale(devicePixelRatio, devicePixelRatio);
    context.imageSmoothingEnabled = !('keys' in layer.legend);
    for (const { grid, canvas: picture } of [whole, near].filter((own): own is Picture => own !== undefined)) {
      const [left, top] = projection.toPixel([grid.west, grid.north]);
      const [right, bottom] = projection.toPixel([
        grid.west + grid.columns * grid.pixelWidth,
        grid.north - grid.rows * grid.pixelHeight,
      ]);
      context.drawImage(picture, left, top, right - left, bottom - top);
    }
    if (dots) drawDots(context, dots, projection);
    if (!line) return;
    const scale = (line.stride * map.grid.stepMetres) / projection.metresPerPixel;
    context.transform(scale, 0, 0, scale, ...projection.toPixel([map.grid.west, map.grid.north]));
    Object.assign(context, { lineWidth: 1 / scale, lineCap: 'square' }).stroke(line.path);
  }, [whole, near, dots, viewport, size]);

  const middle = size.map((side) => side / 2) as Pixel;
  const zoom = (factor: number): void => show(projection.moved(middle, middle, factor));
  function press(event: KeyboardEvent): void {
    const [arrow, factor] = [ARROWS[event.key], { '+': 2, '=': 2, '-': 0.5 }[event.key]];
    if (event.ctrlKey || event.metaKey || event.altKey || (!arrow && !factor)) return;
    event.preventDefault();
    if (factor) return zoom(factor);
    const from = spot ? projection.toPixel(spot.position) : middle;
    const to = from.map((value, axis) => value + STEP_PIXELS * arrow[axis]) as Pixel;
    click(projection.toPosition(to));
    if (to.some((value, axis) => value < 0 || value > size[axis])) show(projection.moved(to, middle));
  }
  return (
    <div ref={frame} class="plan" data-step={(near ?? whole).grid.stepMetres}>
      <canvas ref={canvas} />
      <svg
        role="application"
        aria-label="The map. Arrow keys move the spot, and + and − zoom."
        tabindex={0}
        onKeyDown={press}
        {...gestures}
      >
        <MapMarks {...props} projection={projection} size={size} />
      </svg>
      <div class="actions">
        <button aria-label="Zoom in" onClick={() => zoom(2)}>
          +
        </button>
        <button aria-label="Zoom out" onClick={() => zoom(0.5)}>
          −
        </button>
        <button disabled={!viewport} onClick={() => show()}>
          Whole map
        </button>
      </div>
    </div>
  );
}
