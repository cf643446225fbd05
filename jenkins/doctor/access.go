package doctor

import (
	"context"
	"fmt"

	"github.com/rosfarm/rosfarm/jenkins"
)

const setCredentials = "Set JENKINS_USER and JENKINS_TOKEN to a user with Overall/Read, and its API token."

// checkLogin reports whether the controller can be read at all.
func (e *examination) checkLogin(ctx context.Context) bool {
	login, err := e.Client.Login(ctx)
	e.login = login

	problem := Finding{Check: Login, Status: Problem, Advice: setCredentials}
	switch {
	case jenkins.IsRefused(err):
		problem.Message = err.Error()
		e.findings.add(problem)
	case err != nil:
		problem.Message = "the controller cannot be read: " + err.Error()
		problem.Advice = "Check that Jenkins is running, and that jenkins_url is its address with any context path."
		e.findings.add(problem)
	case !login.Secured:
		e.findings.pass(Login, "the controller has no security, so anyone may do anything")
	case login.Anonymous:
		problem.Message = "rosfarm is not logged in, and reads as the anonymous user"
		e.findings.add(problem)
	default:
		e.findings.pass(Login, "logged in as %s", login.Name)
	}
	return err == nil
}

// checkPermissions tries the two permissions that a GET request can show.
func (e *examination) checkPermissions(ctx context.Context) {
	if e.admin {
		e.findings.pass(Permissions, "the user may do everything")
		return
	}

	untried := []string{
		"Job/Read", "Job/Configure", "Job/Build", "Job/Delete",
		"View/Read", "View/Configure", "View/Delete",
	}
	creations := []struct {
		object     jenkins.Object
		permission string
	}{
		{object: jenkins.Job, permission: "Job/Create"},
		{object: jenkins.View, permission: "View/Create"},
	}
	for _, creation := range creations {
		err := e.Client.CheckCreate(ctx, creation.object)
		switch {
		case jenkins.IsRefused(err):
			e.findings.add(Finding{
				Check:   Permissions,
				Status:  Problem,
				Subject: creation.permission,
				Message: fmt.Sprintf("the user may not create %ss", creation.object),
				Advice:  fmt.Sprintf("Grant %s under Manage Jenkins > Security.", creation.permission),
			})
		case err != nil:
			untried = append(untried, creation.permission)
		}
	}

	e.findings.add(Finding{
		Check:   Permissions,
		Status:  Unknown,
		Message: "reading does not show whether the user has these:",
		Names:   untried,
		Advice:  "Look under Manage Jenkins > Security.",
	})
}
