// Where a site's tap matrices are written.
import { SiteRays } from '../antennas/coefficients';
import { COMPLEX_BYTES } from '../math/complex';

/** A long row is padded to an odd length, so that the same entry of different taps falls in different sets of the cache. */
@inline export function paddedRowBytes(columns: i32): i32 {
  return (columns < 8 ? columns : columns | 1) * COMPLEX_BYTES;
}

/** They are laid out as (tap, rx, tx, sector), so that one row holds all that a receive port gets through one tap. */
@unmanaged export class SiteTaps {
  site: SiteRays;
  entries: i32;
  rxPorts: i32;
  txPorts: i32;

  /** The bytes from an entry of one sector's matrix to the next along the row. */
  @inline get txStep(): i32 {
    return this.site.sectors.length * COMPLEX_BYTES;
  }


  @inline get rxStep(): i32 {
    return paddedRowBytes(this.txPorts * this.site.sectors.length);
  }

  /** The first entry of a tap, for the site's sector k. */
  @inline tapOf(k: i32, tap: i32): i32 {
    return this.entries + tap * this.rxPorts * this.rxStep + k * COMPLEX_BYTES;
  }
}
