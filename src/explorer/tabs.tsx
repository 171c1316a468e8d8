import type { ComponentChildren } from 'preact';
import { useId } from 'preact/hooks';

interface Props<Name extends string> {
  label: string;
  names: Record<Name, string>;
  chosen: Name;
  choose(name: NoInfer<Name>): void;
  onHover?(name: NoInfer<Name>): void;
  children: ComponentChildren;
}

/** Tabs with the keys of the ARIA pattern: arrows, Home and End. */
export function Tabs<Name extends string>({ label, names, chosen, choose, onHover, children }: Props<Name>) {
  const id = useId();
  const all = Object.keys(names) as Name[];
  function step(event: KeyboardEvent): void {
    const at = all.indexOf(chosen);
    const next = { ArrowLeft: at - 1, ArrowRight: (at + 1) % all.length, Home: 0, End: -1 }[event.key];
    if (next === undefined) return;
    event.preventDefault();
    choose(all.at(next)!);
    document.getElementById(id + all.at(next))?.focus();
  }
  return (
    <>
      <div role="tablist" aria-label={label} onKeyDown={step}>
        {all.map((name) => (
          <button
            role="tab"
            id={id + name}
            aria-selected={name === chosen}
            tabIndex={name === chosen ? 0 : -1}
            onClick={() => choose(name)}
            onPointerEnter={() => onHover?.(name)}
          >
            {names[name]}
          </button>
        ))}
      </div>
      <div role="tabpanel" aria-labelledby={id + chosen}>
        {children}
      </div>
    </>
  );
}
