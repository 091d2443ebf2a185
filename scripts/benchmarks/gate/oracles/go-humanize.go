package main

import (
	"bufio"
	"fmt"
	"math"
	"math/big"
	"os"
	"strings"
	"time"

	h "github.com/dustin/go-humanize"
	"github.com/dustin/go-humanize/english"
)

var out = bufio.NewWriter(os.Stdout)

func show(input any, call func() string) {
	defer func() {
		if failure := recover(); failure != nil {
			fmt.Fprintln(out, input, "panics", failure)
		}
	}()
	fmt.Fprintln(out, input, "gives", call())
}

func wholeNumbers() {
	var sizes []*big.Int
	for n := int64(0); n < 1130; n++ {
		sizes = append(sizes, big.NewInt(n))
	}
	for _, base := range []int64{1000, 1024} {
		for power := int64(1); power < 11; power++ {
			unit := new(big.Int).Exp(big.NewInt(base), big.NewInt(power), nil)
			for _, hundredths := range []int64{100, 104, 105, 155, 900, 994, 996, 1000, 1050, 1100, 99900} {
				for step := int64(-1); step < 2; step++ {
					n := new(big.Int).Mul(unit, big.NewInt(hundredths))
					sizes = append(sizes, n.Add(n.Div(n, big.NewInt(100)), big.NewInt(step)))
				}
			}
		}
	}
	for _, n := range sizes {
		show(n, func() string { return h.BigBytes(n) + h.BigIBytes(n) + h.BigComma(new(big.Int).Neg(n)) })
		if v := n.Int64(); n.IsInt64() {
			show(v, func() string {
				return fmt.Sprintln(h.Bytes(uint64(v)), h.IBytes(uint64(v)), h.Comma(v), h.Comma(-v), h.Ordinal(int(v)))
			})
		}
	}
	show("least", func() string { return h.Comma(math.MinInt64) })
}

func fractions() {
	formats := strings.Split("|#|#.|#.#|#,###.|#,###.##|+#,###.###|# ###,####|0.00000|#.######|#.#######|#.########|#.#########|-#|#,##.#", "|")
	values := []float64{0, math.NaN(), math.Inf(1), math.MaxFloat64}
	for power := -25; power < 26; power++ {
		for _, digits := range []float64{1, 1.05, 1.23456789, 4.5, 4.96, 9.9999999} {
			values = append(values, digits*math.Pow10(power))
		}
	}
	for _, size := range values {
		for _, v := range []float64{size, -size} {
			show(v, func() string { return fmt.Sprintln(h.Commaf(v), h.Ftoa(v), h.SI(v, "F")) })
			show(v, func() string { return fmt.Sprintln(h.ComputeSI(v)) + h.BigCommaf(big.NewFloat(v)) })
			for _, n := range []int{0, 1, 2, 6, 9} {
				show(v, func() string { return h.CommafWithDigits(v, n) + h.FtoaWithDigits(v, n) + h.SIWithDigits(v, n, "m") })
			}
			for _, format := range formats {
				show(format, func() string { return h.FormatFloat(format, v) })
			}
		}
	}
	show("integer", func() string { return h.FormatInteger("#,###.", -1234567) })
}

func parsing() {
	units := strings.Split("|b|B|x|µF|nF|a|f|Hz| B ", "|")
	for _, prefix := range "kmgtpezy" {
		for _, rest := range []string{"", "i", "b", "ib"} {
			units = append(units, string(prefix)+rest, strings.ToUpper(string(prefix)+rest))
		}
	}
	for _, number := range []string{"", "0", "1", "16", "2.5", "1,005", "1,234,567.8", "-3", "1.2.3", "about 4"} {
		for _, unit := range units {
			for _, text := range []string{number + unit, number + " " + unit} {
				show(text, func() string { return fmt.Sprintln(h.ParseBytes(text)) + fmt.Sprintln(h.ParseBigBytes(text)) })
				show(text, func() string { return fmt.Sprintln(h.ParseSI(text)) })
			}
		}
	}
}

func timesAndWords() {
	start := time.Unix(1e9, 0)
	custom := []h.RelTimeMagnitude{{D: time.Minute, Format: "%d%% secs %s", DivBy: time.Second}, {D: time.Hour, Format: "soon %s", DivBy: 1}}
	for _, unit := range []time.Duration{time.Second / 2, time.Minute, time.Hour, 24 * time.Hour, 720 * time.Hour, 8640 * time.Hour} {
		for n := time.Duration(-62); n < 63; n++ {
			then := start.Add(n * unit)
			show(n*unit, func() string { return h.RelTime(start, then, "before", "after") })
			show(n*unit, func() string { return h.CustomRelTime(start, then, "before", "after", custom) })
		}
	}
	words := strings.Fields("a o y do by Ay Eo Iy Oy Uy cat bus dish watch box hero zoo radio video duo cacao city day key toy guy index matrix vertex system")
	for index, word := range words {
		for _, n := range []int{-1, 0, 1, 2, 1200} {
			show(word, func() string { return english.Plural(n, word, "") + english.PluralWord(n, word, "many") })
		}
		show(index, func() string {
			return english.WordSeries(words[:index], "or") + english.OxfordWordSeries(words[:index], "or")
		})
	}
}

func main() {
	wholeNumbers()
	fractions()
	parsing()
	timesAndWords()
	out.Flush()
}
