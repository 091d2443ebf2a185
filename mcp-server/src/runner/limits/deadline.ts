const DURATION = /^(?=\d)(?:([\d.]+)h)?(?:([\d.]+)m)?(?:([\d.]+)s)?$/;
const TIME_OF_DAY = /^(\d{1,2})(?=:|[ap])(?::([0-5]\d))?([ap]m)?$/;
const DATE_AND_TIME = /^(\d{4}-\d\d-\d\d)[T ]\d\d:\d\d/i;

function nextTimeOfDay([, hour, minute = '0', half]: RegExpExecArray, now: number): number {
  if (half ? Number(hour) < 1 || Number(hour) > 12 : Number(hour) > 23) return Number.NaN;
  const hours = half ? (Number(hour) % 12) + (half === 'pm' ? 12 : 0) : Number(hour);
  const date = new Date(now);
  if (new Date(now).setHours(hours, Number(minute), 0, 0) <= now) date.setDate(date.getDate() + 1);
  return date.setHours(hours, Number(minute), 0, 0);
}

/** Reads `07:30`, `7am`, `1h30m` or an ISO date and time. Anything else is `NaN`. */
export function parseDeadline(text: string, now: number): number {
  const day = DATE_AND_TIME.exec(text.trim())?.[1];
  // `Date` takes 31 February for a day in March.
  if (day) return new Date(day).toJSON()?.startsWith(day) ? Date.parse(text.trim()) : Number.NaN;
  const plain = text.toLowerCase().replace(/\s/g, '');
  const timeOfDay = TIME_OF_DAY.exec(plain);
  if (timeOfDay) return nextTimeOfDay(timeOfDay, now);
  const duration = DURATION.exec(plain);
  if (!duration) return Number.NaN;
  const [, hours = 0, minutes = 0, seconds = 0] = duration;
  return new Date(now + ((Number(hours) * 60 + Number(minutes)) * 60 + Number(seconds)) * 1000).getTime();
}
