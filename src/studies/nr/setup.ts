// From a system-level scenario to the plain numbers that its engines read.
import { max } from 'd3-array';
import { fromDecibels, toDecibels } from '../../math/portable-math.js';
import type { PolygonArea } from '../../radio/geometry/polygon-area.js';
import { slantsOf } from '../../radio/model/antenna.js';
import { antennaOf, streamOf } from '../../radio/model/sectors.js';
import type { Network, Setup } from '../../radio/model/setup.js';
import { landOfRun } from '../../scenario/land.js';
import { groundOf, toGround, type Ground } from '../../scenario/network.js';
import { toParsed, type ParsedScenario } from '../../scenario/parsed.js';
import type { ResolvedSystemScenario } from '../../scenario/schema.js';
import { THERMAL_NOISE_DBM_PER_HZ } from '../../scenario/sections/radio.js';
import { linksOf } from '../../scenario/setup.js';
import { LIGHT_METRES_PER_SECOND } from '../../scenario/units.js';
import { dopplerShareOf, withGivenFields } from './channel/tr38901.js';
import { clustersOf, type Cooperation } from './cooperation/clusters.js';
import { powerModel } from './energy/power-model.js';
import type { EnergySettings } from './energy/sleep.js';
import { slotFormats, uplinkSlotShares } from './frame.js';
import { downlinkGrid, uplinkGrid } from './grid.js';
import { WALKING_METRES_PER_SECOND } from './keys/lengths.js';
import { demandOf, knowsEachGroup, prbsOf, referenceSetOf, slotSecondsOf } from './keys/rules.js';
import { downlinkOverhead, pucchPrbs, uplinkOverhead } from './mac/overhead.js';
import { SUBCARRIERS_PER_PRB } from './mac/transport-block.js';
import type { Coding } from './mac/transport.js';
import { membersOf, type SystemSetup, type Traffic } from './system-setup.js';
import { trafficNamed } from './traffic/registry.js';

/** Each analogue beam becomes a sector of its own, with the same random numbers, so that it sees the same rays. */
function withBeams(setup: Pick<Setup, 'network' | 'bs'>, beams: number[][]): Network {
  const sites = setup.network.sites.map((site) => ({
    ...site,
    sectors: site.sectors.flatMap((sector, place) =>
      beams.map(([azimuthDeg, downtiltDeg]) => ({
        ...sector,
        stream: streamOf(sector, place),
        antenna: { ...sector.antenna, subarray: { ...antennaOf(setup, sector).subarray!, azimuthDeg, downtiltDeg } },
      })),
    ),
  }));
  return { ...setup.network, sites };
}

function radioSetup(scenario: ParsedScenario, ground: Ground, bandwidthHz: number): Setup {
  const { network, radio, bs, nr } = scenario;
  const links = linksOf(scenario, ground);
  // In the uplink only the positions of the ports that send matter.
  const positions = nr.mobilePorts && Math.ceil(nr.mobilePorts / slantsOf(links.ms).length);
  const strongest = typeof network.strongestInterferers === 'number' ? network.strongestInterferers : undefined;
  return {
    ...links,
    ...landOfRun(scenario, ground),
    network: bs.beams ? withBeams(links, bs.beams) : links.network,
    propagation: scenario.pathsFile ? links.propagation : withGivenFields(links.propagation),
    ms: { ...links.ms, positions: links.ms.positions.slice(0, positions) },
    radio: { bandwidthHz, subbands: radio.subbands, noiseDbm: radio.noiseDbmPerHz + toDecibels(bandwidthHz) },
    modes: [],
    interferers: { load: 1, bandShare: 1, strongest },
  };
}

const codingOf = ({ nr }: ParsedScenario): Coding => ({
  mcsTable: nr.mcsTable!,
  targetBler: nr.targetBler!,
  ollaStepDb: nr.ollaStepDb!,
  harq: { processes: nr.harqProcesses!, attempts: nr.harqAttempts!, roundTripSlots: nr.harqRoundTrip! },
});

