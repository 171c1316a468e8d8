// The files that the page holds, and the two ways to give it more.
import { useLayoutEffect, useRef } from 'preact/hooks';
import { withKey } from '../../scenario/keys.js';
import { withoutDisplaced } from '../state/edits.js';
import {
  FIELD_ROLES,
  fileAmong,
  filesAtHand,
  isRaster,
  isUnder,
  pathTo,
  readFiles,
  ROLE_KEYS,
  withNewest,
} from '../state/opened-files.js';
import type { Page } from '../state/use-page.js';
import type { Dropped } from './data-files.js';

async function filesUnder(entry: FileSystemEntry): Promise<Dropped[]> {
  if (entry.isFile) {
    const file = await new Promise<File>((resolve, reject) => (entry as FileSystemFileEntry).file(resolve, reject));
    return entry.name.startsWith('.') ? [] : [{ name: entry.fullPath.slice(1), file }];
  }
  const [reader, found] = [(entry as FileSystemDirectoryEntry).createReader(), [] as Dropped[]];
  for (;;) {
    const some = await new Promise<FileSystemEntry[]>((resolve, reject) => reader.readEntries(resolve, reject));
    if (some.length === 0) return found;
    for (const own of some) found.push(...(await filesUnder(own)));
  }
}

/** A drop's items can be read only during its event. */
const droppedIn = ({ items }: DataTransfer): (Promise<Dropped[]> | Dropped[])[] =>
  [...items].map((item) => {
    const [entry, file] = [item.webkitGetAsEntry(), item.getAsFile()];
    return entry?.isDirectory ? filesUnder(entry) : file ? [{ name: file.name, file }] : [];
  });

export function FileOpener({ page }: { page: Page }) {
  const picker = useRef<HTMLInputElement>(null);
  async function open(parts: ReturnType<typeof droppedIn>): Promise<void> {
    try {
      const [{ openFiles }, dropped] = await Promise.all([import('./open-files.js'), Promise.all(parts)]);
      const { state, note } = await openFiles(page.steps.present.state, dropped.flat(), page.reading.files);
      page.update(state, { note });
    } catch (error) {
      page.tell((error as Error).message);
    }
  }
  useLayoutEffect(() => {
    const hasFiles = ({ dataTransfer }: DragEvent) => dataTransfer?.types.includes('Files');
    document.ondragover = (event) => void (hasFiles(event) && event.preventDefault());
    document.ondrop = (event) => {
      if (!hasFiles(event)) return;
      event.preventDefault();
      void open(droppedIn(event.dataTransfer!));
    };
  });
  return (
    <>
      <button
        onClick={() => picker.current?.click()}
        title="A scenario, a list of sites or homes, antenna patterns, a boundary, a drive test, or rasters. You can also drop files or a folder on the page."
      >
        Open a file…
      </button>
      <input
        ref={picker}
        type="file"
        hidden
        multiple
        onChange={({ currentTarget }) => {
          void open([[...currentTarget.files!].map((file) => ({ name: file.name, file }))]);
          currentTarget.value = '';
        }}
      />
    </>
  );
}

export function FileShelf({ page }: { page: Page }) {
  const { state, reading } = page;
  const used = Object.entries(reading.mappable?.files ?? {});
  const atHand = filesAtHand(state);
  const paths = [
    ...Object.keys({ ...reading.mappable?.files, ...(state.view === 'curve' && page.curve.files) }),
    ...FIELD_ROLES.flatMap((role) => state.map[role] ?? []),
  ];
  const found = paths.map((path) => fileAmong(Object.keys(state.opened), path));
  // A folder of patterns is in use under its own name.
  const hasFolder = paths.some((path, at) => !found[at] && !Object.hasOwn(state.embedded, path));
  const isUsed = (name: string, kind: string) =>
    kind === 'part' ||
    found.includes(name) ||
    (Object.hasOwn(state.embedded, name) && paths.includes(name)) ||
    (hasFolder && kind === 'pattern') ||
    paths.some((path) => isRaster(kind) && isUnder(name, path));
  const spare = reading.mappable ? atHand.filter(([name, kind]) => !isUsed(name, kind)) : [];
  async function use(name: string, kind: string): Promise<void> {
    const role = await (await import('./data-files.js')).roleOfHeld(name, kind, state.opened, reading.own!);
    const opened = withNewest(state.opened, name);
    const path = pathTo(name, opened, reading.own);
    if (role === 'drive' || role === 'candidates')
      return page.update({ opened, view: 'map', map: { ...state.map, [role]: path } });
    const named = withKey(reading.own!, ROLE_KEYS[role], path);
    const files = await readFiles(named, { ...state, opened }).catch(() => undefined);
    const { scenario, note } = withoutDisplaced(reading.own!, named, files);
    page.edit(() => scenario, { note, also: { opened } });
  }
  function forget(name: string): void {
    const without = <File,>(files: Record<string, File>) =>
      Object.fromEntries(Object.entries(files).filter(([own]) => own !== name));
    page.update({ opened: without(state.opened), embedded: without(state.embedded) });
  }
  return (
    <>
      {used.map(([name, { notes = [] }]) => (
        <p class="about file">
          <b>{name}</b> is in use. {notes.join(' ')}
        </p>
      ))}
      {spare.map(([name, kind]) => (
        <p class="about file">
          <b>{name}</b> is kept, but no key names it.{' '}
          <button class="link" aria-label={`Use ${name}`} onClick={() => use(name, kind)}>
            Use
          </button>{' '}
          <button class="link" aria-label={`Forget ${name}`} onClick={() => forget(name)}>
            Forget
          </button>
        </p>
      ))}
    </>
  );
}
