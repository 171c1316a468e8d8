// Questions to a Web Worker or to a thread of Node's, which answers them in their order.
import { MimocellError } from '../errors.js';
import { asInputError, toFailure, type Failure } from './executors/failure.js';

type Reply<Answer> = { answer: Answer } | { failure: Failure };

/** As much of a Web Worker as a connection uses. */
export interface Askable {
  onmessage: ((event: MessageEvent) => void) | null;
  onerror: ((event: ErrorEvent) => void) | null;
  postMessage(message: unknown): void;
  terminate(): unknown;
}

/** The asking side. The worker is started by the first question, and again after it was stopped. */
export class WorkerConnection<Question, Answer> {
  private worker?: Askable;
  private waiting: { resolve(answer: Answer): void; reject(error: Error): void }[] = [];

  constructor(private readonly create: () => Askable) {}

  /** How many questions have no answer yet. */
  get backlog(): number {
    return this.waiting.length;
  }

  start(): Askable {
    if (this.worker) return this.worker;
    const worker = (this.worker = this.create());
    worker.onerror = ({ message }) => void this.stop(`A worker stopped: ${message ?? 'it could not be loaded'}.`);
    worker.onmessage = ({ data }: MessageEvent<Reply<Answer>>) => {
      const { resolve, reject } = this.waiting.shift()!;
      if ('answer' in data) resolve(data.answer);
      else reject(asInputError(data.failure) ?? new MimocellError(data.failure.message));
    };
    return worker;
  }

  ask(question: Question): Promise<Answer> {
    this.start().postMessage(question);
    return new Promise((resolve, reject) => this.waiting.push({ resolve, reject }));
  }

  async stop(reason = 'The worker was stopped.'): Promise<void> {
    const { worker } = this;
    this.worker = undefined;
    if (worker) worker.onmessage = worker.onerror = null;
    for (const { reject } of this.waiting.splice(0)) reject(new MimocellError(reason));
    await worker?.terminate();
  }
}

type Port = Pick<EventTarget, 'addEventListener'> & { postMessage(message: unknown, transfer: ArrayBuffer[]): void };

/**
 * The worker's side.
 * @param port In Node, the thread's `parentPort`.
 * @param buffersOf Those of an answer's buffers that are moved, and not copied.
 */
export function answerWith<Question, Answer>(
  answer: (question: Question) => Answer | Promise<Answer>,
  port: Port = self as Port,
  buffersOf: (answer: Answer) => ArrayBuffer[] = () => [],
): void {
  let last = Promise.resolve();
  port.addEventListener('message', (event) => {
    const question = (event as MessageEvent<Question>).data;
    last = last
      .then(() => answer(question))
      .then((own) => port.postMessage({ answer: own }, buffersOf(own)))
      .catch((error: Error) => port.postMessage({ failure: toFailure(error) }, []));
  });
}
