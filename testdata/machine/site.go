package machine

import (
	"encoding/json"
	"maps"
	"net/http"
	"net/http/httptest"
	"slices"
	"strings"
	"testing"

	"github.com/rosfarm/rosfarm/jenkins/jenkinstest"
	ft "github.com/rosfarm/rosfarm/testdata/farmtest"
)

// The makers of jobs and views that are not farms.
const (
	byPerson       = "a person"
	byRosBuildfarm = "ros_buildfarm"
)

// site is a controller, and what the test knows of it.
type site struct {
	*jenkinstest.Server
	test *testing.T
	// ownURL is the address that it tells its jobs. A restored copy has the original's.
	ownURL string
	// down makes it answer every request of a run with 503.
	down bool
	// makers holds who made each job and view, by "job/NAME" or "view/NAME".
	makers map[string]string
	// frozen holds the jobs that were disabled by hand.
	frozen map[string]bool
	// thawed holds those that rosfarm disabled and a person enabled. If the person
	// disables one again, nothing on the controller shows who did it.
	thawed map[string]bool
}

type siteBackup struct {
	items          jenkinstest.Backup
	makers         map[string]string
	frozen, thawed map[string]bool
}

func (s *site) backup() siteBackup {
	return siteBackup{
		items:  s.Backup(),
		makers: maps.Clone(s.makers),
		frozen: maps.Clone(s.frozen),
		thawed: maps.Clone(s.thawed),
	}
}

func (s *site) restore(b siteBackup) {
	s.Restore(b.items)
	s.makers = maps.Clone(b.makers)
	s.frozen = maps.Clone(b.frozen)
	s.thawed = maps.Clone(b.thawed)
}

// jobsOf returns the sorted names of those of a farm's jobs that fit.
func (s *site) jobsOf(farm farm, fits func(jenkinstest.Job) bool) []string {
	jobs := s.Jobs()
	maps.DeleteFunc(jobs, func(name string, job jenkinstest.Job) bool {
		return s.makers["job/"+name] != farm.maker() || !fits(job)
	})
	return slices.Sorted(maps.Keys(jobs))
}

func isEnabled(job jenkinstest.Job) bool { return !job.Disabled }

func isBuildJob(name string) bool { return strings.Contains(name, "__") }

func isReconfigureJob(name string) bool { return strings.HasSuffix(name, "_reconfigure-jobs") }

// isDistributionsJob recognises the reconfigure job that a change of the cache starts.
// The others begin with their distribution's initial, as a capital.
func isDistributionsJob(name string) bool {
	return isReconfigureJob(name) && name == strings.ToLower(name)
}

// freeze disables a job by hand. On the controller, a job that has disabled itself looks the same.
func (s *site) freeze(name string) {
	s.setDisabled(name, true)
	s.frozen[name] = !s.thawed[name]
}

// thaw enables a job by hand.
func (s *site) thaw(name string) {
	s.setDisabled(name, false)
	s.thawed[name] = !s.frozen[name]
	delete(s.frozen, name)
}

// delete deletes a job through the controller's own page, which has consequences for other jobs.
func (s *site) delete(name string) {
	reply := httptest.NewRecorder()
	s.HTTP.Config.Handler.ServeHTTP(reply, httptest.NewRequest(http.MethodGet, "/crumbIssuer/api/json", nil))
	var issued struct{ Crumb, CrumbRequestField string }
	ft.OK(s.test, json.Unmarshal(reply.Body.Bytes(), &issued))

	request := httptest.NewRequest(http.MethodPost, "/job/"+name+"/doDelete", nil)
	request.Header.Set(issued.CrumbRequestField, issued.Crumb)
	request.Header.Set("Cookie", reply.Header().Get("Set-Cookie"))
	s.HTTP.Config.Handler.ServeHTTP(httptest.NewRecorder(), request)
	if _, remains := s.Jobs()[name]; remains {
		s.test.Fatalf("%s could not be deleted", name)
	}

	s.Requests() // these are not a run's
	delete(s.makers, "job/"+name)
	delete(s.frozen, name)
	delete(s.thawed, name)
}

// setDisabled does what the button in Jenkins does.
func (s *site) setDisabled(name string, disabled bool) {
	before, after := "<disabled>true<", "<disabled>false<"
	if disabled {
		before, after = after, before
	}
	s.editJob(name, func(job *jenkinstest.Job) {
		job.Config = strings.Replace(job.Config, before, after, 1)
		job.Disabled = disabled
		job.Queued = false
	})
}

func (s *site) editJob(name string, change func(*jenkinstest.Job)) {
	ft.OK(s.test, s.Edit(name, change))
}
