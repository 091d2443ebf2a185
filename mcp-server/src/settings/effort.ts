export const EFFORTS = ['low', 'medium', 'high', 'xhigh'] as const;
export type Effort = (typeof EFFORTS)[number];

/** Reads an effort in any letter case. */
export function effortNamed(text: string | undefined): Effort | undefined {
  return EFFORTS.find((effort) => effort === text?.trim().toLowerCase());
}

export function exceeds(effort: Effort, limit: Effort): boolean {
  return EFFORTS.indexOf(effort) > EFFORTS.indexOf(limit);
}
