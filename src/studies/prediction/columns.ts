import { InputError } from '../../errors.js';

function columnOf(setting: string): [name: string, heading: string] {
  const [, name, heading] = /^\s*(\w+)\s*=(.+)$/s.exec(setting) ?? [];
  if (!name)
    throw new InputError(`--column is "${setting}". It must be a name, "=" and a heading, such as latitude=LAT_WGS.`);
  return [name, heading.trim()];
}

/** The option `columns`, from texts such as `rsrp=Level`. */
export const columnsOf = (settings: string[]): Record<string, string> => Object.fromEntries(settings.map(columnOf));
