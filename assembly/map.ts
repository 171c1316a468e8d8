// The loops over one pixel's draws, in which a map spends most of its time. This file is a module of its own, wasm/map.wasm,
// and src/studies/map/received.ts lays out its memory. A row has a single for each draw, and `bytes` is a row's length.
// A band is two rows: the power of each draw's strongest sector, and then the sum of the others' powers.

/**
 * Adds one site to a band. `links` is the site's row of the probabilities at which each draw gains line of sight, and the
 * two rows of shadowing hold power gains. `others` is the power of the site's other sectors over that of its strongest.
 */
export function addSite(
  band: i32,
  bytes: i32,
  links: i32,
  losShadowing: i32,
  nlosShadowing: i32,
  losProbability: f32,
  losPower: f32,
  nlosPower: f32,
  others: f32,
): void {
  const probability = f32x4.splat(losProbability),
    los = f32x4.splat(losPower),
    nlos = f32x4.splat(nlosPower),
    share = f32x4.splat(others);
  for (let at = 0; at < bytes; at += 16) {
    const isLos = f32x4.lt(v128.load(links + at), probability);
    const power = v128.bitselect(
      f32x4.mul(los, v128.load(losShadowing + at)),
      f32x4.mul(nlos, v128.load(nlosShadowing + at)),
      isLos,
    );
    const best = v128.load(band + at),
      unwanted = f32x4.add(f32x4.pmin(best, power), f32x4.mul(power, share));
    v128.store(band + at, f32x4.pmax(best, power));
    v128.store(band + bytes + at, f32x4.add(v128.load(band + bytes + at), unwanted));
  }
}

/** Adds the same interference to every draw of a band. */
export function addSteady(band: i32, bytes: i32, power: f32): void {
  for (let at = band + bytes; at < band + 2 * bytes; at += 16)
    v128.store(at, f32x4.add(v128.load(at), f32x4.splat(power)));
}

/** Gives each draw of a band the powers of another band, where that has the stronger sector. */
export function takeStronger(band: i32, other: i32, bytes: i32): void {
  for (let at = 0; at < bytes; at += 16) {
    const isStronger = f32x4.lt(v128.load(band + at), v128.load(other + at));
    for (let entry = at; entry < 2 * bytes; entry += bytes)
      v128.store(band + entry, v128.bitselect(v128.load(other + entry), v128.load(band + entry), isStronger));
  }
}


@inline function sumOfLanes(vector: v128): f32 {
  return (
    f32x4.extract_lane(vector, 0) +
    f32x4.extract_lane(vector, 1) +
    f32x4.extract_lane(vector, 2) +
    f32x4.extract_lane(vector, 3)
  );
}

/**
 * For each replicate, which is `replicateBytes` of a row, writes three sums over its draws to `sums`: of the SINR in dB, of
 * the rate, and of coverage. `mobiles` is a row of each draw's noise, and then a row of the least power that covers it.
 * `table` has the decibels and the rate for each value of the top 16 bits of an SINR.
 */
export function sumDraws(
  sums: i32,
  band: i32,
  bytes: i32,
  replicateBytes: i32,
  mobiles: i32,
  table: i32,
  loading: f32,
  leastSinr: f32,
): void {
  for (let at = 0; at < bytes; sums += 12) {
    let covered = f32x4.splat(0),
      looked = f32x4.splat(0);
    for (const end = at + replicateBytes; at < end; at += 16) {
      const best = v128.load(band + at);
      const sinr = f32x4.div(
        best,
        f32x4.add(f32x4.mul(v128.load(band + bytes + at), f32x4.splat(loading)), v128.load(mobiles + at)),
      );
      const isCovered = v128.and(
        f32x4.ge(sinr, f32x4.splat(leastSinr)),
        f32x4.ge(best, v128.load(mobiles + bytes + at)),
      );
      covered = f32x4.add(covered, v128.and(isCovered, f32x4.splat(1)));
      const entries = i32x4.add(i32x4.shl(i32x4.shr_u(f32x4.abs(sinr), 16), 3), i32x4.splat(table));
      const first = v128.load64_lane(
          i32x4.extract_lane(entries, 1),
          v128.load64_zero(i32x4.extract_lane(entries, 0)),
          1,
        ),
        second = v128.load64_lane(i32x4.extract_lane(entries, 3), v128.load64_zero(i32x4.extract_lane(entries, 2)), 1);
      looked = f32x4.add(looked, f32x4.add(first, second));
    }
    store<f32>(sums, f32x4.extract_lane(looked, 0) + f32x4.extract_lane(looked, 2));
    store<f32>(sums, f32x4.extract_lane(looked, 1) + f32x4.extract_lane(looked, 3), 4);
    store<f32>(sums, sumOfLanes(covered), 8);
  }
}
