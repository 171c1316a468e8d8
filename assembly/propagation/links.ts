// The first stage: the loss, delays and rays of the link from every site. A new family of channel models is a file, and a
// case in each switch here. The build fails while one is missing.
import { SnapshotDraw } from '../../src/radio/model/draws';
import { Arena } from '../arena';
import { BatchBlock, Family, LinksBlock } from '../generated/blocks';
import { List, exists } from '../list';
import { VECTOR_BYTES } from '../math/lanes';
import { LaneAssignment, Mobile, SiteView, createMobile, drawMobile, previewDraw, viewSites } from './mobile';
import { copyPaths } from './paths';
import { Rays, createRays } from './rays';
import { ScmScratch, createScmScratch, drawScm } from './scm';
import { Tr38901Scratch, createTr38901Scratch, drawTr38901 } from './tr38901';
import { drawUser } from './tr38901-loss';


@unmanaged export class Links {
  block: LinksBlock;
  mobile: Mobile;
  /** Every site's `SiteView`, one after the other. */
  views: i32;
  sites: List<Rays>;
  /** The scratch of the block's family. */
  scm: ScmScratch;
  tr38901: Tr38901Scratch;
}

export function createLinks(arena: Arena, block: LinksBlock): Links {
  const links = arena.create<Links>(),
    siteCount = block.sites.length;
  links.block = block;
  links.mobile = createMobile(arena);
  links.views = arena.vectors(siteCount * SiteView.Size);
  links.sites = arena.createList<Rays>(siteCount);
  for (let site = 0; site < siteCount; site++) {
    links.sites[site] = createRays(arena, block, links.views + site * SiteView.Size * VECTOR_BYTES);
    links.sites[site].model = block.models[block.sites[site].model];
  }
  switch (block.family) {
    case Family.Scm:
      links.scm = createScmScratch(arena, block.scm);
      break;
    case Family.Tr38901:
      links.tr38901 = createTr38901Scratch(arena, block.tr38901);
      break;
    case Family.Paths:
  }
  return links;
}

/** Draws one link from its view. Each lane's view may be of another site, if all sites have one height. */
export function drawRays<V>(rays: Rays, links: Links): void {
  switch (links.block.family) {
    case Family.Scm:
      return drawScm<V>(rays, rays.model.scm, links.mobile, links.scm);
    case Family.Tr38901:
      return drawTr38901<V>(rays, rays.model.tr38901, links.tr38901);
    case Family.Paths:
      return copyPaths<V>(rays, links.block.paths);
  }
}

export function drawLinks<V>(links: Links, batch: BatchBlock, assignment: LaneAssignment): void {
  const block = links.block;
  drawMobile<V>(links.mobile, block, batch, assignment);
  viewSites<V>(links.views, links.mobile, block, batch, assignment);
  if (exists(links.tr38901)) drawUser<V>(links.tr38901.user, block.tr38901.users, links.mobile);
  for (let site = 0; site < links.sites.length; site++) drawRays<V>(links.sites[site], links);
}

/**
 * Whether a user's links will have fewer rays than most. A vector costs as much as its lane with the most rays, so such
 * users are best computed together. The answer affects no result.
 */
export function hasFewRays(links: Links, batch: BatchBlock, snapshot: i32, user: i32): bool {
  return (
    exists(links.tr38901) &&
    previewDraw(links.mobile, batch, snapshot, user, SnapshotDraw.Indoors) < links.block.tr38901.users.indoorShare
  );
}
