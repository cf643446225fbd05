package doc

import (
	"strconv"
	"strings"
)

// PlainNumber returns the number that YAML 1.1 makes of a scalar without quotes, if it is one.
func (v Value) PlainNumber() (float64, bool) {
	if !v.node.Is(Scalar) {
		return 0, false
	}
	return plainNumber(v.node)
}

// Flag returns a boolean, quoted or not, or nil if there is none.
func (v Value) Flag() *bool {
	text := v.Text()
	if text == "" {
		return nil
	}
	if number, ok := plainNumber(v.node); ok {
		return new(number != 0)
	}

	switch strings.ToLower(text) {
	case "y", "1":
		return new(true)
	case "n", "0":
		return new(false)
	}

	value, ok := parseBool(text)
	if !ok {
		v.Errorf("%s must be true or false, not %q", v.name, text)
	}
	return &value
}

// Bool returns a boolean, or fallback if there is none.
func (v Value) Bool(fallback bool) bool {
	flag := v.Flag()
	if flag == nil {
		return fallback
	}
	return *flag
}

// Number returns a whole number within bounds, quoted or not, or nil if there is none.
func (v Value) Number(lowest, highest int) *int {
	text := v.Text()
	if text == "" {
		return nil
	}

	number, ok := v.wholeNumber(text)
	if !ok {
		v.Errorf("%s must be a whole number, not %q", v.name, text)
		return nil
	}
	if number < lowest || number > highest {
		v.Errorf("%s must be between %d and %d, not %d", v.name, lowest, highest, number)
		return nil
	}
	return &number
}

// wholeNumber reads the value's text as Python's int() would. It warns where
// that may surprise the writer: 010 is 8, 1:30 is 90 and 2.5 is 2.
func (v Value) wholeNumber(text string) (int, bool) {
	digits := strings.ReplaceAll(strings.TrimSuffix(text, ".0"), "_", "")
	decimal, err := strconv.Atoi(digits)
	isDecimal := err == nil

	inPython, isNumber := plainNumber(v.node)
	if !isNumber {
		return decimal, isDecimal
	}

	number := int(inPython)
	if !isDecimal || number != decimal {
		v.Warnf("number-form", "%s is %s, which is read as %d, as Python does", v.name, text, number)
	}
	return number, true
}

// Int is Number with 0 for none.
func (v Value) Int(lowest, highest int) int {
	number := v.Number(lowest, highest)
	if number == nil {
		return 0
	}
	return *number
}
