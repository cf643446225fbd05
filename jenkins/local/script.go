package local

import (
	"context"
	"encoding/base64"
	"fmt"
	"maps"
	"slices"
	"strconv"
	"strings"

	"github.com/rosfarm/rosfarm/jenkins/internal/shell"
	"github.com/rosfarm/rosfarm/jenkins/local/internal/aptrepo"
)

const scriptHeader = `#!/bin/sh
# Written by "rosfarm run --script". It builds these jobs, one after the other:
%s#
# Usage: sh SCRIPT [FOLDER]. All results go to FOLDER, by default rosfarm-script.
# The exit code is 1 if a job failed, and 2 if tests did.
set -e

`

const scriptEnd = `
echo "The results are in $work."
if [ -e "$work/.tests-failed" ]; then exit 2; fi
`

// Script returns a shell script that builds all the run's jobs in order, and
// needs neither rosfarm nor the farm's files.
func (r *Run) Script(ctx context.Context) (string, error) {
	if _, err := r.checkJobs(r.tasks); err != nil {
		return "", err
	}
	address := "127.0.0.1:" + strconv.Itoa(firstPort)
	s, err := r.newSite(ctx, "http://"+address, r.tasks)
	if err != nil {
		return "", err
	}

	var out strings.Builder
	s.writePreamble(&out, address)
	s.writeSetUp(&out)
	for _, t := range r.tasks {
		job := s.jobs[t]
		steps, err := job.Script(job.parameters)
		if err != nil {
			return "", err
		}
		seconds := strconv.Itoa(int(job.Timeout.Seconds()))
		begin := shell.Quote("begin_job", t.name, seconds, t.index().Suite, t.index().Arch)
		if t.mount != "" {
			begin += "\n" + shell.Quote("export", "ROSFARM_MOUNT="+t.mount)
		}
		// A subshell keeps one job's parameters from the next.
		fmt.Fprintf(&out, "\n(\n%s\n%s)\n", begin, steps)
	}
	out.WriteString(scriptEnd)
	return out.String(), nil
}

// writePreamble writes the settings and functions of the script.
func (s *site) writePreamble(out *strings.Builder, address string) {
	var names strings.Builder
	for _, t := range s.tasks {
		fmt.Fprintf(&names, "#   %s\n", t.name)
	}
	fmt.Fprintf(out, scriptHeader, names.String())

	programs := "docker git python3"
	if len(indexesOf(s.tasks)) > 0 {
		programs += " dpkg-scanpackages"
	}
	if slices.ContainsFunc(s.tasks, func(t *task) bool { return t.job.Config.Doc != nil }) {
		programs += " rsync"
	}
	fmt.Fprintf(out, "programs=%s\n", shell.Quote(programs))
	fmt.Fprintf(out, "origin=%s\nwritten_address=%s\n", aptrepo.Origin, address)
	fmt.Fprintf(out, "export ROSFARM_PULL=\"${ROSFARM_PULL:-%s}\"\n", s.request.Pull)
	fmt.Fprintf(out, "export ROSFARM_PIN=%s\n\n", shell.Quote(pinCommand))
	out.WriteString(embeddedFile("script.sh") + "\n" + embeddedFile("snapshot.sh") + "\n")
}

// writeSetUp writes what must happen before the first job.
func (s *site) writeSetUp(out *strings.Builder) {
	out.WriteString(shell.HereDocument("tool helper.py", embeddedFile("helper.py")))
	firstName := map[string]string{}
	for _, name := range slices.Sorted(maps.Keys(tools)) {
		file := tools[name]
		if same, ok := firstName[file]; ok {
			fmt.Fprintf(out, "tool %s <\"$work/.tools/%s\"\n", name, same)
			continue
		}
		firstName[file] = name
		out.WriteString(shell.HereDocument("tool "+name, embeddedFile(file)))
	}

	out.WriteString("\nstart_server\n")
	for _, name := range slices.Sorted(maps.Keys(s.mirror.Files)) {
		out.WriteString(shell.HereDocument(shell.Quote("serve", name), inBase64(s.mirror.Files[name])))
	}
	for _, index := range indexesOf(s.tasks) {
		out.WriteString(shell.Quote("publish", index.Suite, index.Arch) + "\n")
	}
	if s.request.Source != "" {
		out.WriteString(shell.Quote("use_snapshot", s.request.Source, snapshotURL, snapshotPath) + "\n")
	}
}

func inBase64(data []byte) string {
	const bytesPerLine = 57
	var lines strings.Builder
	for chunk := range slices.Chunk(data, bytesPerLine) {
		lines.WriteString(base64.StdEncoding.EncodeToString(chunk) + "\n")
	}
	return lines.String()
}
