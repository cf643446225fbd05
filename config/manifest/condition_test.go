package manifest

import (
	"strings"
	"testing"
)

var vars = map[string]string{"ROS_VERSION": "2", "ROS_DISTRO": "jazzy"}

func TestConditions(t *testing.T) {
	for written, want := range map[string]bool{
		"$ROS_VERSION == 2":             true,
		"$ROS_VERSION!=2":               false,
		"2 == $ROS_VERSION":             true,
		"$ROS_DISTRO >= humble":         true,
		"$ROS_DISTRO < 'iron'":          false,
		`$ROS_DISTRO <= "jazzy"`:        true,
		"10 > 9":                        false, // terms compare as text
		"$UNSET == ''":                  true,
		"$UNSET != 1":                   true,
		"'a or b' == 'a or b'":          true,
		"order == order":                true,
		"a == a android == roid":        true,
		"1 == 1 or 1 == 2 and 1 == 2":   true,
		"(1 == 1 or 1 == 2) and 1 == 2": false,
		"((a-b == a-b))and(1==1)":       true,
	} {
		holds, err := parseCondition(written)
		if err != nil {
			t.Errorf("%s: %v", written, err)
			continue
		}
		if got := holds(vars); got != want {
			t.Errorf("%s is %v, want %v", written, got, want)
		}
	}
}

func TestBadConditions(t *testing.T) {
	tooDeep := strings.Repeat("(", 100) + "a==b" + strings.Repeat(")", 100)
	tooLong := strings.Repeat("a==b or ", 1000) + "a==b"

	for _, written := range []string{
		"$ROS_VERSION",
		"a = b",
		"(a == b",
		"a == b)",
		"a == 'b",
		"a == b and",
		"$ == a",
		"a == b c",
		tooDeep,
		tooLong,
	} {
		if _, err := parseCondition(written); err == nil {
			t.Errorf("%.40s is accepted", written)
		}
	}
}

func FuzzCondition(f *testing.F) {
	f.Add(`($ROS_VERSION == 2 or 'a' < "b") and x != y`)
	f.Fuzz(func(t *testing.T, written string) {
		bare, err := parseCondition(written)
		if err != nil {
			return
		}

		wrapped, err := parseCondition("(" + written + ")")
		if err == nil && wrapped(vars) != bare(vars) {
			t.Errorf("parentheses change the value of %q", written)
		}
	})
}
