import type { Point } from '../../radio/model/setup.js';
import { stripComputer, type MapJob, type Strip, type StripTask } from '../../studies/map/strip.js';
import { answerWith } from '../ask-worker.js';
import { spotExplainer, type Spot } from './spot.js';

/** A job or a subject comes only when it is another than the worker's last. */
export type Question = { job?: MapJob; task: StripTask } | { subject?: Parameters<typeof spotExplainer>; point: Point };

let computeStrip: (task: StripTask) => Strip;
let explain: (point: Point) => Spot;

answerWith((question: Question) => {
  if ('task' in question)
    return (computeStrip = question.job ? stripComputer(question.job) : computeStrip)(question.task);
  return (explain = question.subject ? spotExplainer(...question.subject) : explain)(question.point);
});
