// The keys of `nr` for the errors of real receivers and transmitters.
import type { Rule } from '../../../scenario/context.js';
import { choice, count, quantity } from '../../../scenario/fields.js';
import { LIMITS } from '../../../scenario/limits.js';
import { isUplink } from './rules.js';

const withIdealEstimates: Rule = ({ nr }) => nr.estimation === 'ideal' && 'nr.estimation is ideal';

export const receptionKeys = {
  estimation: choice(['ideal', 'noisy'], {
    label: 'Channel estimation',
    description: "Whether a receiver knows its layers' channels and its interference, or estimates them from pilots.",
    default: 'noisy',
  }),
  covarianceSamples: count(LIMITS.covarianceSamples, {
    label: 'Covariance samples',
    description: 'The resource elements from which a receiver estimates the covariance of its interference.',
    default: 48,
    unused: withIdealEstimates,
  }),
  estimatorGain: quantity('ratio', LIMITS.estimatorGainDb, {
    label: 'Estimator gain',
    description: 'By how much an estimate from CSI-RS or from sounding is cleaner than the SINR that it was made at.',
    default: '9 dB',
    unused: (s, key) =>
      s.nr.csi !== 'srs' && (withIdealEstimates(s, key) || (s.nr.csi === 'ideal' && 'nr.csi is ideal')),
  }),
  delayWindow: quantity('share', LIMITS.delayWindowPercent, {
    label: 'Delay window',
    description:
      "The share of the cyclic prefix in which a receiver must allow for paths. The wider it is, the noisier the receiver's estimates.",
    default: '100 %',
    follows: (s) => (isUplink(s) ? '0 %' : undefined),
    unused: withIdealEstimates,
  }),
  dmrsSymbols: choice([1, 2], {
    label: 'DM-RS symbols',
    description: 'The fewest in a slot. Up to 6 layers, two are one at each end of the slot.',
    default: 1,
    follows: (s) => (isUplink(s) ? 2 : undefined),
    unused: ({ nr }) =>
      nr.estimation === 'ideal' && nr.overhead !== 'usual' && 'the DM-RS takes no room, and nr.estimation is ideal',
  }),
  dmrsPositions: count(LIMITS.dmrsPositions, {
    label: 'DM-RS positions',
    description: 'The most in a slot. A block gets more than one where its channel changes fast enough to repay them.',
    default: 4,
    unused: withIdealEstimates,
  }),
  evm: quantity('share', LIMITS.evmPercent, {
    label: 'EVM',
    description: "The transmitter's error vector magnitude, which caps every layer's SINR.",
    default: '3 %',
    follows: ({ nr }) => (nr.estimation === 'ideal' ? '0 %' : undefined),
  }),
};
