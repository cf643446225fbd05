package doc

import (
	"math"
	"regexp"
	"strconv"
	"strings"
)

// The forms of numbers in YAML 1.1.
var (
	// integerForm is decimal, binary, hexadecimal or, with a leading zero, octal.
	integerForm = regexp.MustCompile(`^[-+]?(0b[01_]+|0x[[:xdigit:]_]+|0[0-7_]*|[1-9][\d_]*)$`)
	floatForm   = regexp.MustCompile(`^([-+]?\d[\d_]*\.[\d_]*|\.\d[\d_]*)([eE][-+]\d+)?$`)
	// base60Form is like a time of day: 1:30 is 90.
	base60Form = regexp.MustCompile(`^[-+]?[1-9][\d_]*(:[0-5]?\d)+$`)
)

// maxExactNumber is where a float64 stops telling whole numbers apart.
const maxExactNumber = 1 << 53

// parseBool reads YAML 1.1's words for true and false, in any case.
func parseBool(s string) (value, ok bool) {
	switch strings.ToLower(s) {
	case "true", "yes", "on":
		return true, true
	case "false", "no", "off":
		return false, true
	default:
		return false, false
	}
}

// plainBool returns the boolean that Python reads a scalar as, if it does.
func plainBool(n *Node) (value, ok bool) {
	value, ok = parseBool(n.Text)
	if !ok || !n.Plain {
		return false, false
	}

	// Python knows yes, Yes and YES, but not yEs.
	afterFirst := n.Text[1:]
	isUsualCase := afterFirst == strings.ToLower(afterFirst) || n.Text == strings.ToUpper(n.Text)
	return value, isUsualCase
}

// plainNumber returns the number that Python reads a scalar as, if it does.
func plainNumber(n *Node) (value float64, ok bool) {
	if !n.Plain {
		return 0, false
	}

	digits := strings.ReplaceAll(n.Text, "_", "")
	var err error
	switch {
	case integerForm.MatchString(n.Text):
		var whole int64
		whole, err = strconv.ParseInt(digits, 0, 64)
		value = float64(whole)
	case floatForm.MatchString(n.Text):
		value, err = strconv.ParseFloat(digits, 64)
	case base60Form.MatchString(n.Text):
		value, err = parseBase60(digits)
	default:
		return 0, false
	}
	return value, err == nil && math.Abs(value) < maxExactNumber
}

func parseBase60(s string) (float64, error) {
	unsigned, negative := strings.CutPrefix(s, "-")

	total := 0.0
	for part := range strings.SplitSeq(unsigned, ":") {
		value, err := strconv.ParseFloat(part, 64)
		if err != nil {
			return 0, err
		}
		total = total*60 + value
	}

	if negative {
		return -total, nil
	}
	return total, nil
}
