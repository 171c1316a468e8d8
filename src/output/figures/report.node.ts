import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { hasRows } from '../csv.js';
import { OutputFolder } from '../output-folder.node.js';
import { encodePng } from '../png.node.js';
import type { Drawing, Presentation } from '../presentation.js';
import { jsonOf, mainTable, recordName, titledFigures } from '../presentation.js';
import type { Figure } from './figure.js';
import type { Drawn } from './html.js';
import { toPdf, toPng, toSvg } from './image.node.js';

/** Adds each figure as SVG, PNG and PDF. A map's pixels are in its GeoTIFFs, so it has no PNG. */
export async function addFigures(output: OutputFolder, figures: Figure[]): Promise<Drawn[]> {
  const drawn = figures.map((figure) => ({ ...figure, svg: toSvg(figure) }));
  for (const { name, svg, picture } of drawn) {
    output.add(`${name}.svg`, svg);
    if (!picture) output.add(`${name}.png`, await toPng(svg));
    output.add(`${name}.pdf`, await toPdf(svg));
  }
  return drawn;
}

/** @param withData False where the JSON in the folder is this result already. */
export async function fillFolder<Result extends object>(
  own: Presentation<Result> & Drawing<Result>,
  result: Result,
  output: OutputFolder,
  withData = true,
): Promise<string[]> {
  if (withData) output.add(recordName(own), () => jsonOf(own, result, 0));
  // With no older report to disagree with, the data need not wait: `plot` can make all the rest from them.
  if (![recordName(own), 'report.html'].some((name) => existsSync(join(output.folder, name)))) await output.commit();
  try {
    for (const [name, csv] of Object.entries(own.tables)) {
      const isLeftOut = own.optionalTables?.includes(name) && !hasRows(csv(result));
      if (!isLeftOut) output.add(`${name}.csv`, () => csv(result));
    }
    if (own.latex) output.add(`${mainTable(own)}.tex`, own.latex(result));
    const others = await own.otherFiles?.(result, { ofPixels: encodePng, ofSvg: toPng });
    for (const [name, content] of Object.entries(others ?? {})) output.add(name, content);
    output.add('report.html', own.report(result, await addFigures(output, titledFigures(own, result))));
  } finally {
    // A figure that fails must not cost the data.
    await output.commit(withData ? (own.layers?.files.slice(1) ?? ['report.html']) : []);
  }
  return output.paths;
}
