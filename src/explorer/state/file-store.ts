// The bytes of the files that were opened. They are too large for a step of the history, so they are in IndexedDB.
import * as z from 'zod';
import { fromRecord, toRecord } from './storage.js';

const KEPT_MILLISECONDS = 90 * 24 * 3600 * 1000;

/** A raster may have gigabytes, so it is kept unread. */
type Kept = Uint8Array | Blob;

const inMemory = new Map<string, Kept>();
let database: Promise<IDBDatabase> | undefined;

function openDatabase(): Promise<IDBDatabase> {
  return new Promise((resolve, reject) => {
    const request = indexedDB.open('mimocell', 1);
    request.onupgradeneeded = () => request.result.createObjectStore('files');
    request.onsuccess = () => resolve(request.result);
    request.onerror = () => reject(request.error);
  });
}

/** Undefined if the browser refuses. */
async function transact<Answer>(mode: IDBTransactionMode, ask: (files: IDBObjectStore) => IDBRequest<Answer>) {
  try {
    const transaction = (await (database ??= openDatabase())).transaction('files', mode);
    const request = ask(transaction.objectStore('files'));
    return await new Promise<Answer | undefined>((resolve) => {
      transaction.oncomplete = () => resolve(request.result);
      transaction.onabort = () => resolve(undefined);
    });
  } catch {
    return undefined;
  }
}

/** An id begins with the time. Unless `isKept`, the file lasts only until the page is left. */
export async function keepFile(bytes: Kept): Promise<{ id: string; isKept: boolean }> {
  const id = `${Date.now()}-${crypto.getRandomValues(new Uint32Array(1))[0]}`;
  inMemory.set(id, bytes);
  return { id, isKept: (await transact('readwrite', (files) => files.put(toRecord(bytes), id))) !== undefined };
}

export async function keptBlob(id: string): Promise<Blob | undefined> {
  const kept =
    inMemory.get(id) ??
    fromRecord(
      z.union([z.instanceof(Uint8Array), z.instanceof(Blob)]),
      await transact('readonly', (files) => files.get(id)),
    );
  return kept instanceof Uint8Array ? new Blob([kept as BlobPart]) : kept;
}

export async function forgetOldFiles(neededIds: string[]): Promise<void> {
  for (const id of ((await transact('readonly', (files) => files.getAllKeys())) ?? []) as string[]) {
    if (parseInt(id) < Date.now() - KEPT_MILLISECONDS && !neededIds.includes(id))
      await transact('readwrite', (files) => files.delete(id));
  }
}
