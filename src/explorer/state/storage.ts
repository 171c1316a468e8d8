// The records that the page keeps in the browser, each with the version of its format.
import type * as z from 'zod';

const STORED_FORMAT = 1;

export const toRecord = <Value>(value: Value) => ({ format: STORED_FORMAT, value });

/** Undefined for anything but a record of this format. */
export function fromRecord<Value>(schema: z.ZodType<Value>, record: unknown): Value | undefined {
  const { format, value } = Object(record);
  return format === STORED_FORMAT ? schema.safeParse(value).data : undefined;
}

/** One record in `localStorage` or another store, which a browser may forbid or fill up. */
export function localRecord<Value>(name: string, schema: z.ZodType<Value>, store = () => localStorage) {
  const key = `mimocell.${name}`;
  function held(): unknown {
    try {
      return JSON.parse(store().getItem(key) ?? 'null');
    } catch {
      return null;
    }
  }
  return {
    read: (): Value | undefined => fromRecord(schema, held()),
    /** False if it could not be kept. The record of a later release is never overwritten. */
    write(value: Value): boolean {
      if (Object(held()).format > STORED_FORMAT) return false;
      try {
        store().setItem(key, JSON.stringify(toRecord(value)));
        return true;
      } catch {
        return false;
      }
    },
    /** Tells of what the browser's other tabs write, until the returned function is called. */
    watch(listener: () => void): () => void {
      const tell = (event: StorageEvent): void => void (event.key === key && listener());
      addEventListener('storage', tell);
      return () => removeEventListener('storage', tell);
    },
  };
}
