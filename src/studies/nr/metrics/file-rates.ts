// The user-perceived throughput of files: a file's bits over the time from its arrival to its last bit (TR 36.814, A.2.1.3).
import type { Sample } from '../../../math/blocks.js';
import type { SystemEstimate } from '../../../math/estimate.js';
import type { SystemSetup } from '../system-setup.js';
import { trafficNamed } from '../traffic/registry.js';
import type { DropSet } from './drop-set.js';
import type { Counts, Meter } from './meter.js';

/** The first three are of the files that arrived in the counted time, and the last two of those that were finished in it. */
type RateCounter = 'userRatedFiles' | 'userRateSums' | 'userFileRates';
export type FileCounter = RateCounter | 'userFinishedFiles' | 'userDelaySums';

/** Where each file is a user, the distribution of rates is that of each place's last files, so that memory stays bounded. */
const KEPT_FILE_RATES = 16;

const isEachFileAUser = ({ traffic }: SystemSetup): boolean =>
  traffic !== undefined && trafficNamed(traffic.model).packets!.isEachAUser;

function rateFile(rates: Counts<RateCounter>, user: number, bitsPerSecond: number): void {
  const file = rates.userRatedFiles[user]++;
  rates.userRateSums[user] += bitsPerSecond;
  if (rates.userFileRates.length > 0)
    rates.userFileRates[user * KEPT_FILE_RATES + (file % KEPT_FILE_RATES)] = bitsPerSecond;
}

/** In Mb/s: the mean rate of each user's files, or each file's own. There are none where no file was finished. */
export function userFileRates(set: DropSet<FileCounter>): Sample[] {
  if (!set.drops.some((drop) => drop.userFinishedFiles.some(Boolean))) return [];
  const isEachAUser = isEachFileAUser(set.system);
  return set.drops.flatMap((drop, number) =>
    Array.from(drop.userSectors).flatMap((sector, user) => {
      const files = drop.userRatedFiles[user];
      const block = set.blockOf(number, sector);
      if (!isEachAUser) return files > 0 ? [{ value: drop.userRateSums[user] / files / 1e6, weight: 1, block }] : [];
      const kept = drop.userFileRates.subarray(user * KEPT_FILE_RATES).subarray(0, Math.min(files, KEPT_FILE_RATES));
      return Array.from(kept, (rate) => ({ value: rate / 1e6, weight: files / kept.length, block }));
    }),
  );
}

export function meanFileMbps(set: DropSet<FileCounter>): SystemEstimate | undefined {
  const isEachAUser = isEachFileAUser(set.system);
  const filesInOne = (files: number): number => (isEachAUser ? 1 : files || 1);
  return set.ratio(
    set.overUsers((drop, user) => drop.userRateSums[user] / 1e6 / filesInOne(drop.userRatedFiles[user])),
    set.overUsers((drop, user) => drop.userRatedFiles[user] / filesInOne(drop.userRatedFiles[user])),
  );
}

export const fileRates: Meter<FileCounter> = {
  counters: {
    ...{ userRatedFiles: 'user', userRateSums: 'user', userFinishedFiles: 'user', userDelaySums: 'user' },
    userFileRates: (system) => (isEachFileAUser(system) ? system.userCount * KEPT_FILE_RATES : 0),
  },
  listen: (counts, { system, queues }, countedFrom) => ({
    packetFinished(user, { arrivalSlot, bits }, slot) {
      const seconds = (slot + 1 - arrivalSlot) * system.slotSeconds;
      counts.userFinishedFiles[user]++;
      counts.userDelaySums[user] += seconds;
      if (arrivalSlot >= countedFrom()) rateFile(counts, user, bits / seconds);
    },
    packetLost(user, { arrivalSlot, deadlineSlot }, deliveredBits) {
      if (arrivalSlot >= countedFrom())
        rateFile(counts, user, deliveredBits / ((deadlineSlot - arrivalSlot) * system.slotSeconds));
    },

    // An unfinished file counts with its delivered bits over its age (TR 36.889, annex A).
    recorded(endSlot) {
      const rates = {
        userRatedFiles: counts.userRatedFiles.slice(),
        userRateSums: counts.userRateSums.slice(),
        userFileRates: counts.userFileRates.slice(),
      };
      for (let user = 0; user < system.userCount; user++) {
        for (const { arrivalSlot, deliveredBits } of queues.unfinishedPackets(user)) {
          // A file that has not yet had a slot says nothing.
          if (arrivalSlot >= countedFrom() && arrivalSlot + system.formats.length <= endSlot)
            rateFile(rates, user, deliveredBits / ((endSlot - arrivalSlot) * system.slotSeconds));
        }
      }
      return rates;
    },
  }),
  metrics: [
    {
      ...{ field: 'traffic.fileDelaySeconds', name: 'file_delay_seconds', label: 'File delay', unit: 's' },
      ...{ frameLabel: 'Frame delay', group: 'traffic', place: 4, needsSteadyState: true },
      estimate: (set) =>
        set.ratio(
          set.overUsers((drop, user) => drop.userDelaySums[user]),
          set.overUsers((drop, user) => drop.userFinishedFiles[user]),
        ),
    },
  ],
};
