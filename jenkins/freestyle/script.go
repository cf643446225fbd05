package freestyle

import (
	"slices"
	"strings"

	"github.com/rosfarm/rosfarm/jenkins/internal/shell"
)

// Script returns the job as lines of POSIX shell, for a script that runs in the
// workspace with "set -e", exports Jenkins' variables and defines these functions:
//
//	checkout_step                    runs its input with sh -xe
//	shell_step INTERPRETER...        runs its input as a shell step
//	upload SERVER DIR PREFIX PATTERN...
//	call_job JOB NAME=VALUE...
//	copy_artifacts JOB DIR PATTERN...
//	archive PATTERN...
//	report_tests PATTERN...
//
// Steps that only make a build unstable for warnings become comments.
func (j *Job) Script(parameters map[string]string) (string, error) {
	variables, err := j.values(parameters)
	if err != nil {
		return "", err
	}
	var out strings.Builder
	for _, variable := range variables {
		out.WriteString("export " + expanding(variable) + "\n")
	}
	for _, s := range slices.Concat(j.checkouts, j.wrappers, j.builders, j.publishers) {
		out.WriteString(s.script())
	}
	return out.String(), nil
}

// expanding returns one shell word in which only Jenkins' macros are expanded.
func expanding(s string) string {
	var word strings.Builder
	for {
		at := macro.FindStringIndex(s)
		if at == nil {
			break
		}
		if before := s[:at[0]]; before != "" {
			word.WriteString(shell.Quote(before))
		}
		word.WriteString(expansion(s[at[0]:at[1]]))
		s = s[at[1]:]
	}
	if s != "" || word.Len() == 0 {
		word.WriteString(shell.Quote(s))
	}
	return word.String()
}

// expansion returns what a shell makes of one macro. An unknown name stays as it is.
func expansion(use string) string {
	if use == escapedDollar {
		return `\$`
	}
	name := strings.Trim(use, "${}")
	return `"${` + name + `-\$` + name + `}"`
}

// callLine returns a line that calls one of the script's functions.
func callLine(function string, args ...string) string {
	words := []string{function}
	for _, arg := range args {
		words = append(words, expanding(arg))
	}
	return strings.Join(words, " ") + "\n"
}
