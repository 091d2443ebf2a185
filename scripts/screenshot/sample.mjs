// A small project, and the model-written edits that the scripted agent makes to it.

/**
 * @typedef {{ code: string, summary: string, why: string }} Edit
 * @typedef {{ name: string, code: string, cases?: [unknown[], unknown][], edits: Edit[] }} Module
 */

/** @type {Record<string, Module>} */
export const MODULES = {
  'src/orders/status.js': {
    name: 'label',
    code: `function label(order) {
  let text;
  if (order.cancelled) {
    text = 'cancelled';
  } else {
    if (order.paid) {
      if (order.shipped) {
        text = 'on its way';
      } else {
        text = 'being packed';
      }
    } else {
      text = 'unpaid';
    }
  }
  return text;
}`,
    cases: [
      [[{ cancelled: true }], 'cancelled'],
      [[{ paid: true, shipped: true }], 'on its way'],
      [[{ paid: true }], 'being packed'],
      [[{}], 'unpaid'],
    ],
    edits: [
      {
        code: `function label(order) {
  if (order.cancelled) return 'cancelled';
  if (!order.paid) return 'unpaid';
  return order.shipped ? 'on its way' : 'being packed';
}`,
        summary: 'return each status as soon as it is known',
        why: 'label() nested three deep to set one variable.',
      },
    ],
  },
  'src/stock/reorder.js': {
    name: 'isLow',
    code: `function isLow(item) {
  if (item.active) {
    if (item.count < item.least) {
      if (!item.ordered) {
        return true;
      }
    }
  }
  return false;
}`,
    cases: [
      [[{ active: true, count: 1, least: 2 }], true],
      [[{ active: true, count: 2, least: 2 }], false],
      [[{ active: true, count: 1, least: 2, ordered: true }], false],
      [[{ count: 1, least: 2 }], false],
    ],
    edits: [
      {
        code: `function isLow(item) {
  if (!item.active) return false;
  return item.count < item.least && !item.ordered;
}`,
        summary: 'state when an item is low in one line',
        why: 'Three nested ifs hid one condition.',
      },
    ],
  },
  'src/cart/discount.js': {
    name: 'rate',
    code: `function rate(total, member) {
  let result = 0;
  if (total > 0) {
    if (member) {
      if (total >= 100) {
        result = 15;
      } else {
        result = 5;
      }
    } else if (total >= 100) {
      result = 10;
    }
  }
  return result;
}`,
    cases: [
      [[0, true], 0],
      [[20, true], 5],
      [[20, false], 0],
      [[100, true], 15],
      [[100, false], 10],
    ],
    edits: ['>', '>='].map((comparison) => ({
      code: `function rate(total, member) {
  if (!(total > 0)) return 0;
  const bulk = total ${comparison} 100 ? 10 : 0;
  return member ? bulk + 5 : bulk;
}`,
      summary: 'add the two discounts instead of listing each pair',
      why: 'rate() tested for a bulk order twice, three levels deep.',
    })),
  },
  'src/orders/returns.js': {
    name: 'refusal',
    code: `function refusal(item, days) {
  let reason = null;
  if (!item.opened) {
    if (!item.signed) {
      if (days > 30) {
        reason = 'too late';
      }
    } else {
      reason = 'signed copy';
    }
  } else {
    reason = 'opened';
  }
  return reason;
}`,
    cases: [
      [[{ opened: true }, 1], 'opened'],
      [[{ signed: true }, 1], 'signed copy'],
      [[{}, 31], 'too late'],
      [[{}, 30], null],
    ],
    edits: [
      {
        code: `function refusal(item, days) {
  if (item.opened) return 'opened';
  if (item.signed) return 'signed copy';
  return days > 30 ? 'too late' : null;
}`,
        summary: 'flatten the return rules into guard clauses',
        why: 'Each reason stood far from the test that gives it.',
      },
    ],
  },
  'src/search/match.js': {
    name: 'matches',
    code: `function matches(book, word) {
  let found = false;
  if (word) {
    if (book.title.includes(word)) {
      found = true;
    } else {
      if (book.author.includes(word)) {
        found = true;
      }
    }
  }
  return found;
}`,
    cases: [
      [[{ title: 'Tides', author: 'Anon' }, 'Tide'], true],
      [[{ title: 'Tides', author: 'Anon' }, 'Anon'], true],
      [[{ title: 'Tides', author: 'Anon' }, 'Moon'], false],
      [[{ title: 'Tides', author: 'Anon' }, ''], false],
    ],
    edits: [
      {
        code: `function matches(book, word) {
  if (!word) return false;
  return Boolean(book.title.includes(word) || book.author.includes(word));
}`,
        summary: 'drop the found flag',
        why: 'The flag only carried the result of two comparisons.',
      },
    ],
  },
  'src/shipping/postage.js': {
    name: 'postage',
    code: `function postage(grams, abroad) {
  let price;
  if (abroad) {
    price = 12;
  } else {
    if (grams > 500) {
      price = 6;
    } else {
      price = 3;
    }
  }
  return price;
}`,
    edits: [
      {
        code: `function postage(grams, abroad) {
  if (abroad) return 12;
  return grams > 500 ? 6 : 3;
}`,
        summary: 'return the postage directly',
        why: 'A variable was set in three branches only to be returned.',
      },
    ],
  },
};

/** @type {(name: string, code: string) => string} */
export const sourceOf = (name, code) => `${code}\n\nmodule.exports = { ${name} };\n`;

/**
 * A module, and its test if it has one.
 *
 * @param {string} path
 * @returns {[path: string, text: string][]}
 */
export function filesOf(path) {
  const { name = '', code = '', cases } = MODULES[path] ?? {};
  const test = `const assert = require('node:assert');
const test = require('node:test');
const { ${name} } = require('../${path}');

test('${name}', () => {
${cases?.map(([given, wanted]) => `  assert.strictEqual(${name}(${JSON.stringify(given).slice(1, -1)}), ${JSON.stringify(wanted)});`).join('\n')}
});
`;
  /** @type {[string, string]} */
  const source = [path, sourceOf(name, code)];
  return cases ? [source, [`test/${name}.test.js`, test]] : [source];
}
