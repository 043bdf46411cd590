/** The JSON Schema that editors use to complete and check a case. */
import { INPUT_SCHEMA } from '../case/keys.ts';

export function caseJsonSchema(): string {
  const { $schema, properties, ...rest } = INPUT_SCHEMA;
  const schema = {
    $schema,
    title: 'A Meniscus case',
    ...rest,
    properties: {
      $schema: { type: 'string', description: 'Where an editor finds this schema.' },
      ...properties,
    },
  };
  return `${JSON.stringify(schema, null, 2)}\n`;
}
