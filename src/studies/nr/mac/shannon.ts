// Shannon's bound in place of transport blocks: a layer carries log₂(1 + SINR), with no errors and no feedback.
import { ln } from '../../../math/portable-math.js';
import type { Mac, RateListener, SendQueue } from './mac.js';

/** @param band A slot's resource elements on the whole carrier, and the uses of the channel, W · T, that they stand for. */
export function shannonMac(
  band: { elements: number; channelUses: number },
  queue: SendQueue,
  rates: RateListener,
): Mac {
  return {
    prepare: (user) => queue.queuedBits(user) > 0,
    retransmissionOf: () => undefined,
    waitingBits: () => 0,
    sinrFactor: () => 1,
    send: () => undefined,
    receive(user, { count, sinrs, elements, rbgs }) {
      let capacityBits = 0;
      for (let index = 0; index < count; index++) capacityBits += elements[index] * ln(1 + sinrs[index]);
      capacityBits *= band.channelUses / (band.elements * Math.LN2);
      const firstBit = queue.nextBit(user);
      // Whole bits keep the sums of a finite queue exact.
      const bits = queue.take(user, Number.isFinite(queue.queuedBits(user)) ? Math.round(capacityBits) : capacityBits);
      rates.granted(user, capacityBits, bits, rbgs);
      return { bits, firstBit };
    },
  };
}
