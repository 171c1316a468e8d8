// A plan's pictures, its report, and its files for a GIS.
import { markup, tableMarkup } from '../../../output/figures/html.js';
import type { Drawing } from '../../../output/presentation.js';
import { figureOf, gisFiles, layerFiles, mapReport, withLayers } from '../../map/output/drawing.js';
import { styledLayers } from '../../map/output/layers.js';
import type { CoverageMap } from '../../map/result.js';
import { PLAN_LAYERS, type PlanResult } from '../result.js';
import { changesTable, planSentences } from './tables.js';

function mapsOf({ map }: PlanResult): Record<'before' | 'after', CoverageMap> {
  const { against, layers } = withLayers(map);
  const alone = { ...map, against: undefined, change: undefined };
  return { before: { ...alone, ...against!, layers: { ...against!.layers, backdrop: layers.backdrop } }, after: alone };
}

function layersOf(result: PlanResult) {
  const styled = Object.entries(mapsOf(result)).map(([when, map]) => ({ when, map, layers: styledLayers(map) }));
  const [first, second, ...others] = PLAN_LAYERS.flatMap((name) =>
    styled.map(({ when, map, layers }) => {
      const layer = layers.find((own) => own.name === name)!;
      const title = `${when === 'before' ? 'Before' : 'After'}: ${layer.title.replace(/^[A-Z](?=[a-z])/, (own) => own.toLowerCase())}`;
      return { map, layer: { ...layer, name: `${name}-${when}`, title } };
    }),
  );
  const change = styledLayers(result.map).find(({ name }) => name === 'targets-difference')!;
  return [first, second, { map: result.map, layer: change }, ...others];
}

export const planDrawing: Drawing<PlanResult> = {
  figures: (result) => layersOf(result).map(({ map, layer }) => figureOf(map, layer)),
  report: (result, pictures) =>
    mapReport({ ...result.map, warnings: result.warnings }, pictures, {
      record: 'plan.json',
      title: 'A plan for the network',
      sentences: planSentences(result),
      more: result.changes.length > 0 && markup`<br>${tableMarkup(changesTable(result))}`,
    }),
  otherFiles: async (result) => ({
    ...gisFiles(result.map),
    ...layerFiles(
      result.map,
      layersOf(result).map(({ layer }) => layer),
    ),
  }),
};
