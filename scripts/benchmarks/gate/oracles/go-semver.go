package main

import (
	"bufio"
	"fmt"
	"os"
	"strings"

	"github.com/blang/semver/v4"
)

var out = bufio.NewWriter(os.Stdout)

var texts = strings.Split("|1|1.2|1.2.3|v1.2.3| 1.2.3 |0.0.0|1.0.0|1.2.0|1.3.0|2.0.0|10.11.12|1.2.10|01.2.3|1.02.3|1.2.03|00.0.010|"+
	"a.2.3|1.b.3|1.2.c|.2.3|1..3|1.2.|1.2.3.4|1.2.3-|1.2.3+|1.2.-a|1.2.+b|1.2-a|1+b|1.2.0-0|1.2.3-0|1.2.3-1|1.2.3-12|1.2.3-01|"+
	"1.2.3-a|1.2.3-a.1|1.2.3-a.b.c|1.2.3-Z-z|1.2.3-a!|1.2.3-!|1.2.3+a|1.2.3+a.b-c.9|1.2.3+!|1.2.3-a+b|1.2.3+a..b|9.9.9-9|"+
	"18446744073709551615.18446744073709551615.18446744073709551615-18446744073709551615|"+
	"99999999999999999999.0.0|0.99999999999999999999.0|0.0.99999999999999999999|0.0.0-99999999999999999999|a|!|0|07|00", "|")

func show(input any, call func() string) {
	defer func() {
		if failure := recover(); failure != nil {
			fmt.Fprintln(out, input, "panics", failure)
		}
	}()
	fmt.Fprintln(out, input, "gives", call())
}

func parsing() (versions []semver.Version) {
	for _, text := range texts {
		show(text, func() string { return fmt.Sprintln(semver.Parse(text)) + fmt.Sprintln(semver.ParseTolerant(text)) })
		show(text, func() string { return fmt.Sprintln(semver.New(text)) + fmt.Sprintln(semver.Make(text)) })
		show(text, func() string {
			return fmt.Sprintln(semver.NewPRVersion(text)) + fmt.Sprintln(semver.NewBuildVersion(text))
		})
		show(text, func() string { return fmt.Sprintln(semver.FinalizeVersion(text)) })
		show(text, func() string {
			pre := semver.Version{Pre: []semver.PRVersion{{VersionStr: text}}}
			return fmt.Sprintln(pre.Validate(), semver.Version{Build: []string{text}}.Validate())
		})
		show(text, func() string {
			a, b, c := semver.SpecVersion, semver.SpecVersion, semver.SpecVersion
			failures := fmt.Sprintln(a.Scan(text), a.Scan(7), b.Scan([]byte(text)), b.UnmarshalJSON([]byte(text)), c.UnmarshalJSON([]byte(`"`+text+`"`)))
			return failures + fmt.Sprintln(a, b, c)
		})
		show(text, func() string {
			versions = append(versions, semver.MustParse(text))
			return "a version"
		})
	}
	return versions
}

func comparing(versions []semver.Version) {
	for _, v := range versions {
		show(v, func() string { return fmt.Sprintln(v.MarshalJSON()) + fmt.Sprintln(v.Value()) + v.FinalizeVersion() })
		a, b, c := v, v, v
		fmt.Fprintln(out, a.IncrementMajor(), b.IncrementMinor(), c.IncrementPatch())
		fmt.Fprintln(out, a, b, c, v.Validate())
		for _, o := range versions {
			show(o, func() string {
				return fmt.Sprint(v.Compare(o), v.Equals(o), v.EQ(o), v.NE(o), v.GT(o), v.GTE(o), v.GE(o), v.LT(o), v.LTE(o), v.LE(o))
			})
			if len(v.Pre) > 0 && len(o.Pre) > 0 {
				show(o, func() string { return fmt.Sprint(v.Pre[0].Compare(o.Pre[0]), v.Pre[0].IsNumeric()) })
			}
		}
	}
	semver.Sort(versions)
	fmt.Fprintln(out, versions)
}

func ranges(versions []semver.Version) {
	for _, operator := range []string{"", "=", "==", "!", "!=", ">", ">=", "<", "<=", "> ", "<=  ", "= ", "~", "|| ", " "} {
		for _, version := range strings.Split("|1|x|1.2.3|1.x|1.x.x|1.2.x|1.2.3.x|1.x.3|1a.x|1.b.x|1.2.3-x|1.2.3-a.x.x", "|") {
			for _, rest := range []string{"", " <2.0.0", " || 10.x", " ||", " 1", " 1 <2.0.0", " 12", " 12 <2.0.0", " || 0.0.0 || >9.0.0"} {
				text := operator + version + rest
				show(text, func() (accepted string) {
					accepts := semver.MustParseRange(text)
					for _, v := range versions {
						accepted += fmt.Sprint(accepts(v))[:1]
					}
					return accepted
				})
			}
		}
	}
}

func main() {
	versions := parsing()
	comparing(versions)
	ranges(versions)
	out.Flush()
}
