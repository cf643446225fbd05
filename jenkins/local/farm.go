package local

import (
	"context"
	"errors"
	"fmt"
	"os"
	"path/filepath"

	"github.com/rosfarm/rosfarm/jenkins/freestyle"
	"github.com/rosfarm/rosfarm/jenkins/internal/files"
	"github.com/rosfarm/rosfarm/planner"
)

// localFarm is what one build has in place of Jenkins and the farm's hosts: the work folder.
type localFarm struct {
	*execution
	task *task
}

// packageServer is the publish-over-ssh server whose files the import job takes.
const packageServer = "repo"

func (f *localFarm) Upload(_ context.Context, server, local, remote string) error {
	if !filepath.IsLocal(server) || !filepath.IsLocal(filepath.Join(".", remote)) {
		return fmt.Errorf("%s leads out of the server's folder", remote)
	}
	if server == packageServer {
		return files.Copy(local, f.work.path(".incoming", remote))
	}
	return files.Copy(local, f.work.path("uploads", server, remote))
}

// Call knows only the import job, and imports into the run's repository instead.
// Once begun, an import is not interrupted.
func (f *localFarm) Call(_ context.Context, job string, with map[string]string, _ bool) (freestyle.Result, error) {
	if !f.task.imports() || job != f.task.job.Calls {
		return "", errors.New("only the import job can be called without Jenkins")
	}
	if f.request.StopOnFailedTests && f.task.typ == planner.BinaryJob && len(failedTests(f.work.log(f.task.name))) > 0 {
		return "", errors.New("the package is not imported, as its tests failed")
	}
	folder := with["subfolder"]
	if !filepath.IsLocal(folder) {
		return "", fmt.Errorf("the subfolder %q is not in the queue", folder)
	}
	err := f.repository.Import(f.task.index(), f.task.osPackage(), f.work.path(".incoming", folder))
	return freestyle.Success, err
}

func (f *localFarm) Artifacts(job string) (string, error) {
	dir := f.work.artifacts(job)
	_, err := os.Stat(dir)
	return dir, err
}

// Obstacles finds none: a task starts after those that it needs, and takes the
// packages that are not in the run from the repositories.
func (*localFarm) Obstacles(string) []string { return nil }

// SSHAgent returns the user's own agent, for checkouts.
func (*localFarm) SSHAgent([]string) (string, error) { return os.Getenv("SSH_AUTH_SOCK"), nil }
