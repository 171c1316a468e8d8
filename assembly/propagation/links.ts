// The first stage: every site's loss, delays and rays. A new model is a file, and a line in each function here.
import { Links, Model } from '../../src/kernel/layout';
import { whole } from '../memory';
import { drawMobile, placeMobile } from './mobile';
import { placeRays, siteCount } from './rays';
import { drawScm, placeScm } from './scm';
import { drawTr38901, placeTr38901 } from './tr38901';
import { drawUser } from './tr38901-loss';

export function placeLinks(links: i32): void {
  placeMobile(links);
  placeRays(links);
  if (whole(links, Links.Model) == Model.Scm) placeScm(whole(links, Links.Parameters));
  else placeTr38901(whole(links, Links.Parameters));
}

export function drawLinks<V>(job: i32, links: i32, first: i32, user: i32): void {
  const model = whole(links, Links.Parameters);
  drawMobile<V>(job, links, first, user);
  if (whole(links, Links.Model) == Model.Scm) {
    for (let site = 0; site < siteCount; site++) drawScm<V>(links, model, site);
  } else {
    drawUser<V>(model);
    for (let site = 0; site < siteCount; site++) drawTr38901<V>(links, model, site);
  }
}
