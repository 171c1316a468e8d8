import { useContext, useEffect, useLayoutEffect, useRef, useState } from 'preact/hooks';
import type { Figure } from '../../output/figures/figure.js';
import { renderFigure } from '../../output/figures/render.js';
import { download } from '../download.js';
import type { Run } from '../runs/runs.js';
import { IsDark } from '../state/use-theme.js';

const LONE_PANEL_PIXELS = 560;
const UNFINISHED = 'Unfinished run';

/** As `--ink` and `--card` in style.css. */
const THEMES = { light: { ink: '#1c2430', paper: '#ffffff' }, dark: { ink: '#e4e8ee', paper: '#1a2029' } };

interface Props {
  figure: Figure;
  /** That it is of. */
  run: Pick<Run<unknown>, 'isStale' | 'isDone'>;
}

/** A figure at the width that it is given. It is drawn again whenever `figure` is another object. */
export function FigureView({ figure, run: { isStale, isDone } }: Props) {
  const frame = useRef<HTMLDivElement>(null);
  const [room, setRoom] = useState(0);
  const theme = useContext(IsDark) ? THEMES.dark : THEMES.light;
  useLayoutEffect(() => {
    const observer = new ResizeObserver(() => setRoom(frame.current?.clientWidth ?? 0));
    observer.observe(frame.current!);
    return () => observer.disconnect();
  }, []);
  useEffect(() => {
    const width = Math.max(200, Math.min(room, LONE_PANEL_PIXELS * figure.panels.length));
    if (room > 0) frame.current?.replaceChildren(renderFigure(figure, { width, theme }));
  }, [figure, room, theme]);
  function save(): void {
    const title = isDone || figure.title.includes(UNFINISHED) ? figure.title : `${UNFINISHED} — ${figure.title}`;
    download(`${figure.name}.svg`, new XMLSerializer().serializeToString(renderFigure({ ...figure, title })));
  }
  return (
    <figure class={isStale ? 'card stale' : 'card'}>
      <div ref={frame} class="frame" />
      <figcaption>
        <span class="about">{figure.caption}</span>
        <button disabled={isStale} onClick={save} aria-label={`Download SVG: ${figure.title}`}>
          SVG
        </button>
      </figcaption>
    </figure>
  );
}
