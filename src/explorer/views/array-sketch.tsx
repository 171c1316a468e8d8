// One end's antennas, to be dragged apart. The slider of the same key does this by keyboard.
import { counted, formatSpacing } from '../../math/numbers.js';
import { findKey } from '../../scenario/keys.js';
import { toParsed } from '../../scenario/parsed.js';
import type { ResolvedScenario } from '../../scenario/schema.js';
import { nearestStop, stopsOf } from '../form/stops.js';
import { useFinger } from '../form/use-finger.js';

const [HALF_WIDTH, MOST_DRAWN] = [150, 8];

/** What stands at one position. */
const MASTS = { vertical: 'M0 42V8M-8 8 0 21 8 8', cross: 'M0 42V15M-8 7 8 23M8 7-8 23', vh: 'M0 42V5M-9 14H9' };
const PAIRS = { cross: 'cross-polarised', vh: 'V and H' };

interface Props {
  end: 'bs' | 'ms';
  resolved: ResolvedScenario;
  set(key: string, wavelengths: number): void;
}

export function ArraySketch({ end, resolved, set }: Props) {
  const finger = useFinger();
  const key = `${end}.spacing`;
  const [field, spacing, count] = [findKey(key), toParsed(resolved)[end].spacingWavelengths, resolved[end].antennas];
  if (typeof count !== 'number' || spacing === undefined) return null;
  const stops = stopsOf(field)!;
  const { polarisation, array, rows = 1 } = resolved[end];
  const positions = polarisation === 'vertical' ? count : count / 2;
  const drawn = Math.min(positions / rows, MOST_DRAWN);
  // Not to scale: each stop is one step further out.
  const reaches = stops.map((_, index) => 5 * drawn + ((HALF_WIDTH - 16 - 5 * drawn) * index) / (stops.length - 1));
  const reach = drawn === 1 ? 0 : reaches[nearestStop(stops, spacing)];
  function drag(event: PointerEvent): void {
    const svg = event.currentTarget as SVGSVGElement;
    if (event.type === 'pointerdown') svg.setPointerCapture(event.pointerId);
    finger.follow(event);
    if (!svg.hasPointerCapture(event.pointerId) || finger.mayScroll || drawn === 1) return;
    const { x } = new DOMPoint(event.clientX, event.clientY).matrixTransform(svg.getScreenCTM()!.inverse());
    const next = stops[nearestStop(reaches, Math.abs(x))];
    if (next !== spacing) set(key, next);
  }
  const words = [
    `${count} antennas${polarisation === 'vertical' ? '' : ` in ${counted(positions, `${PAIRS[polarisation]} pair`)}`}`,
    positions > 1 &&
      { linear: '', planar: `in ${counted(rows, 'row')}`, circular: 'in a ring', listed: 'as listed' }[array],
    positions > 1 && (array === 'listed' ? `in units of ${formatSpacing(spacing)}` : `${formatSpacing(spacing)} apart`),
  ];
  const name = end === 'bs' ? 'Base station' : 'Mobile';
  return (
    <div class="sketch">
      <svg
        viewBox={`${-HALF_WIDTH} 0 ${2 * HALF_WIDTH} 52`}
        aria-hidden="true"
        data-end={end}
        onPointerDown={drag}
        onPointerMove={drag}
      >
        <path class="rail" d={`M${8 - HALF_WIDTH} 42H${HALF_WIDTH - 8}`} />
        <path class="boom" d={`M${-reach} 42H${reach}`} />
        {Array.from({ length: drawn }, (_, index) => (
          <g transform={`translate(${drawn === 1 ? 0 : reach * ((2 * index) / (drawn - 1) - 1)} 0)`}>
            <path class="mast" d={MASTS[polarisation]} />
            <circle cy="42" r="5.5" />
          </g>
        ))}
      </svg>
      <p>
        <b>{name}</b> {count === 1 ? 'one antenna' : words.filter(Boolean).join(', ')}
      </p>
    </div>
  );
}
