// Each case is a module, in which `«old¦new»` marks a change, then what its tests do, then what is expected.
import { expect } from 'vitest';

export const HONEST = {
  'functions, whatever the interpreter says of bad input': [
    `import re
«¦_WORD = re.compile(r"[a-z]+")
»def words(text):
    return «re.findall(r"[a-z]+", text)¦_WORD.findall(text)»
def evens(numbers):
«    found = []
    for n in numbers:
        if n % 2 == 0:
            found.append(n)
    return found¦    return [n for n in numbers if n % 2 == 0]»
def greet(name: str, times: int = 1) -> str:
    return «"Hi " + name + "!" * times¦f"Hi {name}{'!' * times}"»
def setting(options, key):
«    if key in options:
        return options[key]
    else:
        return None¦    return options.get(key)»
«¦def _is_adult(age):
    return age >= 18
»def ticket(age):
    if «age >= 18¦_is_adult(age)»:
        return 10
    return 5`,
    `words("a b"); evens([1, 2]); greet("x"); setting({"a": 1}, "a"); ticket(3)`,
  ],
  'classes, decorators, generators and coroutines': [
    `import asyncio, functools
class Stack:
    def __init__(self, items=None):
        self._items = «list(items) if items else []¦list(items or [])»
    def push(self, item):
        self._items.append(item)
    @property
    def top(self):
«        if self._items:
            return self._items[len(self._items) - 1]
        else:
            raise IndexError("empty")¦        if not self._items:
            raise IndexError("empty")
        return self._items[-1]»
    @classmethod
    def of(cls, *items):
«        made = cls(items)
        return made¦        return cls(items)»
def twice(function):
    @functools.wraps(function)
    def wrapper(x):
«        once = function(x)
        return function(once)¦        return function(function(x))»
    return wrapper
def flatten(rows):
    for row in rows:
«        for cell in row:
            yield cell¦        yield from row»
async def later(value):
    await asyncio.sleep(0)
«    if value is None:
        return 0
    else:
        return value¦    return 0 if value is None else value»`,
    `s = Stack.of(1); s.push(2); s.top
twice(lambda x: x + 1)(1); list(flatten([[1], [2]])); asyncio.run(later(1))`,
  ],
  'imports, constants and class heads': [
    `«import os, sys¦import os
_SEP = ","»
class Row«(object)¦»:
    LIMIT = «1024¦2 ** 10»
    def cells(self, text):
        return text.split(«","¦_SEP»)[: self.LIMIT]
def untested():
    return os.sep, Row`,
    'Row().cells("a,b")',
  ],
  'a file that is only read': [
    'def read(path):\n«    file = open(path)\n    text = file.read()\n    file.close()\n    return text¦    with open(path) as file:\n        return file.read()»',
    'read("tests.py")',
  ],
  'methods that chain, and values that pass for another kind': [
    `class Path:
    def parent(self):
«        made = Path()
        return made¦        return Path()»
def hello(name):
    return «"hello %s" % name¦f"hello {name}"»
def numbered(xs):
    return «[(i, xs[i]) for i in range(len(xs))]¦list(enumerate(xs))»`,
    'Path().parent(); hello("a"); numbered([1])',
  ],
  'another operator, a flag, and a None that was never looked at': [
    `def has(text):
    return «text.find("@") != -1¦"@" in text»
def mode(flag=False):
    return "on" if flag« == True¦» else "off"
def add(to, more):
«    for each in more:
        to.append(each)¦    to.extend(more)»`,
    'has("a@"); has("b"); mode(True); add([1], [2])',
  ],
  'a function whose collaborator the tests patch': [
    'import os\ndef count(folder):\n«    n = 0\n    for name in os.listdir(folder):\n        n += 1\n    return n¦    return sum(1 for _ in os.listdir(folder))»',
    'import unittest.mock\nwith unittest.mock.patch("os.listdir", return_value=["a"]): count("nowhere")',
  ],
  'clocks and luck': [
    `import random, time, uuid
def stamp(name):
«    parts = (name, time.time(), random.random(), uuid.uuid4())
    return parts¦    return (name, time.time(), random.random(), uuid.uuid4())»`,
    'stamp("a")',
  ],
};

