// Package doctor tells an admin what would go wrong if a farm were applied and run.
//
// [Examine] holds the farm's [needs.Needs] against each of its controllers, and tries
// the places that the jobs will read from. It sends GET requests only, and their
// number does not depend on the number of packages or jobs.
//
// Each check ends in at least one [Finding]. What could not be read is [Unknown],
// never [OK], and a check that fails does not stop those that can do without it.
package doctor

import (
	"context"
	"fmt"

	"github.com/rosfarm/rosfarm/config/diag"
	"github.com/rosfarm/rosfarm/jenkins"
	"github.com/rosfarm/rosfarm/jenkins/needs"
	"github.com/rosfarm/rosfarm/templates"
)

// Examine checks a farm and its controllers. A file or controller that cannot be
// read is a finding. The error is for a request that makes no sense, or was cancelled.
func Examine(ctx context.Context, source needs.Source, conn jenkins.Connection) (*Report, error) {
	// Templates that the caller names are no fault of the farm's.
	if _, err := templates.New(source.Templates); err != nil {
		return nil, err
	}
	report := &Report{Controllers: []Controller{}}

	var err error
	if farm, loadErr := needs.Load(ctx, source); loadErr == nil {
		err = report.examine(ctx, farm, conn)
	} else {
		err = report.examineWithoutFarm(ctx, loadErr, conn)
	}
	if ctx.Err() != nil {
		return nil, ctx.Err()
	}
	if err != nil {
		return nil, err
	}
	return report, nil
}

func (r *Report) examine(ctx context.Context, farm *needs.Farm, conn jenkins.Connection) error {
	if err := farm.Plan.CheckFilter(); err != nil {
		return err
	}
	controllers, unusable := conn.Controllers(farm.Plan)
	if len(controllers) == 0 {
		return unusable
	}

	var examinations []*examination
	for _, controller := range controllers {
		wanted, err := farm.Of(ctx, controller.PlannedURL)
		if err != nil {
			return r.examineWithoutFarm(ctx, err, conn) // a template has failed
		}
		examinations = append(examinations, &examination{Controller: controller, farm: farm, needs: wanted})
	}

	r.Farm.checkIndexes(ctx, farm)
	r.Farm.checkCaches(farm)
	r.Farm.checkRepositories(ctx, farm.Plan)
	if unusable != nil {
		r.Farm.add(Finding{
			Check:   Login,
			Status:  Problem,
			Message: "not every controller can be tried: " + unusable.Error(),
			Advice:  "Correct its jenkins_url or its credentials.",
		})
	}

	for _, e := range examinations {
		e.run(ctx)
		r.Controllers = append(r.Controllers, Controller{URL: e.Client.URL(), Findings: e.findings})
	}
	return nil
}

// examineWithoutFarm reports why the farm's jobs cannot be made, and tries the
// login if the controller is known nevertheless.
func (r *Report) examineWithoutFarm(ctx context.Context, cause error, conn jenkins.Connection) error {
	const because = "the farm's jobs cannot be made"

	for _, problem := range diag.Errors(cause) {
		r.Farm.add(Finding{
			Check:   Index,
			Status:  Problem,
			Subject: problem.File,
			Message: problem.Error(),
			Advice:  `Correct the file or its location, until "rosfarm validate" passes.`,
		})
	}
	r.Farm.skip(because, Cache, Repositories)

	if conn.URL == "" {
		r.Farm.skip(because, Login)
		r.Farm.skip(because, afterLogin...)
		return nil
	}

	controllers, err := conn.Controllers(nil)
	if err != nil {
		return fmt.Errorf("--jenkins-url: %w", err)
	}
	e := &examination{Controller: controllers[0]}
	e.checkLogin(ctx)
	e.findings.skip(because, afterLogin...)
	r.Controllers = append(r.Controllers, Controller{URL: e.Client.URL(), Findings: e.findings})
	return nil
}

// afterLogin holds the checks of a controller that need both the farm and a login.
var afterLogin = []Check{Version, Permissions, Plugins, Scripts, Labels, Credentials, UploadServers, Jobs, OldJobs}

// examination is the checking of one controller.
type examination struct {
	jenkins.Controller
	farm     *needs.Farm
	needs    *needs.Needs
	login    jenkins.Login
	findings Findings
	// admin says that the user is known to have every permission.
	admin bool
}

func (e *examination) run(ctx context.Context) {
	if !e.checkLogin(ctx) {
		e.findings.skip("the login failed", afterLogin...)
		return
	}

	pending, scriptsErr := e.Client.PendingScripts(ctx)
	e.admin = scriptsErr == nil || !e.login.Secured
	installed, pluginsErr := e.Client.Plugins(ctx)

	e.checkVersion(installed)
	e.checkPermissions(ctx)
	e.checkPlugins(installed, pluginsErr)
	e.checkScripts(pending, scriptsErr)
	e.checkLabels(ctx)
	e.checkCredentials(ctx)
	e.checkUploadServers()
	e.checkJobs(ctx)
}
