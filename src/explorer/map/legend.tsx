// What the colours of a map's layer and of its dots mean.
import { rounded, signed } from '../../math/numbers.js';
import { lineText } from '../../studies/map/output/overlays.js';
import { HOMES_CAPTION } from '../../studies/map/output/planning-layers.js';
import { css, type StyledLayer } from '../../studies/map/output/style.js';
import type { CoverageMap } from '../../studies/map/result.js';
import type { Dots } from './dots.js';

function Keys({ keys, shape }: { keys: string[][]; shape: string }) {
  return (
    <>
      {keys.map(([color, label]) => (
        <span class="keyed">
          <i class={shape} style={{ background: color }} /> {label}
        </span>
      ))}
    </>
  );
}

/** @param marks Each value, and its share of the way along the bar. */
function Bar({ stops, marks }: { stops: string[]; marks: number[][] }) {
  return (
    <div class="legend about" style={{ '--ramp': `linear-gradient(to right, ${stops.join()})` }}>
      {marks.map(([value, share]) => (
        <span style={{ left: `${100 * share}%` }}>{signed(rounded(value))}</span>
      ))}
    </div>
  );
}

function Colors({ layer: { legend, colorOf } }: { layer: StyledLayer }) {
  if ('domain' in legend) {
    const [least, most] = legend.domain;
    const stops = Array.from({ length: 17 }, (_, step) =>
      css(colorOf((least + (step * (most - least)) / 16) / legend.factor)),
    );
    return <Bar stops={stops} marks={legend.ticks.map((tick) => [tick, (tick - least) / (most - least)])} />;
  }
  const { keys, edges } = legend;
  if (edges) {
    const stops = keys.map(([color], at) => `${css(color)} 0 ${(100 * (at + 1)) / keys.length}%`);
    return <Bar stops={stops} marks={edges.map((edge, at) => [edge, (at + 1) / keys.length])} />;
  }
  return (
    <p class="about">
      <Keys keys={keys.map(([color, label]) => [css(color), label])} shape="swatch" />
    </p>
  );
}

export function Legend({ map, layer, dots }: { map: CoverageMap; layer: StyledLayer; dots?: Dots }) {
  const caption =
    layer.name === 'server'
      ? 'Each colour is the area of one sector, which has the greatest mean power there.'
      : layer.caption.replace(HOMES_CAPTION, '');
  return (
    <>
      <Colors layer={layer} />
      <p class="about">
        {caption} {layer.isInLine && lineText(map)}
      </p>
      {dots && (
        <p class="about dots">
          <Keys keys={dots.keys} shape="swatch round" /> {dots.caption}
        </p>
      )}
    </>
  );
}
