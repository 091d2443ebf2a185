import type { Tool as ListedTool } from '@modelcontextprotocol/sdk/types.js';
import * as z from 'zod';
import type { Tool } from './tool.ts';

/** Every conversation pays for the listing. These still hold, and a call that breaks one is told so. */
const UNSAID: string[] = ['minLength', 'maxLength', 'maxItems', 'maximum'];

export function listingOf({ name, description, input, annotations }: Tool): ListedTool {
  const { $schema: _, ...inputSchema } = z.toJSONSchema(input, {
    io: 'input',
    override: ({ jsonSchema }): void => {
      for (const key of UNSAID) delete jsonSchema[key];
    },
  });
  for (const property of Object.values(inputSchema.properties ?? {}))
    if (typeof property === 'object' && property.description === '') delete property.description;
  return { name, description, inputSchema: inputSchema as ListedTool['inputSchema'], annotations };
}
