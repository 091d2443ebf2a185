import collections
import functools
import inspect
import itertools
import operator
import pickle
import re
import resource
import sys

resource.setrlimit(resource.RLIMIT_AS, (1 << 30, 1 << 30))
sys.path.insert(0, '.')
import toolz as t
from toolz.sandbox import EqualityHashKey, fold, unzip

lines = []


def settled(value):
    if isinstance(value, collections.abc.Iterator):
        return ['lazy', *map(settled, itertools.islice(value, 40))]
    return tuple(map(settled, value)) if type(value) is tuple else value


def show(label, call, *args, **kwargs):
    try:
        result = repr(settled(call(*args, **kwargs)))
    except (MemoryError, RecursionError):
        raise
    except Exception as error:
        result = f'{type(error).__name__}: {error}'
    lines.append(f'{label} {args} {kwargs} gives {result}')


def each(name, *choices, **kwargs):
    """Every combination of arguments, then again with each list as an iterator."""
    call = getattr(t, name)
    for args in itertools.product(*choices):
        show(name, call, *args, **kwargs)
        show(name, lambda *own: call(*(iter(a) if type(a) is list else a for a in own), **kwargs), *args)


def three(a, b, c=3):
    """Three things."""
    return a, b, c


def typed(x: int) -> str:
    return str(x)


def halve(x: float) -> float:
    return x / 2


def odd(x):
    return x % 2


def pair(a, b):
    return a, b


NUMBERS = [[], [0], [1, 1.0, True], [3, 1, 2, 1], (5, 4, 0, -4), list(range(7)), range(11), {2: 1, 1: 0}]
SORTED = [[], [1], [1.0, 2.0, 2.0], [0, 1, 2, 5], (True, 3)]
ROWS = [[], [(1, 'a'), (2, 'b'), (1, 'c')], [(2, 'x'), (3, 'y'), (0, None)]]
SIZES = [0, 1, 2, 3, 5]
INDEXES = [0, 1, -1, 9, 'a', [], [0], [1], [1, 0], [0, 9], ['a']]
DICTS = [{}, {'a': 1}, {'b': 0, 'a': None, 'c': 2}, {'a': {'b': {'c': 1}, 'z': 2}}, dict(zip(range(9, -1, -1), 'abcdefghij'))]
PATHS = [['a'], ['a', 'b'], ['a', 'b', 'c'], ['q', 'a'], ['q', 'r', 'a'], [0]]

for name in 'first second last count frequencies isdistinct isiterable unique peek'.split():
    each(name, NUMBERS + ['aab'])
for name in 'take drop tail take_nth nth partition partition_all sliding_window topk peekn cons interpose'.split():
    each(name, SIZES, NUMBERS)
for name in 'remove groupby countby partitionby'.split():
    each(name, [odd, bool], NUMBERS)
for name in 'groupby countby'.split():
    each(name, INDEXES, ROWS)
each('partition', SIZES, NUMBERS, [None, 0])
each('unique', NUMBERS, [odd, abs])
each('topk', SIZES, ROWS, [0, 1, len])
each('iterate', [halve], [8])
each('mapcat', [reversed], ROWS)
each('random_sample', [0, 0.5, 1], NUMBERS, [0, 7])
for extra in [[], [[None, 0, list]]]:
    each('accumulate', [pair], NUMBERS, *extra)
    each('reduceby', [odd], [pair], NUMBERS, *extra)
    each('reduceby', [0, [0]], [pair], ROWS, *extra)
    each('get', INDEXES, NUMBERS + DICTS + [None], *extra)
    each('pluck', INDEXES, ROWS + [DICTS], *extra)
for options in [{}, {'key': abs}, {'key': odd}]:
    for width in range(4):
        each('merge_sorted', *[SORTED] * width, **options)
        each('diff', *[SORTED[:4]] * width, **options)
    each('diff', SORTED, SORTED, default=None, **options)
    each('diff', [SORTED, tuple(SORTED), [[1]]], **options)
for name in 'interleave concat'.split():
    each(name, [[], SORTED, ROWS])
for options in [{}, {'left_default': None}, {'right_default': 0}, {'left_default': 0, 'right_default': None}]:
    each('join', [0, t.first], ROWS, [0, 1, t.first], ROWS, **options)
