import * as z from 'zod';
import { goalSchema } from '../studies/keys.js';
import { fields } from './fields.js';
import { rangeSchema } from './range.js';
import { scenarioSchema } from './schema.js';

/** A JSON Schema of scenario files, for editors. It knows each key's type, but not units or rules between keys. */
export function scenarioJsonSchema(): object {
  const axis = z.union([z.array(z.unknown()), rangeSchema, z.string(), z.record(z.string(), z.looseObject({}))]);
  const file = scenarioSchema.extend({
    $schema: z.string().optional(),
    files: z.record(z.string(), z.looseObject({})).optional().describe('What was read from the files that keys name.'),
    sweep: z.record(z.string(), axis).optional().describe('For each dotted key, a list or range of its values.'),
    optimize: goalSchema.optional(),
  });
  return z.toJSONSchema(file.meta({ title: 'mimocell scenario' }), {
    io: 'input',
    target: 'draft-7',
    override({ zodSchema, jsonSchema }) {
      const fallback = fields.get(zodSchema)?.default;
      if (fallback !== undefined) jsonSchema.default = fallback;
      delete jsonSchema.readOnly;
    },
  });
}
