// What a data set may say of a mobile's surroundings. The reference draws it again, from the kernel's random numbers.
import type { Family, Propagation } from '../../../radio/model/propagation.js';
import { propagationAt } from '../../../radio/model/sectors.js';
import type { Setup } from '../../../radio/model/setup.js';
import type { SiteView } from '../../../radio/reference/link.js';
import type { Mobile } from '../../../radio/reference/mobile.js';
import { drawRiceFactor } from '../../../radio/reference/scm.js';
import { drawGeometry, drawLoss, drawUser } from '../../../radio/reference/tr38901-loss.js';

export interface Labels {
  /** For a mobile indoors, it is of the way to its building, and there is no direct ray. */
  isLos: boolean;
  isIndoors: boolean;
  heightMetres: number;
}

type LabelDraw<F extends Family> = (model: Propagation<F>, mobile: Mobile, site: SiteView) => Labels;

const LABEL_DRAWS: { [F in Family]: LabelDraw<F> } = {
  scm: (model, _, site) => ({
    isLos: drawRiceFactor(model, site) !== undefined,
    isIndoors: false,
    heightMetres: model.conditions.msHeightMetres,
  }),
  '38.901'(model, { random }, site) {
    const user = drawUser(model.users, random);
    const { isLos } = drawLoss(model, user, drawGeometry(model, user, site), site);
    return { isLos, isIndoors: user.indoors, heightMetres: user.heightMetres };
  },
  paths() {
    throw new RangeError("A user's own paths have no labels.");
  },
};

const drawLabels = <F extends Family>(family: F, ...link: Parameters<LabelDraw<F>>) => LABEL_DRAWS[family](...link);

/** Of a mobile's link to one site. */
export const labelsOf = (setup: Setup, mobile: Mobile, site: number): Labels =>
  drawLabels(setup.propagation.model, propagationAt(setup, setup.network.sites[site]), mobile, mobile.sites[site]);
