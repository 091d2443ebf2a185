import operator
import pickle
import sys
from datetime import date, datetime, time, timedelta

sys.path.insert(0, '.')
import isodate as iso
from isodate import Duration, FixedOffset

lines = []


def described(value):
    if isinstance(value, Duration):
        return repr(value), str(value), str(value.years), str(value.months)
    return repr(value), str(value)


def show(call, *args):
    try:
        result = described(call(*args))
    except Exception as error:
        result = type(error).__name__, str(error)
    lines.append(f'{call.__name__}{args} gives {result}')


DATES = '''19 1985 198504 1985-04 1985-00 1985-04-12 19850412 1985-00-12 1985102 1985-366 1985W15 1985-W15 2021-W01-1
    2020W537 1985-W15-0 +1985-04-12 -1985-04-12 +001985-04-12 +0019 -0019 +001985 +001985102 +001985W15 1 x'''.split()
TIMES = '''23 23.3 23,123456789 2320 23:20 23:20.9 2320,123456789 232050 23:20:50 T23:20:50,5 23:20:50.1234567
    23:20:59.9999999 25 2 x'''.split()
ZONES = ['', 'Z', '+01', '-05', '+0530', '-03:30', '+00:00', '-00:01', 'z']
PERIODS = '''P PT P0D P1Y P1M P2M P1Y1M P0,5Y P1.5M P2W P1M2W P1Y2W3DT4H5M6S P1,5D PT36H PT1M PT0.000001S PT1.50S
    P0001-02-03T04:05:06.5 P00010203T040506 P0001-035T04 1Y P1X'''.split()

for text in DATES:
    for options in [(), (4, True), (6,), (2,), (4, False, 3, 9), (6, True, 3, 9)]:
        show(iso.parse_date, text, *options)
    for rest in ['', 'T10:15Z', 'T10T11', ' 10:15']:
        show(iso.parse_datetime, text + rest)
for zone in ZONES:
    show(iso.parse_tzinfo, zone)
    for text in TIMES:
        show(iso.parse_time, text + zone)
for text in [None, 3, b'P1D', *(sign + period for period in PERIODS for sign in ['', '-', '+'])]:
    show(iso.parse_duration, text)

durations = [Duration(), Duration(1, 2, 3, 4, 5, 6, 7, 8, 9), Duration(months=1), Duration(months=2), Duration(months=12),
             Duration(years=1), Duration(years=-1), Duration(months=-1), Duration(years=0.5), Duration(months=0.1),
             Duration(years=250, days=-13), Duration(hours=5), Duration(days=-1)]
deltas = [timedelta(0), timedelta(hours=5), timedelta(13, 3599, 10), timedelta(-8, 61), timedelta(0, 0, 1), timedelta(400, 86399)]
ends = [date(2001, month, 28) + timedelta(3) for month in range(1, 13)]
days = [*ends, *(date(year, 1, 31) for year in (1900, 2000, 2004, 2005, 2100, 2400)), datetime(2000, 3, 30, 1)]
for duration in durations:
    show(operator.neg, duration)
    show(lambda one: pickle.loads(pickle.dumps(one)), duration)
    show(lambda one: len({hash(other) for other in [one, *durations]}), duration)
    for bounds in [(), (days[0],), (None, days[1]), (days[0], days[1])]:
        show(duration.totimedelta, *bounds)
    for other in [*durations, *deltas, 3, 1.5, None]:
        for combine in [operator.add, operator.sub, operator.mul, operator.eq, operator.ne]:
            show(combine, duration, other)
        show(operator.sub, other, duration)
    for day in days:
        show(operator.add, day, duration)
        show(operator.sub, day, duration)

zones = [None, iso.UTC, FixedOffset(), FixedOffset(5, 30, 'east'), FixedOffset(-3, -30, 'west'), FixedOffset(0, -1), FixedOffset(23, 59)]
moments = [datetime(1999, 12, 31, 23, 59, 58, 7, zone) for zone in zones]
formats = [*('%' + letter for letter in 'dfHjmMSwWYCzZhPp%q'), *(getattr(iso, name) for name in iso.__all__ if '_' in name and name.isupper())]
for value in [*durations, *deltas, moments[3], date(850, 1, 2), time(1, 2, 3)]:
    for format in formats:
        show(iso.strftime, value, format)
    for write in [iso.duration_isoformat, iso.date_isoformat, iso.time_isoformat]:
        show(write, value)
    show(iso.strftime, value, '%Y %C', 6)
    show(iso.date_isoformat, value, '%Y %C', 3)
for moment in moments:
    for read in [iso.datetime_isoformat, iso.tz_isoformat, datetime.tzname, datetime.dst]:
        show(read, moment)
    for format in ['%z', '%h', '%q']:
        show(iso.tz_isoformat, moment, format)

print('\n'.join(lines).replace(hex(id(iso.UTC)), ''))
