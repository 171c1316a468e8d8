// What Python and the engine send each other. A frame is two little-endian 32-bit lengths, that much JSON, and that many bytes.
// python/src/mimocell/_engine.py is the other side. Both come in one wheel, so the protocol is private and has no version.
import type { Readable, Writable } from 'node:stream';

export interface Frame<Head = Record<string, unknown>> {
  head: Head;
  /** It has a buffer of its own, so that it can be viewed as doubles. */
  body: Uint8Array;
}

const LENGTHS_BYTES = 8;

export function writeFrame(stream: Writable, head: object, body: Uint8Array = new Uint8Array()): void {
  const [lengths, text] = [Buffer.alloc(LENGTHS_BYTES), Buffer.from(JSON.stringify(head))];
  lengths.writeUInt32LE(text.length, 0);
  lengths.writeUInt32LE(body.length, 4);
  stream.write(Buffer.concat([lengths, text]));
  if (body.length > 0) stream.write(body);
}

/** Ends when the stream does. */
export async function* readFrames(stream: Readable): AsyncGenerator<Frame, void> {
  const chunks: AsyncIterator<Buffer> = stream[Symbol.asyncIterator]();
  let rest: Buffer = Buffer.alloc(0);
  async function read(length: number): Promise<Uint8Array | undefined> {
    const bytes = new Uint8Array(length);
    for (let at = 0; at < length;) {
      if (rest.length === 0) {
        const { done, value } = await chunks.next();
        if (done) return undefined;
        rest = value;
      }
      const copied = rest.copy(bytes, at);
      [at, rest] = [at + copied, rest.subarray(copied)];
    }
    return bytes;
  }
  for (let lengths; (lengths = await read(LENGTHS_BYTES));) {
    const view = new DataView(lengths.buffer);
    const [text, body] = [await read(view.getUint32(0, true)), await read(view.getUint32(4, true))];
    if (!text || !body) return;
    yield { head: JSON.parse(new TextDecoder().decode(text)), body };
  }
}
