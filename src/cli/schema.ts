import type { Command } from 'commander';
import { scenarioJsonSchema } from '../scenario/json-schema.js';
import { printLine } from './print.js';

export function addSchema(program: Command): void {
  program
    .command('schema')
    .description('print the JSON Schema of scenario files, for editors')
    .addHelpText('after', '\nExample:\n  mimocell schema > mimocell.schema.json')
    .action(() => printLine(JSON.stringify(scenarioJsonSchema(), null, 2)));
}
