// Absorption by oxygen near 60 GHz (TR 38.901, 7.6.1). The values are 3GPP's.

const FIRST_GHZ = 52;

/** Table 7.6.1-1, at each GHz from 52 to 68. There is no loss outside that band. */
const DB_PER_KM = [0, 1, 2.2, 4, 6.6, 9.7, 12.6, 14.6, 15, 14.6, 14.3, 10.5, 6.8, 3.9, 1.9, 1, 0];

export function oxygenDbPerMetre(carrierHz: number): number {
  const place = carrierHz / 1e9 - FIRST_GHZ;
  if (place <= 0 || place >= DB_PER_KM.length - 1) return 0;
  const below = Math.floor(place);
  return (DB_PER_KM[below] + (DB_PER_KM[below + 1] - DB_PER_KM[below]) * (place - below)) / 1000;
}
