// Small drops that between them take every path of the system-level engine.
import { changed } from './small.js';

const drop = ({ nr, network, bs, ms, ...others }) => ({
  environment: '38.901-rma',
  radio: { carrier: '2 GHz', bandwidth: '5 MHz', subbands: 5 },
  network: { sites: 1, siteDistance: 1000, strongestInterferers: 1, ...network },
  bs: { antennas: 8, polarisation: 'cross', ...bs },
  ms: { antennas: 2, polarisation: 'vh', carSpeed: '60 km/h', ...ms },
  nr: { usersPerSector: 3, slots: 12, warmUpSlots: 0, csiPeriod: '2 ms', csiDelay: '1 ms', ...nr },
  sampling: { drops: 1, seed: 3 },
  ...others,
});

export const DROP_CASES = {
  'enhanced Type II': drop({ nr: { csi: 'etype2' } }),
  'enhanced Type II at rank 4, on a panel of two rows': drop({
    nr: { csi: 'etype2', maxRank: 4, usersPerSector: 2, slots: 5 },
    bs: { antennas: 12, rows: 2 },
    ms: { antennas: 4 },
  }),
  'enhanced Type II on two ports': drop({ nr: { slots: 8 }, bs: { antennas: 2 } }),
  'enhanced Type II on a row of one polarisation': drop({
    nr: { slots: 6 },
    bs: { antennas: 10, polarisation: 'vertical', spacing: 0.5 },
  }),
  'enhanced Type II on three rows of one polarisation': drop({
    nr: { slots: 6, combination: 2 },
    bs: { antennas: 6, rows: 3, polarisation: 'vertical', spacing: 0.5 },
  }),
  'Type I on an odd number of ports': drop({
    nr: { csi: 'type1', slots: 6 },
    bs: { antennas: 5, polarisation: 'vertical', spacing: 0.5 },
  }),
  'Type I with zero-forcing and noisy estimates': drop({ nr: { csi: 'type1', precoder: 'zf', estimation: 'noisy' } }),
  'Type I for one user at a time': drop({
    nr: { csi: 'type1', precoder: 'single-user', slots: 8 },
    bs: { antennas: 4 },
    ms: { antennas: 4 },
  }),
  'ideal reports, round robin, and 18 sub-bands': drop({
    nr: { csi: 'ideal', scheduler: 'round-robin', csiDelay: '0 ms', holdTurns: 0 },
    radio: { carrier: '2 GHz', bandwidth: '5 MHz', subbands: 18 },
    bs: { antennas: 3, polarisation: 'vertical' },
  }),
  'sounding in TDD': drop({
    nr: { csi: 'srs', duplex: 'DDSU', scheduler: 'max-rate', slots: 20 },
    bs: { antennas: 4 },
  }),
  'sounding, with groups of points and a user who falls back on the codebook': drop({
    nr: { csi: 'srs', duplex: 'DSU', channelPrbs: 2, precoderPrbs: 5, mobilePower: '0 dBm', slots: 12 },
    radio: { carrier: '2 GHz', bandwidth: '5 MHz', subbands: 2 },
    bs: { antennas: 6 },
  }),
  'more layers than one symbol of DM-RS has ports': drop({
    nr: { csi: 'ideal', usersPerSector: 6, channelPrbs: 5, slots: 8, covarianceSamples: 3 },
    bs: { antennas: 16, power: '60 dBm' },
    ms: { antennas: 4 },
  }),
  'Type I at rank 4 on 16 ports': drop({
    nr: { csi: 'type1', maxRank: 4, precoder: 'single-user', usersPerSector: 1, channelPrbs: 5, slots: 5 },
    network: { interference: false, strongestInterferers: undefined },
    bs: { antennas: 16, power: '70 dBm' },
    ms: { antennas: 4 },
  }),
  'the uplink on four ports, with files and points of two PRBs': drop({
    nr: {
      direction: 'uplink',
      mobilePorts: 4,
      maxRank: 4,
      channelPrbs: 2,
      traffic: 'ftp3',
      fileSize: '2 kB',
      requestPeriod: '2 ms',
      slots: 20,
    },
    radio: { carrier: '2 GHz', bandwidth: '5 MHz', subbands: 3 },
    ms: { antennas: 4 },
  }),
  "the open loop at Shannon's rate": drop({ nr: { csi: 'none', rate: 'shannon', slots: 4 }, bs: { antennas: 4 } }),
  'analogue beams': drop({
    nr: { csi: 'type1' },
    network: { strongestInterferers: 2 },
    bs: {
      antennas: 2,
      subarrayRows: 2,
      subarrayColumns: 2,
      beams: [
        [-30, 5],
        [30, 10],
      ],
    },
  }),
  'small files': drop({
    // The two sides give a square matrix's eigenvectors other phases, so the same noise would move their SINRs differently.
    nr: { csi: 'ideal', estimation: 'ideal', traffic: 'ftp3', fileSize: '1 kB', offeredLoad: '3 Mb/s', slots: 20 },
    bs: { antennas: 2 },
  }),
  'the uplink': drop({ nr: { direction: 'uplink', precoder: 'rzf', estimation: 'ideal' } }),
  'the uplink at its power limit, with noisy estimates and round robin': drop({
    nr: { direction: 'uplink', precoder: 'rzf', scheduler: 'round-robin', mobilePower: '-10 dBm' },
    bs: { antennas: 4 },
  }),
  'the uplink on more ports than its covariance has samples': drop({
    nr: { direction: 'uplink', precoder: 'rzf', covarianceSamples: 5, slots: 8 },
    network: { strongestInterferers: 2 },
  }),
  'the uplink of a hall in TDD, for one user at a time': {
    environment: '38.901-inh',
    radio: { bandwidth: '10 MHz', subbands: 4 },
    network: { hallLength: 40, hallWidth: 20 },
    nr: {
      direction: 'uplink',
      duplex: 'DSUU',
      subcarrierSpacing: '30 kHz',
      precoder: 'single-user',
      usersPerSector: 2,
      slots: 24,
      warmUpSlots: 0,
      csiPeriod: '1 ms',
      csiDelay: '1 ms',
    },
    sampling: { drops: 1 },
  },
};

const PAIRS = {
  environment: '38.901-uma',
  radio: { bandwidth: '5 MHz', subbands: 3 },
  network: { sites: 1, sectors: 6, siteDistance: 300, strongestInterferers: 1 },
  bs: { antennas: 4, polarisation: 'cross' },
  ms: { antennas: 2, polarisation: 'vh' },
  nr: { usersPerSector: 2, slots: 14, warmUpSlots: 0, channelPrbs: 5, cooperation: { mode: 'joint', cluster: 2 } },
};

/** Three clusters of two sectors. */
export const CLUSTER_CASES = Object.fromEntries(
  Object.entries({
    'joint transmission and a phase error': { 'nr.cooperation.phaseError': 20 },
    'joint zero-forcing from sounding': { 'nr.csi': 'srs', 'nr.duplex': 'DDSU', 'nr.precoder': 'zf', 'nr.slots': 20 },
    'coordinated beams': { 'nr.cooperation.mode': 'beams', 'nr.csi': 'ideal' },
    'coordinated beams from a codebook, with a weak interferer': {
      'nr.cooperation.mode': 'beams',
      'nr.leastInterferer': '20 %',
    },
    'joint reception': { 'nr.direction': 'uplink' },
  }).map(([name, keys]) => [name, changed(PAIRS, keys)]),
);
