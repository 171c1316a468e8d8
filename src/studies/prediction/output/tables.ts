// Predictions and tunings as tables, for people and as CSV.
import { counted, grouped, percent, plusMinus, signed } from '../../../math/numbers.js';
import { csvText, type CsvReader } from '../../../output/csv.js';
import type { TextTable } from '../../../output/text-table.js';
import { toParsed, type ParsedScenario } from '../../../scenario/parsed.js';
import { levelsText } from '../../map/output/assumptions.js';
import type { PredictedPoint, Prediction, PredictionError, TuningResult } from '../result.js';
import { BLOCK_METRES, SQUARE_METRES } from '../squares.js';

const tenths = (value: number): string => signed(value.toFixed(1).replace(/^-(?=0\.0$)/, ''));

export const labelOf = ({ name }: PredictedPoint, at: number): string => name ?? String(at + 1);

/** Walls and cars lower the RSRP and the SINR, but are no part of the loss beside them. */
function coverText({ ms: { indoorShare = 0, carShare = 0 } }: ParsedScenario): string[] {
  const inCars = (1 - indoorShare) * carShare;
  const shares = [
    ...(indoorShare > 0 ? [`${percent(indoorShare)} of the mobiles indoors`] : []),
    ...(inCars > 0 ? [`${percent(inCars)} of the mobiles in cars`] : []),
  ];
  if (shares.length === 0) return [];
  return [`The RSRP and the SINR are for ${shares.join(' and ')}. The loss leaves out walls and cars.`];
}

/** What a prediction assumes, for its first lines. */
export function predictionSentences({ scenario: written }: Prediction): string[] {
  const scenario = toParsed(written);
  return [levelsText(scenario), ...coverText(scenario)];
}

export function pointsTable({ points }: Prediction): TextTable {
  const hasTerrain = points[0].isClear !== undefined;
  const pathText = ({ isClear, hasGap }: PredictedPoint): string =>
    `${isClear ? 'clear' : 'blocked'}${hasGap ? ', with a gap' : ''}`;
  return {
    head: ['Point', 'Server', 'Distance (m)', 'Loss (dB)', 'RSRP (dBm)', 'SINR (dB)', ...(hasTerrain ? ['Path'] : [])],
    rows: points.map((point, at) => [
      labelOf(point, at),
      point.server,
      grouped(Math.round(point.distanceMetres)),
      ...[point.lossDb, point.rsrpDbm, point.sinrDb].map(tenths),
      ...(hasTerrain ? [pathText(point)] : []),
    ]),
  };
}

/** `columns` gives the heading of each field. A field that no row has is left out. */
function csvOfFields<Row>(rows: Row[], columns: Partial<Record<keyof Row, string>>, reader?: CsvReader): string {
  const fields = (Object.keys(columns) as (keyof Row)[]).filter((field) =>
    rows.some((row) => row[field] !== undefined),
  );
  return csvText(
    [fields.map((field) => columns[field]), ...rows.map((row) => fields.map((field) => row[field]))],
    reader,
  );
}

const PLACE_COLUMNS = { name: 'name', latitude: 'latitude', longitude: 'longitude', x: 'x', y: 'y' };

export const pointsCsv = ({ points }: Prediction, reader?: CsvReader): string =>
  csvOfFields(
    points,
    {
      ...PLACE_COLUMNS,
      server: 'server',
      distanceMetres: 'distance_m',
      lossDb: 'loss_db',
      rsrpDbm: 'rsrp_dbm',
      sinrDb: 'sinr_db',
      isClear: 'clear',
      hasGap: 'gap',
    },
    reader,
  );

export const squaresCsv = ({ squares }: TuningResult, reader?: CsvReader): string =>
  csvOfFields(
    squares,
    {
      x: 'x',
      y: 'y',
      site: 'site',
      distanceMetres: 'distance_m',
      samples: 'samples',
      beforeDb: 'before_db',
      heldOutDb: 'held_out_db',
    },
    reader,
  );

const bothOf = (errors: PredictionError[]): number[] => errors.flatMap(({ meanDb, rmsDb }) => [meanDb, rmsDb]);
const offsetOf = ({ fit }: TuningResult, name: string) =>
  Object.hasOwn(fit.sites, name) ? fit.sites[name] : undefined;

export const sitesCsv = (result: TuningResult, reader?: CsvReader): string =>
  csvText(
    [
      [
        'name',
        'squares',
        'offset_db',
        'offset_half_width_db',
        'before_mean_db',
        'before_rms_db',
        'held_out_mean_db',
        'held_out_rms_db',
      ],
      ...result.sites.map(({ name, squares, before, heldOut }) => [
        name,
        squares,
        offsetOf(result, name)?.mean,
        offsetOf(result, name)?.halfWidth,
        ...bothOf([before, heldOut]),
      ]),
    ],
    reader,
  );

export function sitesTable(result: TuningResult): TextTable {
  const rowOf = (name: string, squares: number, offset: string, errors: PredictionError[]) => [
    name,
    grouped(squares),
    offset,
    ...bothOf(errors).map(tenths),
  ];
  return {
    head: ['Site', 'Squares', 'Own offset (dB)', 'Mean before', 'RMS before', 'Mean held out', 'RMS held out'],
    rows: [
      ...result.sites.map(({ name, squares, before, heldOut }) =>
        rowOf(name, squares, plusMinus(offsetOf(result, name) ?? { mean: 0, halfWidth: null }), [before, heldOut]),
      ),
      rowOf('All', result.squares.length, '', [result.before, result.heldOut]),
    ],
  };
}

export const tuningSentences = ({ fit, before, heldOut, samples, squares, measure }: TuningResult): string[] => [
  `Tuning takes the RMS error from ${tenths(before.rmsDb)} dB to ${tenths(heldOut.rmsDb)} dB, on blocks of ${BLOCK_METRES} m that the fit did not see.`,
  `It adds ${plusMinus(fit.offset)} dB to the loss at 1 km, and ${plusMinus(fit.slope)} dB for each decade of distance.`,
  `It rests on ${counted(samples.used, 'sample')} of ${measure === 'rsrp' ? 'RSRP' : 'loss'}, averaged in ${counted(squares.length, 'square')} of ${SQUARE_METRES} m.`,
  'An error is the predicted loss less the measured, in dB, so a positive mean is a pessimistic prediction.',
];
