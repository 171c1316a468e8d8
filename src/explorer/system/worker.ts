import { answerWith } from '../../runtime/ask-worker.js';
import { openPlayback } from './playback.js';

type Playback = Awaited<ReturnType<typeof openPlayback>>;

export type Question = { open: Parameters<typeof openPlayback> } | { advance: Parameters<Playback['advance']> };

let playback: Playback;

answerWith(async (question: Question) =>
  'open' in question ? (playback = await openPlayback(...question.open)).cast : playback.advance(...question.advance),
);