function cooperationOf({ nr: { cooperation } }: ParsedScenario, network: Network): Cooperation | undefined {
  if (!cooperation || cooperation.mode === 'none') return undefined;
  const clusters = clustersOf(network, cooperation.cluster);
  const members = max(clusters, ({ length }) => length)!;
  return members > 1
    ? {
        mode: cooperation.mode,
        clusters,
        members,
        phaseErrorDeg: cooperation.mode === 'joint' ? cooperation.phaseErrorDeg : 0,
      }
    : undefined;
}

function trafficOf({ nr }: ParsedScenario, sectors: number, slotSeconds: number): Traffic {
  const { sectorBitsPerSecond, packetBits } = demandOf(nr);
  const { xr } = nr;
  const fileBits = xr ? packetBits : Math.round(packetBits);
  const frames = xr && {
    budgetSlots: xr.budgetSeconds! / slotSeconds,
    jitterSlots: (xr.jitterSeconds ?? 0) / slotSeconds,
    sizeDeviation: (xr.sizeDeviationPercent ?? 0) / 100,
  };
  return {
    model: nr.traffic,
    filesPerSecond: (sectors * sectorBitsPerSecond) / fileBits,
    fileBits,
    ...(frames && { frames }),
  };
}

function energyOf({ nr, radio }: ParsedScenario, slotSeconds: number): EnergySettings {
  const {
    category,
    sleep,
    waitSeconds = 0,
    ssbPeriodSeconds,
    activeShare,
    lightLoadEfficiency,
    fullPowerDbm,
  } = nr.energy!;
  return {
    model: powerModel(category!, referenceSetOf({ radio, nr })),
    ...{ sleep: sleep!, activeShare: activeShare!, lightLoadEfficiency: lightLoadEfficiency! },
    waitSlots: waitSeconds / slotSeconds,
    ssbPeriodSlots: Math.round(ssbPeriodSeconds! / slotSeconds),
    ...(fullPowerDbm !== undefined && { fullPowerWatts: fromDecibels(fullPowerDbm - 30) }),
  };
}

/** The uplink's receiver averages its estimates over this many PRBs, and so does the sector with its sounding. */
const UPLINK_BUNDLE_PRBS = 4;

/** Enhanced Type II's combination, where a user whose sounding is too weak falls back on it. */
const FALLBACK_COMBINATION = 6;

/** How a direction cuts up its band, what its control and reference signals take, and the PRBs of one channel estimate. */
function resourcesOf(
  { nr, bs, radio }: ParsedScenario,
  prbs: number,
  slotSeconds: number,
  periodSlots: number,
  members: number,
) {
  if (nr.direction === 'uplink') {
    const controlPrbs = nr.overhead === 'usual' ? pucchPrbs(prbs) : 0;
    return {
      grid: uplinkGrid(prbs, radio.subbands, nr.channelPrbs, UPLINK_BUNDLE_PRBS, controlPrbs),
      overhead: uplinkOverhead(periodSlots, uplinkSlotShares(nr.duplex)),
      bundlePrbs: UPLINK_BUNDLE_PRBS,
    };
  }
  return {
    grid: downlinkGrid(prbs, radio.subbands, nr.channelPrbs, knowsEachGroup({ nr }) ? nr.precoderPrbs! : prbs),
    overhead: downlinkOverhead({
      prbs,
      ports: members * bs.antennas,
      periodSlots,
      slotSeconds,
      ssbSeconds: nr.energy?.ssbPeriodSeconds,
    }),
    bundlePrbs: Math.min(nr.precoderPrbs!, prbs / radio.subbands),
  };
}

