export const [JS, JS_TEST] = ['src/price.js', 'test/price.test.js'];
export const ROUNDS = `test('rounds', () => {
  const cents = toCents(1.234);
  assert.strictEqual(cents, 123);
  assert.strictEqual(toCents(7.5), 750);
});
`;
export const JS_HEADER = `import assert from 'node:assert';
import test from 'node:test';
import { label, toCents } from '../src/price.js';
`;
export const JAVASCRIPT = {
  [JS]: `export function toCents(amount) {
  return Math.round(amount * 100);
}

export function label(code) {
  if (!code) throw new Error('no code');
  return code.toUpperCase();
}
`,
  [JS_TEST]: `${JS_HEADER}
${ROUNDS}
test('labels', () => {
  for (const [code, text] of [['eur', 'EUR'], ['usd', 'USD']]) assert.equal(label(code), text);
  assert.throws(() => label(''), /no code/);
});
`,
};

export const SPEC = 'src/load.spec.ts';
export const JEST = {
  'src/load.ts': 'export async function load(id: number) {\n  return { id };\n}\n',
  [SPEC]: `import { load } from './load';

describe('load', () => {
  it('gives the row', async () => {
    expect.assertions(2);
    expect(await load(4)).toEqual({ id: 4 });
    await expect(load(-1)).rejects.toThrow('negative');
  });
  it.each([5, 6])('knows %d', async (id) => {
    expect((await load(id)).id).toBe(id);
  });
});
`,
};

export const [PY, PY_TEST] = ['shop/price.py', 'tests/test_price.py'];
export const PYTHON = {
  [PY]: `def to_cents(amount):
    """
    >>> to_cents(3)
    300
    """
    return round(amount * 100)
`,
  [PY_TEST]: `import pytest
from shop.price import to_cents


def test_rounds():
    assert to_cents(1.234) == 123
    with pytest.raises(TypeError):
        to_cents(None)


@pytest.mark.parametrize("amount,cents", [(4, 400), (7.5, 750)])
def test_table(amount, cents):
    assert to_cents(amount) == cents
`,
};

export const [GO, GO_TEST] = ['price.go', 'price_test.go'];
export const GOLANG = {
  [GO]: 'package price\n\nfunc Cents(amount int) int {\n\treturn amount * 100\n}\n',
  [GO_TEST]: `package price

import "testing"

func TestCents(t *testing.T) {
	for _, row := range []struct{ in, want int }{{4, 400}, {7, 700}} {
		if got := Cents(row.in); got != row.want {
			t.Errorf("got %d", got)
		}
	}
}

func TestOften(t *testing.T) {
	for i := 0; i < 50; i++ {
		if Cents(0) != 0 {
			t.Fatal("not zero")
		}
	}
}

func BenchmarkCents(b *testing.B) {
	for i := 0; i < b.N; i++ {
		Cents(9)
	}
}
`,
};

export const RS = 'src/lib.rs';
export const RUST = {
  [RS]: `pub fn cents(amount: u32) -> u32 {
    amount * 100
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn scales() {
        assert_eq!(cents(4), 400);
        assert!(cents(7) > 0);
    }
}
`,
};

export const JAVA_TEST = 'src/test/java/PriceTest.java';
export const JAVA = {
  [JAVA_TEST]: `class PriceTest {
  @Test
  void scales() {
    assertEquals(400, Price.cents(4));
    assertTrue(Price.isFree(0));
  }
}
`,
};

export const ALL = { ...JAVASCRIPT, ...JEST, ...PYTHON, ...GOLANG, ...RUST, ...JAVA };
