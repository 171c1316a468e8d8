import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';

/** The README and every page of the manual, as paths from `root`. */
export const pagesIn = (root: string): string[] => [
  'README.md',
  ...readdirSync(join(root, 'docs'), { recursive: true, encoding: 'utf8' })
    .filter((name) => name.endsWith('.md'))
    .map((name) => `docs/${name}`),
];

const proseOf = (path: string): string => readFileSync(path, 'utf8').replace(/^( *)```.*?^\1```$/gms, '');

/** As GitHub makes them from headings: a repeated one gets -1, -2 and so on. */
function anchorsOf(path: string): string[] {
  const slugs = [...proseOf(path).matchAll(/^#+ (.*)/gm)].map(([, heading]) =>
    heading
      .toLowerCase()
      .replace(/[^\p{L}\p{N}_ -]/gu, '')
      .replaceAll(' ', '-'),
  );
  return slugs.map((slug, index) => {
    const earlier = slugs.slice(0, index).filter((other) => other === slug).length;
    return earlier > 0 ? `${slug}-${earlier}` : slug;
  });
}

/** The relative links and images of a page whose file or heading is not there. */
export function brokenLinks(page: string): string[] {
  const targets = [...proseOf(page).matchAll(/(?:\]\(|^\[[^\]]+\]: +|(?:src|href)=")([^)"\s]+)/gm)];
  return targets
    .map(([, target]) => target)
    .filter((target) => {
      if (/^\w+:/.test(target)) return false;
      const [file, anchor] = decodeURI(target).split('#');
      const path = file ? join(dirname(page), file) : page;
      return !existsSync(path) || (anchor !== undefined && !anchorsOf(path).includes(anchor));
    });
}
