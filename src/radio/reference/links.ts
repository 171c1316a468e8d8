// The link from one site, by the family of the setup's channel model.
import type { Family, Propagation } from '../model/propagation.js';
import { propagationAt } from '../model/sectors.js';
import type { Setup, Site } from '../model/setup.js';
import type { Link, SiteView } from './link.js';
import type { Mobile } from './mobile.js';
import { pathsLink } from './paths.js';
import { scmLink } from './scm.js';
import { tr38901Link } from './tr38901.js';

type LinkDraw<F extends Family> = (model: Propagation<F>, setup: Setup, mobile: Mobile, site: SiteView) => Link;

const LINK_DRAWS: { [F in Family]: LinkDraw<F> } = {
  scm: scmLink,
  '38.901': (model, _, mobile, site) => tr38901Link(model, mobile, site),
  paths: (model, _, __, site) => pathsLink(model, site.paths!),
};

const drawIn = <F extends Family>(family: F, ...link: Parameters<LinkDraw<F>>): Link => LINK_DRAWS[family](...link);

export const drawLink = (setup: Setup, site: Site, mobile: Mobile, view: SiteView): Link =>
  drawIn(setup.propagation.model, propagationAt(setup, site), setup, mobile, view);