function systemSetupOf(scenario: ParsedScenario, ground = groundOf(scenario)): SystemSetup {
  const { nr, ms, bs, radio } = scenario;
  const [prbs, slotSeconds, prbHertz] = [
    prbsOf(scenario)!,
    slotSecondsOf(scenario),
    SUBCARRIERS_PER_PRB * nr.subcarrierSpacingHz,
  ];
  // A change moves neither the users nor their demand, so both are counted on the network as it is listed.
  const listedSectors = ground.listed.flatMap(({ sectors }) => sectors).length;
  const setup = radioSetup(scenario, ground, nr.rate === 'shannon' ? radio.bandwidthHz : prbs * prbHertz);
  const turnsAt = (metresPerSecond: number): number =>
    ((ms.speedMetresPerSecond ?? metresPerSecond) * radio.carrierHz * slotSeconds) / LIGHT_METRES_PER_SECOND;
  const slotsIn = (seconds: number): number => Math.round(seconds / slotSeconds);
  const cooperation = cooperationOf(scenario, setup.network);
  const members = membersOf({ cooperation });
  const periodSlots = slotsIn(nr.csiPeriodSeconds);
  const { grid, overhead, bundlePrbs } = resourcesOf(scenario, prbs, slotSeconds, periodSlots, members);
  const { mobilePowerDbm = 0, p0Dbm = 0, alpha = 0, sectorNoiseFigureDb = 0, mobilePorts = ms.antennas } = nr;
  return {
    setup,
    beamsPerSector: bs.beams?.length ?? 1,
    direction: nr.direction,
    userCount: nr.usersPerSector * listedSectors,
    turnsPerSlot: { inCar: turnsAt(ms.carSpeedMetresPerSecond ?? 0), other: turnsAt(WALKING_METRES_PER_SECOND) },
    holdTurns: nr.holdTurns,
    leastInterfererShare: (nr.leastInterfererPercent ?? 0) / 100,
    nearbySites: nr.nearbySites ?? setup.network.sites.length,
    controlDrops: nr.controlDrops ?? 0,
    slotSeconds,
    prbHertz,
    formats: slotFormats(nr.duplex, nr.direction, nr.overhead === 'usual' ? overhead : undefined),
    grid,
    warmUpSlots: nr.warmUpSlots,
    slots: nr.slots,
    feedback: {
      kind: nr.csi ?? 'srs',
      periodSlots,
      delaySlots: slotsIn(nr.csiDelaySeconds),
      hops: Math.min(nr.soundingHops ?? 1, radio.subbands),
      error: fromDecibels(-nr.estimatorGainDb),
      maxRank: nr.maxRank,
      combination: nr.combination ?? FALLBACK_COMBINATION,
    },
    ...(nr.estimation === 'noisy' && {
      estimation: {
        covarianceSamples: nr.covarianceSamples,
        mostDmrsPositions: nr.dmrsPositions,
        bundlePrbs,
        delayWindow: nr.delayWindowPercent / 100,
      },
    }),
    dopplerShare: scenario.pathsFile?.dopplerShare ?? dopplerShareOf(setup.propagation),
    evm: nr.evmPercent / 100,
    leastDmrsSymbols: nr.dmrsSymbols,
    precoder: nr.precoder,
    scheduler: nr.scheduler,
    fairnessSlots: nr.fairnessWindow,
    maxLayers: members * Math.min(nr.maxLayers, bs.antennas),
    ...(cooperation && { cooperation }),
    ...(nr.rate === 'mcs' && { coding: codingOf(scenario) }),
    powerControl: {
      ...{ maxPowerDbm: mobilePowerDbm, p0Dbm, alpha, ports: mobilePorts, hasMpr: nr.mpr === 'usual' },
      noiseDbm: THERMAL_NOISE_DBM_PER_HZ + sectorNoiseFigureDb + toDecibels(setup.radio.bandwidthHz),
    },
    ...(trafficNamed(nr.traffic).packets && { traffic: trafficOf(scenario, listedSectors, slotSeconds) }),
    ...(nr.energy && { energy: energyOf(scenario, slotSeconds) }),
    ...(nr.requestPeriodSeconds !== undefined && {
      schedulingRequests: { periodSlots: slotsIn(nr.requestPeriodSeconds), grantDelaySlots: nr.grantDelay! },
    }),
  };
}

export const toSystemSetup = (resolved: ResolvedSystemScenario): SystemSetup => systemSetupOf(toParsed(resolved));

/** A scenario in each of the forms that a run reads. */
export interface SystemPoint {
  scenario: ResolvedSystemScenario;
  parsed: ParsedScenario;
  ground: Ground;
  system: SystemSetup;
}

export function parseSystem(scenario: ResolvedSystemScenario): SystemPoint {
  const parsed = toParsed(scenario);
  const ground = groundOf(parsed);
  return { scenario, parsed, ground, system: systemSetupOf(parsed, ground) };
}

/** Where a drop's users are. */
export const toDropArea = (scenario: ResolvedSystemScenario): PolygonArea => toGround(scenario).area as PolygonArea;
