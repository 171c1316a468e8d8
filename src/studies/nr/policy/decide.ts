// The step `decide`: a sector's turn as a user's own policy sees it.
import { range } from 'd3-array';
import { prbsOfRun } from '../grid.js';
import { silence, type SectorTurn } from '../slot.js';
import type { SystemSetup } from '../system-setup.js';
import { takeMcs } from './adapt.js';
import type { Grant, PolicyInput } from './contract.js';
import { downlinkGrants } from './downlink-grants.js';
import { checkedGrants, type GrantForm } from './grants.js';
import { uplinkGrants } from './uplink-grants.js';

const isSameGrant = (one: Grant<Float64Array>, other: Grant<Float64Array>): boolean =>
  one.user === other.user &&
  String([one.prbs, one.sectors, one.precoder.shape]) === String([other.prbs, other.sectors, other.precoder.shape]) &&
  one.precoder.data.every((part, index) => part === other.precoder.data[index]);

export const grantLimits = ({ maxLayers, grid }: SystemSetup): Pick<PolicyInput, 'maxLayers' | 'prbs'> => ({
  maxLayers,
  prbs: prbsOfRun(grid, 0, grid.rbgPrbs.length),
});

export class Decision {
  private readonly form: GrantForm;
  private hasScheduled = false;

  constructor(readonly turn: SectorTurn) {
    this.form = { downlink: downlinkGrants, uplink: uplinkGrants }[turn.drop.system.direction];
  }

  private scheduleBuiltIn(): void {
    if (!this.hasScheduled) this.turn.drop.scheduler.decide(this.turn);
    this.hasScheduled = true;
  }

  /** In the uplink it has an entry for each RBG. */
  schedule(): ReturnType<PolicyInput['schedule']> {
    this.scheduleBuiltIn();
    const { beam, drop } = this.turn;
    return range(drop.shape.rbgs).map((rbg) => {
      const users = beam === undefined ? [] : drop.layers.usersOn(beam, rbg);
      return users.map((user, layer) => ({
        user,
        mode: users.slice(0, layer).filter((other) => other === user).length,
      }));
    });
  }

  builtIn(): Grant<Float64Array>[] {
    this.scheduleBuiltIn();
    return this.form.present(this.turn);
  }

  /** Checks what a policy returned, and gives the sector those layers. Throws a `PolicyFault`. */
  take(answer: unknown): void {
    const { drop, sector, slot } = this.turn;
    const grants = checkedGrants(this.turn, this.form, answer);
    for (const { user, mcs } of grants) if (mcs !== undefined) takeMcs(drop, user, slot, mcs);
    // The built-in rule's own grants keep its layers, with their order and the SINRs that it expects.
    const builtIn = this.hasScheduled ? this.builtIn() : undefined;
    if (builtIn?.length === grants.length && builtIn.every((own, place) => isSameGrant(own, grants[place]))) return;
    silence(drop, sector);
    this.form.send(this.turn, grants);
  }
}
