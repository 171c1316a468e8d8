import type { Command } from 'commander';
import { addCalibrate } from './calibrate.js';
import { addCapacity } from './capacity.js';
import { addChannels } from './channels.js';
import { addCompare } from './compare.js';
import { addExamples } from './examples.js';
import { addExplore } from './explore.js';
import { addKernels } from './kernels.js';
import { addLink } from './link.js';
import { addMap } from './map.js';
import { addMerge } from './merge.js';
import { addOptimize } from './optimize.js';
import { addPlot } from './plot.js';
import { addPlan } from './plan.js';
import { addPredict, addTune } from './predict.js';
import { addReproduce } from './reproduce.js';
import { addRun } from './run.js';
import { addSchema } from './schema.js';
import { addSweep } from './sweep.js';
import { addWorker } from './worker.js';

/** Every command, in the order of `--help`. One that needs something heavy imports it in its action. */
export const COMMANDS: ((program: Command) => void)[] = [
  addRun,
  addSweep,
  addMap,
  addPredict,
  addTune,
  addPlan,
  addReproduce,
  addExplore,
  addLink,
  addChannels,
  addCapacity,
  addOptimize,
  addCalibrate,
  addWorker,
  addMerge,
  addPlot,
  addCompare,
  addKernels,
  addSchema,
  addExamples,
];
