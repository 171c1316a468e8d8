// The section `nr.xr`. Its defaults are the baselines of TR 38.838.
import { tidy } from '../../../math/numbers.js';
import { anyOf, type Context, type Rule } from '../../../scenario/context.js';
import { choice, number, quantity } from '../../../scenario/fields.js';
import { LIMITS } from '../../../scenario/limits.js';
import { JITTER_DEVIATIONS } from '../traffic/xr.js';
import { hasFrames, isUplink, slotSecondsOf } from './rules.js';

const withoutXr: Rule = (s) => !hasFrames(s) && 'It needs nr.traffic: xr';

const withoutVideo = anyOf(
  withoutXr,
  ({ nr }) => nr.xr.stream === 'pose' && 'A pose is 100 bytes every 4 ms, and this is for video',
);

const VIDEO_KEYS = ['rate', 'frameRate', 'jitter', 'sizeDeviation'];
const USUAL_JITTER_MS = 2;

/** With more, one frame could overtake another. */
const mostJitterMs = ({ nr }: Context): number => Math.floor(1e6 / nr.xr.frameRate! / (2 * JITTER_DEVIATIONS)) / 1000;

export const xrKeys = {
  stream: choice(['video', 'pose'], {
    label: 'XR stream',
    description: "A packet for each frame of video, or for each of a headset's poses.",
    default: 'video',
    absent: withoutXr,
    follows: (s) => (isUplink(s) && !VIDEO_KEYS.some((name) => s.isGiven(`nr.xr.${name}`)) ? 'pose' : undefined),
  }),
  rate: quantity('bitRate', LIMITS.videoMbps, {
    label: 'Video rate',
    description: "The mean rate of each user's video.",
    default: '30 Mb/s',
    absent: withoutVideo,
    follows: (s) => (isUplink(s) ? '10 Mb/s' : undefined),
  }),
  frameRate: number(LIMITS.framesPerSecond, {
    label: 'Frame rate',
    description: 'Frames a second.',
    default: 60,
    aliases: ['fps'],
    absent: withoutVideo,
  }),
  budget: quantity('time', LIMITS.budgetSeconds, {
    label: 'Delay budget',
    description: "From a packet's arrival to its last bit. A later one is lost.",
    default: '10 ms',
    aliases: ['pdb', 'deadline'],
    absent: withoutXr,
    follows: (s) => (isUplink(s) && s.nr.xr.stream === 'video' ? '30 ms' : undefined),
    fault: (s) =>
      s.nr.xr.budgetSeconds! <= slotSecondsOf(s) &&
      `It must be longer than a slot, which lasts ${1000 * slotSecondsOf(s)} ms.`,
  }),
  jitter: quantity('time', LIMITS.jitterSeconds, {
    label: 'Jitter',
    description: "The standard deviation of a frame's arrival, which is cut off at twice this.",
    default: `${USUAL_JITTER_MS} ms`,
    absent: withoutVideo,
    follows: (s) => `${Math.min(mostJitterMs(s), USUAL_JITTER_MS)} ms`,
    fault: (s) =>
      tidy(1000 * s.nr.xr.jitterSeconds!) > mostJitterMs(s) &&
      `Frames would overtake each other. At this nr.xr.frameRate it must be at most ${mostJitterMs(s)} ms.`,
  }),
  sizeDeviation: quantity('share', LIMITS.sizeDeviationPercent, {
    label: 'Size deviation',
    description: "The standard deviation of a frame's size, over its mean. It is cut off at 50 %.",
    default: '10.5 %',
    absent: withoutVideo,
  }),
};
