package doctor

import (
	"fmt"
	"io"
	"strings"
	"unicode"

	"github.com/rosfarm/rosfarm/config/fetch"
	"github.com/rosfarm/rosfarm/planner/phrase"
)

// Check names what a finding is about.
type Check string

// The checks of the farm's files, and then those of a controller.
const (
	Index        Check = "index"
	Cache        Check = "cache"
	Repositories Check = "repositories"

	Login         Check = "login"
	Version       Check = "version"
	Permissions   Check = "permissions"
	Plugins       Check = "plugins"
	Scripts       Check = "scripts"
	Labels        Check = "labels"
	Credentials   Check = "credentials"
	UploadServers Check = "upload-servers"
	Jobs          Check = "jobs"
	OldJobs       Check = "ros_buildfarm"
)

// Status is the verdict of a finding.
type Status string

// The statuses.
const (
	OK      Status = "ok"
	Problem Status = "problem"
	// Unknown means that what would settle it could not be read.
	Unknown Status = "unknown"
)

// Finding is one result of a check.
type Finding struct {
	Check  Check  `json:"check"`
	Status Status `json:"status"`
	// Subject is the plugin, label, id or location, if the finding is about one.
	Subject string `json:"subject,omitempty"`
	Message string `json:"message"`
	// Names lists the jobs, scripts or servers, if it is about several.
	Names []string `json:"names,omitempty"`
	// Advice says what to do. Only a finding that is OK has none.
	Advice string `json:"advice,omitempty"`
}

// Findings are in the order of the checks.
type Findings []Finding

// Report is the result of [Examine].
type Report struct {
	Farm        Findings     `json:"farm"`
	Controllers []Controller `json:"controllers"`
}

// Controller is the part of a report about one controller.
type Controller struct {
	URL      string   `json:"controller"`
	Findings Findings `json:"findings"`
}

// add is the only way into a report, so that no secret and no control character gets there.
func (f *Findings) add(finding Finding) {
	finding.Subject = presentable(finding.Subject)
	finding.Message = presentable(finding.Message)
	finding.Advice = presentable(finding.Advice)
	for i, name := range finding.Names {
		finding.Names[i] = presentable(name)
	}
	*f = append(*f, finding)
}

func presentable(text string) string {
	blankControl := func(r rune) rune {
		if unicode.IsControl(r) {
			return ' '
		}
		return r
	}
	return strings.Map(blankControl, fetch.RedactMessage(text))
}

// pass records that a check went well, unless it has a finding already.
func (f *Findings) pass(check Check, format string, args ...any) {
	for _, finding := range *f {
		if finding.Check == check {
			return
		}
	}
	f.add(Finding{Check: check, Status: OK, Message: fmt.Sprintf(format, args...)})
}

// unread records that a check lacks what it needs to read.
func (f *Findings) unread(check Check, cause error, advice string) {
	f.add(Finding{Check: check, Status: Unknown, Message: "not checked: " + cause.Error(), Advice: advice})
}

// skip records that an earlier problem kept some checks from being made.
func (f *Findings) skip(because string, checks ...Check) {
	for _, check := range checks {
		f.add(Finding{Check: check, Status: Unknown, Message: "not checked, since " + because, Advice: runAgain})
	}
}

const runAgain = "Mend that, and run doctor again."

// Count returns the number of findings with a status.
func (r *Report) Count(status Status) int {
	count := r.Farm.count(status)
	for _, controller := range r.Controllers {
		count += controller.Findings.count(status)
	}
	return count
}

func (f Findings) count(status Status) int {
	count := 0
	for _, finding := range f {
		if finding.Status == status {
			count++
		}
	}
	return count
}

// namesShown is how many of a finding's names are printed unasked.
const namesShown = 10

// WriteText prints a report. With verbose, it shortens no list of names.
func (r *Report) WriteText(w io.Writer, verbose bool) error {
	limit := namesShown
	if verbose {
		limit = -1
	}

	var text strings.Builder
	r.Farm.write(&text, "The farm", limit)
	for _, controller := range r.Controllers {
		controller.Findings.write(&text, controller.URL, limit)
	}
	problems := phrase.Count(r.Count(Problem), "problem")
	fmt.Fprintf(&text, "%s, %d unknown, %d ok.\n", problems, r.Count(Unknown), r.Count(OK))

	_, err := io.WriteString(w, text.String())
	return err
}

func (f Findings) write(text *strings.Builder, title string, limit int) {
	const indent = "           "

	fmt.Fprintln(text, title)
	for i, finding := range f {
		fmt.Fprintf(text, "  %-7s  %s: %s\n", finding.Status, finding.Check, finding.Message)
		if len(finding.Names) > 0 {
			fmt.Fprintln(text, indent+phrase.List(finding.Names, limit))
		}

		// Advice that several findings in a row share follows the last of them.
		repeated := i+1 < len(f) && f[i+1].Advice == finding.Advice
		if finding.Advice != "" && !repeated {
			fmt.Fprintln(text, indent+"To do: "+finding.Advice)
		}
	}
	fmt.Fprintln(text)
}
