package main

import (
	"errors"
	"os/exec"
	"strconv"
	"strings"
	"testing"

	"github.com/rogpeppe/go-internal/testscript"

	"github.com/rosfarm/rosfarm/jenkins/jenkinstest"
	ft "github.com/rosfarm/rosfarm/testdata/farmtest"
)

// TestScripts runs the scenarios in testdata/script. Each has a controller at $JENKINS.
func TestScripts(t *testing.T) {
	ft.Need(t, "git")
	testscript.Run(t, testscript.Params{
		Dir: ft.Path("testdata/script"),
		Setup: func(env *testscript.Env) error {
			env.Setenv("HOME", env.WorkDir)

			server := jenkinstest.New(jenkinstest.Options{
				User:        "admin",
				Password:    "hunter2",
				ContextPath: "/ci",
				Reserialize: true,
			})
			env.Defer(server.HTTP.Close)
			env.Setenv("JENKINS", server.URL)

			for _, role := range []string{"AUTHOR", "COMMITTER"} {
				env.Setenv("GIT_"+role+"_NAME", "test")
				env.Setenv("GIT_"+role+"_EMAIL", "test@example.org")
			}
			return nil
		},
		Cmds: map[string]func(*testscript.TestScript, bool, []string){
			"rosfarm": execRosfarm,
			"exits":   exits,
			"replace": replace,
		},
	})
}

// rosfarm ARGUMENT... is short for "exec rosfarm".
func execRosfarm(ts *testscript.TestScript, mustFail bool, args []string) {
	err := ts.Exec("rosfarm", args...)
	if !mustFail {
		ts.Check(err)
	} else if err == nil {
		ts.Fatalf("unexpected command success")
	}
}

// exits CODE COMMAND... runs a command that must end with the given code.
func exits(ts *testscript.TestScript, _ bool, args []string) {
	want := args[0]
	err := ts.Exec(args[1], args[2:]...)

	code := 0
	if exit, ok := errors.AsType[*exec.ExitError](err); ok {
		code = exit.ExitCode()
	}
	if strconv.Itoa(code) != want {
		ts.Fatalf("exit code %d, want %s", code, want)
	}
}

// replace FILE OLD NEW edits a file. \n in NEW is a line break.
func replace(ts *testscript.TestScript, _ bool, args []string) {
	file := args[0]
	old := args[1]
	replacement := strings.ReplaceAll(args[2], `\n`, "\n")

	text := ts.ReadFile(file)
	if !strings.Contains(text, old) {
		ts.Fatalf("%s has no %q", file, old)
	}

	edited := ft.Files{file: strings.ReplaceAll(text, old, replacement)}
	ts.Check(edited.WriteTo(ts.MkAbs(".")))
}