for options in [{}, {'factory': collections.OrderedDict}, {'fctory': dict}]:
    for dicts in [[], [DICTS], [DICTS, DICTS], [[DICTS]]]:
        each('merge', *dicts, **options)
        each('merge_with', [list], *dicts, **options)
    for name in 'valmap keymap valfilter keyfilter itemfilter'.split():
        each(name, [bool], DICTS, **options)
    each('itemmap', [reversed], DICTS, **options)
    each('assoc', DICTS, ['a', 'n'], [None], **options)
    for width in range(11):
        show('dissoc', t.dissoc, DICTS[4], *range(width), **options)
    each('dissoc', DICTS, ['a', 'q'], **options)
    each('assoc_in', DICTS, PATHS, [7], **options)
    each('update_in', DICTS, PATHS, [repr], **options)
for options in [{}, {'default': 0}, {'no_default': True}]:
    each('get_in', PATHS, DICTS + [[], [[1]]], **options)
for name in 'thread_first thread_last'.split():
    each(name, [1], [halve, (pair, 2), (three, 2, 4)], [str, (pair, 0)])
each('apply')
each('apply', [three], [1], [2], c=5)
each('pipe', [1], [halve], [typed])
each('flip', [pair], [1], [2])
each('do', [str], [1])
for rows in ROWS:
    show('unzip', unzip, rows)
for numbers, size, options in itertools.product(NUMBERS[1:], [1, 2, 3, 128], [{}, {'default': 0}, {'default': 5}, {'combine': max}]):
    show('fold', fold, operator.add, numbers, chunksize=size, **options)
show('fold', fold, operator.sub, range(300))

partial = functools.partial(three, 1, c=4)
BUILDERS = [
    lambda: t.curry(), lambda: t.curry(1), lambda: t.curry(three), lambda: t.curry(three, 1), lambda: t.curry(three, c=9),
    lambda: t.curry(three, 1, c=4), lambda: t.curry(partial), lambda: t.curry(partial, c=5), lambda: t.curry(pair, 2),
    lambda: t.curry(map), lambda: t.curry(operator.itemgetter(0)), lambda: t.curry(lambda a, *rest, k: (a, rest, k)),
    lambda: t.compose(), lambda: t.compose(typed), lambda: t.compose(typed, halve), lambda: t.compose(str, halve),
    lambda: t.compose(typed, halve, pow), lambda: t.compose(abs, typed, halve), lambda: t.compose_left(halve, abs, typed),
    lambda: t.compose(str, partial), lambda: t.complement(odd), lambda: t.juxt(str, halve), lambda: t.juxt([three, pair]),
    lambda: t.juxt(str), lambda: t.juxt(), lambda: t.juxt(three, three), lambda: t.memoize(three), lambda: t.memoize(typed),
    lambda: t.memoize(pair), lambda: t.memoize(partial), lambda: t.memoize(max), lambda: t.memoize(halve, {4: 'kept'}),
    lambda: t.memoize(pair, {(1, 2): 'kept'}), lambda: t.memoize(three, {((1, 2), None): 'kept'}),
    lambda: t.memoize(pair, key=lambda args, kwargs: args[:1]), lambda: t.excepts(TypeError, halve),
    lambda: t.excepts((KeyError, TypeError), three, repr), lambda: t.excepts(KeyError, partial),
    lambda: EqualityHashKey(None, [1]), lambda: EqualityHashKey(0, 'ab'), lambda: EqualityHashKey(len, 'ab'),
]
CALLS = [((), {}), ((4,), {}), ((1, 2), {}), ((1, 2), {'c': 0}), ((1,), {'b': 2}), ((1,), {'b': 5}), (([1],), {}),
         ((), {'x': 6}), ((1, 2, 3, 4), {}), ((1,), {'k': 1})]
made = []
for index, build in enumerate(BUILDERS):
    show(index, lambda: made.append((build(), build())))
for index, (thing, twin) in enumerate(made):
    for args, kwargs in CALLS:
        show(index, thing, *args, **kwargs)
        show(index, lambda: thing.call(*args, **kwargs))
        show(index, lambda: thing.bind(*args, **kwargs).keywords)
    for name in '__name__ __doc__ __module__ __qualname__ __wrapped__ func_name args keywords'.split():
        show(index, getattr, thing, name)
    show(index, str, thing)
    show(index, lambda: inspect.signature(thing))
    show(index, lambda: pickle.loads(pickle.dumps(thing))(1))
    show(index, lambda: type('Owner', (), {'method': thing})().method(1))
    show(index, lambda: (hash(thing) == hash(twin), [(thing == other, thing != other) for _, other in made]))

print(re.sub(r'0x[0-9a-f]+', '', '\n'.join(lines)))