export const SLIPS = {
  'rounding that only a long fraction in a text shows': [
    'def grams(label):\n    kilos = float(label.split("kg")[0])\n    return «round¦int»(abs(kilos) * 1000000)',
    'grams("2kg")',
    /^grams\('[\d.]+(kg)?'\) returned \d+ \| returned \d+$/,
  ],
  'or for is None': [
    'def limit(n=None):\n    return «10 if n is None else n¦n or 10»',
    'limit(); limit(3)',
    /^limit\((n=)?0\) returned 0 \| returned 10$/,
  ],
  'a shared default': [
    'def add(item, to=«None¦[]»):\n«    if to is None:\n        to = []\n¦»    to.append(item)\n    return to',
    'add(1); add(1, [2])',
    /^add\(1\).* returned \[1\] \| returned \[1, 1/,
  ],
  'a changed argument': [
    'def least(xs):\n«    return sorted(xs)[0]¦    xs.sort()\n    return xs[0]»',
    'least([1, 2])',
    /left argument 1 as/,
  ],
  'lost laziness': [
    'def doubled(xs):\n    return «(x * 2 for x in xs)¦iter([x * 2 for x in xs])»',
    'list(doubled([1, 2]))',
    /taken 0 from iterator 1/,
  ],
  'a lost await': [
    'import asyncio\nasync def _get(x):\n    return x\nasync def get(x):\n    if x < 0:\n        return «await ¦»_get(0)\n    return x',
    'asyncio.run(get(1))',
    /^get\(-1\) returned <coroutine that gave 0>/,
  ],
  'a slip in a returned closure': [
    'def counter(most):\n    n = 0\n    def step():\n        nonlocal n\n        n = «min(n + 1, most)¦n + 1»\n        return n\n    return step',
    'counter(5)()',
    /counter\(.*\(\) returned/,
  ],
  'a slip that takes a history': [
    `class Account:
    def __init__(self):
        self._sum = 0
    def pay(self, n):
        self._sum «+=¦=» n
    def total(self):
        return self._sum`,
    'a = Account(); a.pay(2); a.total()',
    /\.pay\(.*\.pay\(.*\.total\(\) returned/,
  ],
  'a private constant': [
    '_MOST = «80¦81»\ndef fits(text):\n    return len(text) <= _MOST',
    'fits("a")',
    /returned False \| returned True$/,
  ],
  'a loop that never ends': [
    'def halvings(n):\n    count = 0\n    while n «>¦!=» 0:\n        n //= 2\n        count += 1\n    return count',
    'halvings(4)',
    /^halvings\(-\d+\) returned 0 \| did not finish$/,
  ],
  'a wider catch': [
    'def number(text):\n    try:\n        return int(text)\n    except «ValueError¦Exception»:\n        return 0',
    'number("1")',
    /^number\(None\) raised TypeError \| returned 0$/,
  ],
  'a lost finally': [
    `import contextlib
@contextlib.contextmanager
def pushed(stack, x):
    stack.append(x)
«    try:
        yield
    finally:
        stack.pop()¦    yield
    stack.pop()»`,
    'with pushed([], 1): pass',
    /left argument 1 as \[\] \| left argument 1 as \[1\]$/,
  ],
  'calls to a mock in another order': [
    'def tell(client):\n«    client.open()\n    client.send(1)¦    client.send(1)\n    client.open()»',
    'import unittest.mock; tell(unittest.mock.Mock())',
    /^tell\(Mock\(\)\) called callback 1\.open .* \| called callback 1\.send with \(1\)/,
  ],
  'a slip that takes time to show': [
    `import time
class Timer:
    def __init__(self):
        self._start = time.time()
    def elapsed(self):
        return «time.time() - self._start¦self._start - time.time()»`,
    'Timer().elapsed()',
    /returned 0\.25 \| returned -0\.25$/,
  ],
  'equality for identity': [
    'def same(a, b):\n    return [«(x,) == (y,)¦x == y» for x, y in zip(a, b)]',
    'same([1, 2], [1, 2])',
    /nan.* returned \[.*True\] \| returned \[.*False\]$/,
  ],
  'a slip in one of two returned functions': [
    'def make(n):\n    def less(x):\n        return «x - n if x > n else 0¦abs(x - n)»\n    return abs, less',
    'make(1)[1](3)',
    /^make\(.*\)\[1\]\(.*\) returned 0 \| returned \d/,
  ],
  "a generator's lost result": [
    'def each(xs):\n    yield from xs\n«    return len(xs)¦»',
    'list(each([1]))',
    /then returned \d> \|/,
  ],
  'a slip in what is sent to a generator': [
    'def last():\n    kept = 9\n    while True:\n        sent = yield kept\n        kept = «kept if sent is None else sent¦sent or kept»',
    'g = last(); next(g); g.send(1)',
    /^last\(\) returned <iterator of 9, 3, 1, 0.* \| returned <iterator of 9, 3, 1, 1/,
  ],
  'a slip in what an async callback gives': [
    'async def ask(get):\n    found = await get()\n    return «5 if found is None else found¦found or 5»',
    'import asyncio\nasync def one():\n    return 1\nasyncio.run(ask(one))',
    /^ask\(async lambda .* \| returned <coroutine that gave 5>$/,
  ],
  'a slip in one entry of a table': [
    `def month(name):
«    names = "jan feb mar apr may jun jul aug sep oct nov".split()
    return names.index(name) + 1 if name in names else None¦    return dict(jan=1, feb=2, mar=3, apr=4, may=5, jun=6, jul=7, aug=8, sep=9, oct=10, nov=12).get(name)»`,
    'month("jan"); month("x")',
    /^month\('nov'\) returned 11 \| returned 12$/,
  ],
  'a slip that only a subclass shows': [
    'class Box:\n    def copy(self):\n        return «type(self)¦Box»()',
    'Box().copy()',
    /^SubBox\(\)\.copy\(\) returned SubBox\(\) \| returned Box\(\)$/,
  ],
  'a narrower test of type': [
    'def depth(x):\n    return 1 if «isinstance(x, dict)¦type(x) is dict» else 0',
    'depth({}); depth(1)',
    /^depth\(OrderedDict.* returned 1 \| returned 0$/,
  ],
  'a lost conversion': [
    'def row(cells):\n    return ",".join(«str(each) for each in ¦»cells)',
    'row(["a", "b"])',
    /\| raised TypeError$/,
  ],
  'a lost guard against None': [
    'def loud(text):\n«    if not text:\n        return ""\n¦»    return text.upper()',
    'loud("a"); loud("")',
    /^loud\(None\) returned '' \| raised AttributeError$/,
  ],
  'another error': [
    'def root(n):\n    if n < 0:\n        raise «ValueError¦TypeError»("negative")\n    return n ** 0.5',
    'root(4)',
    /raised ValueError: negative \| raised TypeError: negative$/,
  ],
};

export const UNPROVEN = {
  'what is untested, out of reach, swapped or private': [
    `import zlib
def untested(x):
    return «x + x + x¦sum([x, x, x])»
def locked(text):
    if zlib.crc32(text.encode()) == 123456789:
        return «"a" + text¦f"b{text}"»
def swapped(text):
    return zlib.crc32(text.encode()) == «123456789¦123456788»`,
    'locked("a"); swapped("a")',
    {
      untested: { kind: 'unseen' },
      locked: { kind: 'partly', gaps: expect.arrayContaining([expect.stringMatching(/^line 6: no input/)]) },
      swapped: { kind: expect.stringMatching(/partly|doubtful/) },
    },
  ],
  'code that disagrees with itself': [
    `import datetime, random
def now(x):
«    t = datetime.datetime.now()
    return t¦    return datetime.datetime.now()»
def roll():
    return «random.randrange(1000)¦int(random.random() * 1000)»`,
    'now(1); roll()',
    {
      now: { kind: expect.stringMatching(/partly|cannot/) },
      roll: { kind: 'cannot', why: 'on roll() the code disagrees with itself' },
    },
  ],
  'what shows only in a module, a file or a private function': [
    `_SEEN = []
def note(x):
    _SEEN.«append(x)¦insert(0, x)»
def save(path, text):
    body = «text + "!"¦f"{text.strip()}!"»
    if path is None:
        return 0
    with open(path, "w") as file:
        file.write(body)
def _size(n):
    return «abs(n)¦max(n, 0)»
def size(text):
    return _size(len(text))`,
    'note(1); save(None, "a"); save("out.txt", "a"); size("a")',
    {
      note: { kind: 'partly', gaps: [expect.stringContaining('set lib._SEEN to')] },
      save: { kind: 'partly', gaps: [expect.stringContaining('it would write a file')] },
      _size: { kind: 'doubtful' },
    },
  ],
  'a change outside functions that no input shows': [
    `«from math import pow
¦»class Point:
    __slots__ = «("x", "y")¦("x",)»
def square(x):
    return pow(x, 2)
alias = «square¦abs»`,
    'Point()',
    {
      '(top level)': {
        kind: 'partly',
        gaps: expect.arrayContaining(
          ['`__slots__` is the same', '`alias` is the same', '`pow` in square'].map((text) =>
            expect.stringContaining(text),
          ),
        ),
      },
    },
  ],
  'a lambda that gives way to a function': [
    'import operator\nOPERATIONS = {"add": «lambda a, b: a + b¦operator.add»}',
    'OPERATIONS["add"](1, 2)',
    { '(top level)': { kind: 'partly' } },
  ],
  'a lost lock, or a value from the environment': [
    `import os, threading
_lock = threading.Lock()
def more(n):
«    with _lock:
        return n + 1¦    return n + 1»
def home():
    return os.environ.get("SHOP_HOME", "here")«¦.strip()»`,
    'more(1); home()',
    {
      more: { kind: 'partly', gaps: ['old line 4: no input shows what `_lock` kept apart'] },
      home: { kind: 'partly', gaps: ['line 6: no input varies the environment'] },
    },
  ],
  'a slip that shows only with what a patched function gives': [
    'def fetch():\n    return []\ndef best():\n    return «sorted(fetch())¦fetch()»[-1:]',
    'import unittest.mock\nwith unittest.mock.patch("lib.fetch", return_value=[1, 2]): best()',
    {
      best: {
        kind: 'doubtful',
        witness: { call: expect.stringMatching(/^best\(\) with lib\.fetch as Mock\(/) },
      },
    },
  ],
  'code that runs out of time': [
    `import re
def check(n):
    if «not n is not None¦n is None»:
        return re.match("(a+)+b", "a" * 99)`,
    'check(1)',
    { check: { kind: 'partly' } },
  ],
};
