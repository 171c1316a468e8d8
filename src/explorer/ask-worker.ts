// Questions to a Web Worker, which answers them in their order.
import { asInputError, toFailure, type Failure } from '../runtime/executors/failure.js';

type Reply<Answer> = { answer: Answer } | { failure: Failure };

/** The page's side. The worker is started by the first question, and again after it was stopped. */
export class WorkerConnection<Question, Answer> {
  private worker?: Worker;
  private waiting: { resolve(answer: Answer): void; reject(error: Error): void }[] = [];

  constructor(private readonly create: () => Worker) {}

  /** How many questions have no answer yet. */
  get backlog(): number {
    return this.waiting.length;
  }

  start(): Worker {
    if (this.worker) return this.worker;
    const worker = (this.worker = this.create());
    worker.onerror = ({ message }) => this.stop(`A Web Worker stopped: ${message ?? 'it could not be loaded'}.`);
    worker.onmessage = ({ data }: MessageEvent<Reply<Answer>>) => {
      const { resolve, reject } = this.waiting.shift()!;
      if ('answer' in data) resolve(data.answer);
      else reject(asInputError(data.failure) ?? new Error(data.failure.message));
    };
    return worker;
  }

  ask(question: Question): Promise<Answer> {
    this.start().postMessage(question);
    return new Promise((resolve, reject) => this.waiting.push({ resolve, reject }));
  }

  stop(reason = 'The Web Worker was stopped.'): void {
    if (this.worker) this.worker.onmessage = null;
    this.worker?.terminate();
    this.worker = undefined;
    for (const { reject } of this.waiting.splice(0)) reject(new Error(reason));
  }
}

/** The worker's side. */
export function answerWith<Question, Answer>(answer: (question: Question) => Answer | Promise<Answer>): void {
  let last = Promise.resolve();
  onmessage = ({ data }: MessageEvent<Question>) => {
    last = last
      .then(() => answer(data))
      .then((own) => postMessage({ answer: own }))
      .catch((error: Error) => postMessage({ failure: toFailure(error) }));
  };
}
