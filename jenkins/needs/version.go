package needs

import (
	"regexp"
	"slices"
	"strconv"
	"strings"
)

// leadingNumbers matches the part of a plugin's version that orders it: all of
// "5.2.1", and what precedes the commit's hash in "1190.v65867a_a_47126".
var leadingNumbers = regexp.MustCompile(`^\d+(\.\d+)*`)

// IsVersion reports whether text can be compared as the version of a plugin.
func IsVersion(text string) bool { return leadingNumbers.MatchString(text) }

// AtLeast reports whether a plugin's version is the lowest one or a later one.
func AtLeast(version, lowest string) bool {
	return slices.Compare(versionNumbers(version), versionNumbers(lowest)) >= 0
}

// versionNumbers leaves out the zeros at the end, so that 2.0 equals 2.
func versionNumbers(version string) []int {
	var numbers []int
	for part := range strings.SplitSeq(leadingNumbers.FindString(version), ".") {
		number, _ := strconv.Atoi(part) // 0 if there are no digits, and the greatest int if too many
		numbers = append(numbers, number)
	}

	for len(numbers) > 0 && numbers[len(numbers)-1] == 0 {
		numbers = numbers[:len(numbers)-1]
	}
	return numbers
}
