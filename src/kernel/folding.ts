// An environment's formulas as the coefficients that the kernel evaluates. The reference never reads these.
import { environmentOf } from '../radio/environments/registry.js';
import { TABLE_CONDITIONS, type LossFormula, type LossLaw, type ScmPropagation } from '../radio/model/scm.js';
import type { Tr38901Propagation } from '../radio/model/tr38901.js';

/** The laws of table 5.1, moved to the scenario's carrier and heights. `los` is there if links can have line of sight. */
export function foldScm(model: ScmPropagation): { nlos: LossLaw; los?: LossLaw } {
  const environment = environmentOf(model);
  const moved = (law: LossLaw, formula: LossFormula): LossLaw => {
    const [here, table] = [formula.fold(model.conditions), formula.fold(TABLE_CONDITIONS)];
    return {
      interceptDb: law.interceptDb + (model.extraLossDb + (here.interceptDb - table.interceptDb)),
      slopeDb: law.slopeDb + (here.slopeDb - table.slopeDb),
      shadowingDb: law.shadowingDb,
    };
  };
  return {
    nlos: moved(model.loss, environment.lossFormula),
    los: model.lineOfSight && moved(model.lineOfSight.loss, environment.lineOfSight!.lossFormula),
  };
}

export function foldTr38901(model: Tr38901Propagation) {
  const environment = environmentOf(model);
  const { loss, zenith } = environment.fold(model);
  return { loss, zenith: { ...zenith, indoorsAlwaysNlos: environment.indoorsAlwaysNlos } };
}
