import { expect, test } from 'vitest';
import { reviewAnswerSchema } from '../../mcp-server/src/gate/review.ts';
import { editAnswerSchema } from '../../mcp-server/src/run/attempt/answer.ts';
import { answerSchemaOf } from '../../mcp-server/src/run/step.ts';
import { asOneObject, asStrict, restored } from '../../mcp-server/src/runner/hosts/answer-schema.ts';

const EDIT = answerSchemaOf(editAnswerSchema);
const REVIEW = answerSchemaOf(reviewAnswerSchema);

function objectsIn(value) {
  if (typeof value !== 'object' || value === null) return [];
  return [...(value.type === 'object' ? [value] : []), ...Object.values(value).flatMap(objectsIn)];
}

test('the union of edit answers becomes one object that requires no more than each of them', () => {
  const { type, anyOf, properties, required } = asOneObject(EDIT);
  expect([type, anyOf, required]).toEqual(['object', undefined, []]);
  expect(Object.keys(properties)).toEqual(expect.arrayContaining(['summary', 'why', 'files', 'outcome']));
});

test.each([
  ['edit', EDIT],
  ['review', REVIEW],
])('in the strict %s schema, every object is closed and requires all its fields', (_, schema) => {
  const strict = asStrict(schema);
  expect(strict.type).toBe('object');
  expect(objectsIn(strict)).toHaveLength(2);
  for (const { properties, required, additionalProperties } of objectsIn(strict))
    expect([required, additionalProperties]).toEqual([Object.keys(properties), false]);
});

test("a strict answer is taken back to the step's own shape", () => {
  const edit = { summary: 's', why: 'w', files: null, outcome: null, reasons: [{ key: 'rule', value: 'r' }] };
  expect(restored(edit, EDIT)).toEqual({ summary: 's', why: 'w', reasons: { rule: 'r' } });
  const review = { approve: false, findings: [{ file: null, line: null, message: 'm' }] };
  expect(restored(review, REVIEW)).toEqual({ approve: false, findings: [{ message: 'm' }] });
});
