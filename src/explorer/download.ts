/** Saves text or bytes as a file. */
export function download(name: string, ...parts: (string | Uint8Array)[]): void {
  const href = URL.createObjectURL(new Blob(parts as BlobPart[], { type: 'application/octet-stream' }));
  Object.assign(document.createElement('a'), { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), 10_000);
}
