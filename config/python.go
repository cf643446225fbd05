package config

import (
	"math"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/rosfarm/rosfarm/config/internal/doc"
)

// The Python tools pass most values through bool(), int() or float(), or skip
// them when they are false. The readers in this file take whatever those take,
// and warn where the result may surprise the file's writer.

// mostOfAnything is the largest number that Jenkins can hold.
const mostOfAnything = math.MaxInt32

var (
	// trueWords and falseWords are YAML 1.1's booleans, in lower case.
	trueWords  = []string{"true", "yes", "on"}
	falseWords = []string{"false", "no", "off"}

	// octal matches the numbers whose leading zero changes their value.
	octal = regexp.MustCompile(`^0+[1-7][0-7]+$`)
)

// filled reports whether v holds anything: text, items or keys.
func filled(v doc.Value) bool {
	return v.Set() && (v.Node().Text != "" || len(v.Node().Items) > 0)
}

// truthy reports whether Python's bool() is true of v.
func truthy(v doc.Value) bool {
	if !filled(v) {
		return false
	}
	number, isNumber := unquotedNumber(v)
	return !isNumber || number != 0
}

// orAbsent returns v, or an absent value if v is empty, false or 0.
func orAbsent(v doc.Value) doc.Value {
	if !truthy(v) {
		return doc.Value{}
	}
	return v
}

// optionalSection reads a mapping that ros_buildfarm only searches for keys.
// That search finds nothing in a list, so a list has no effect.
func optionalSection(v doc.Value) *doc.Section {
	if v.Node().Is(doc.List) && filled(v) {
		v.Warnf("no-effect", "%s is a list where a mapping is expected, so it is ignored", v.Name())
		return doc.Value{}.Section()
	}
	return orAbsent(v).Section()
}

// nameList reads a list that rosdistro only iterates over, so that the keys of
// a mapping serve as well.
func nameList(v doc.Value, read func(doc.Value) string) []string {
	if !v.Node().Is(doc.Mapping) {
		return doc.Each(orAbsent(v), read)
	}

	var names []string
	for key := range v.Pairs {
		names = append(names, read(key))
	}
	return names
}

// boolean reads a switch. Only an absent key gives the fallback: a key without
// a value is false.
func boolean(v doc.Value, fallback bool) bool {
	switch {
	case v.Node() == nil:
		return fallback
	case filled(v):
		return filledBoolean(v)
	case fallback:
		warnEmptyIsFalse(v)
	}
	return false
}

// optionalBoolean reads a switch whose absence leaves the choice to another file.
func optionalBoolean(v doc.Value) *bool {
	if v.Node() == nil {
		return nil
	}
	if !filled(v) {
		warnEmptyIsFalse(v)
	}
	value := boolean(v, false)
	return &value
}

func warnEmptyIsFalse(v doc.Value) {
	v.Warnf("boolean", "%s has no value, which counts as false; remove the key to get the default", v.Name())
}

// filledBoolean follows bool() except in one point. To Python all text is true,
// even 'false' in quotes, which nobody can have meant.
func filledBoolean(v doc.Value) bool {
	word := strings.ToLower(strings.TrimSpace(v.Node().Text))
	switch {
	case !truthy(v):
		return false
	case slices.Contains(trueWords, word) || word == "y" || word == "1":
		return true
	case slices.Contains(falseWords, word) || word == "n" || word == "0":
		v.Warnf("boolean", "%s is the text %q, which rosfarm reads as false but ros_buildfarm as true; "+
			"write false without quotes", v.Name(), word)
		return false
	}
	v.Warnf("boolean", "%s is neither true nor false; as in ros_buildfarm, it counts as true", v.Name())
	return true
}

// unquotedNumber returns the number that a scalar without quotes is to Python,
// which counts true as 1 and false as 0.
func unquotedNumber(v doc.Value) (float64, bool) {
	if !v.Node().Is(doc.Scalar) || !v.Node().Plain {
		return 0, false
	}

	switch word := strings.ToLower(v.Node().Text); {
	case slices.Contains(trueWords, word):
		return 1, true
	case slices.Contains(falseWords, word):
		return 0, true
	}
	return v.PlainNumber()
}

// number reads a scalar as Python's float() does.
func number(v doc.Value) (float64, bool) {
	text := v.Text()
	if n, ok := unquotedNumber(v); ok {
		if octal.MatchString(text) {
			v.Warnf("number-form", "%s is read as %g, because the leading zero makes %s an octal number",
				v.Name(), n, text)
		}
		return n, true
	}

	n, err := strconv.ParseFloat(strings.ReplaceAll(text, "_", ""), 64)
	return n, err == nil && !math.IsNaN(n)
}

// optionalInteger reads a scalar as Python's int() does. It returns nil if there
// is none, or if it is below lowest and so can have no effect.
func optionalInteger(v doc.Value, lowest int) *int {
	text := v.Text()
	if text == "" {
		return nil
	}

	exact, ok := number(v)
	if !ok || math.Abs(exact) > mostOfAnything {
		v.Errorf("%s must be a whole number up to %d, not %q", v.Name(), mostOfAnything, text)
		return nil
	}

	whole := int(exact)
	if whole < lowest {
		v.Warnf("number-form", "%s is ignored, because %s is less than %d", v.Name(), text, lowest)
		return nil
	}
	if float64(whole) != exact {
		v.Warnf("number-form", "%s is read as %d, without the fraction of %s", v.Name(), whole, text)
	}
	return &whole
}

// integer is optionalInteger with 0 for none.
func integer(v doc.Value, lowest int) int {
	if n := optionalInteger(v, lowest); n != nil {
		return *n
	}
	return 0
}

// percentage reads a number from 0 to 100, which may have a fraction.
func percentage(v doc.Value) float64 {
	if v.Text() == "" {
		return 0
	}

	percent, ok := number(v)
	if !ok || percent < 0 || percent > 100 {
		v.Errorf("%s must be between 0 and 100, not %q", v.Name(), v.Text())
		return 0
	}
	return percent
}

// requireKey returns the value of a key that must be there, but may be empty.
func requireKey(s *doc.Section, key string) doc.Value {
	if v := s.Get(key); v.Node() != nil {
		return v
	}
	return s.Require(key)
}
