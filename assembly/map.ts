// The loops over one pixel's draws, in which a map spends most of its time. This file is a module of its own, wasm/map.wasm,
// and src/studies/map/received.ts lays out its memory. A row has a single for each draw, and `bytes` is a row's length.
// A band is three rows: the power of each draw's strongest sector, the sum of the others' powers, and what turns that
// strongest power into a coupling gain. Powers are over the noise.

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
  toGain: f32,
): void {
  const probability = f32x4.splat(losProbability),
    los = f32x4.splat(losPower),
    nlos = f32x4.splat(nlosPower),
    share = f32x4.splat(others),
    factor = f32x4.splat(toGain);
  for (let at = 0; at < bytes; at += 16) {
    const isLos = f32x4.lt(v128.load(links + at), probability);
    const power = v128.bitselect(
      f32x4.mul(los, v128.load(losShadowing + at)),
      f32x4.mul(nlos, v128.load(nlosShadowing + at)),
      isLos,
    );
    const best = v128.load(band + at),
      unwanted = f32x4.add(f32x4.pmin(best, power), f32x4.mul(power, share));
    const factors = band + 2 * bytes + at;
    v128.store(factors, v128.bitselect(factor, v128.load(factors), f32x4.lt(best, power)));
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
    for (let entry = at; entry < 3 * bytes; entry += bytes)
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


@inline function onesWhere(mask: v128): v128 {
  return v128.and(mask, f32x4.splat(1));
}

/**
 * For each replicate, which is `replicateBytes` of a row, writes how many of its draws meet four targets: RSRP, downlink,
 * uplink and coverage. `mobiles` is a row of each draw's loss in its wall or car. `least` has the power, the SINR, the
 * coupling gain and the SINR that those need, and then the power that coverage needs too.
 */
export function countDraws(
  counts: i32,
  band: i32,
  bytes: i32,
  replicateBytes: i32,
  mobiles: i32,
  least: i32,
  loading: f32,
): void {
  const rsrpPower = v128.load32_splat(least),
    downlinkSinr = v128.load32_splat(least, 4),
    uplinkGain = v128.load32_splat(least, 8),
    coverageSinr = v128.load32_splat(least, 12),
    coveragePower = v128.load32_splat(least, 16);
  for (let at = 0; at < bytes; counts += 16) {
    let rsrp = f32x4.splat(0),
      downlink = f32x4.splat(0),
      uplink = f32x4.splat(0),
      covered = f32x4.splat(0);
    for (const end = at + replicateBytes; at < end; at += 16) {
      const best = v128.load(band + at),
        wall = v128.load(mobiles + at);
      const unwanted = f32x4.add(f32x4.mul(v128.load(band + bytes + at), f32x4.splat(loading)), wall);
      const gain = f32x4.mul(best, v128.load(band + 2 * bytes + at));
      rsrp = f32x4.add(rsrp, onesWhere(f32x4.ge(best, f32x4.mul(wall, rsrpPower))));
      downlink = f32x4.add(downlink, onesWhere(f32x4.ge(best, f32x4.mul(unwanted, downlinkSinr))));
      uplink = f32x4.add(uplink, onesWhere(f32x4.ge(gain, f32x4.mul(wall, uplinkGain))));
      const needed = f32x4.pmax(f32x4.mul(unwanted, coverageSinr), f32x4.mul(wall, coveragePower));
      covered = f32x4.add(covered, onesWhere(f32x4.ge(best, needed)));
    }
    store<f32>(counts, sumOfLanes(rsrp));
    store<f32>(counts, sumOfLanes(downlink), 4);
    store<f32>(counts, sumOfLanes(uplink), 8);
    store<f32>(counts, sumOfLanes(covered), 12);
  }
}


@inline function entriesOf(table: i32, levels: v128): v128 {
  return i32x4.add(i32x4.shl(i32x4.shr_u(f32x4.abs(levels), 16), 4), i32x4.splat(table));
}


@inline function sumOfEntries(entries: v128): v128 {
  return f32x4.add(
    f32x4.add(v128.load(i32x4.extract_lane(entries, 0)), v128.load(i32x4.extract_lane(entries, 1))),
    f32x4.add(v128.load(i32x4.extract_lane(entries, 2)), v128.load(i32x4.extract_lane(entries, 3))),
  );
}

/**
 * `table` has a vector for each value of the top 16 bits of a level. For each replicate, writes the sum of its draws' vectors
 * at their SINRs, and then at their coupling gains.
 */
export function sumDraws(
  sums: i32,
  band: i32,
  bytes: i32,
  replicateBytes: i32,
  mobiles: i32,
  table: i32,
  loading: f32,
): void {
  for (let at = 0; at < bytes; sums += 32) {
    let ofSinrs = f32x4.splat(0),
      ofGains = f32x4.splat(0);
    for (const end = at + replicateBytes; at < end; at += 16) {
      const best = v128.load(band + at),
        wall = v128.load(mobiles + at);
      const sinr = f32x4.div(best, f32x4.add(f32x4.mul(v128.load(band + bytes + at), f32x4.splat(loading)), wall));
      const gain = f32x4.div(f32x4.mul(best, v128.load(band + 2 * bytes + at)), wall);
      ofSinrs = f32x4.add(ofSinrs, sumOfEntries(entriesOf(table, sinr)));
      ofGains = f32x4.add(ofGains, sumOfEntries(entriesOf(table, gain)));
    }
    v128.store(sums, ofSinrs);
    v128.store(sums, ofGains, 16);
  }
}
