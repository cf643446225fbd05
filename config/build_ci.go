package config

import (
	"cmp"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/rosfarm/rosfarm/config/internal/doc"
)

// CIBuild holds the keys of a ci build file.
type CIBuild struct {
	Job      JobLimits `json:"job"`
	Weight   int       `json:"weight,omitempty"`
	Schedule string    `json:"schedule,omitempty"`
	// Triggers and Underlays name other ci builds.
	Triggers  []Entry `json:"upstream_triggers,omitempty"`
	Underlays []Entry `json:"underlays,omitempty"`
	Workspace

	// These become the defaults of the job's parameters.
	ReposFiles          []string `json:"repos_files,omitempty"`
	RepositoryNames     []string `json:"repository_names,omitempty"`
	PackageNames        []string `json:"package_names,omitempty"`
	PackageDependencies bool     `json:"package_dependencies"`
	InstallPackages     []string `json:"install_packages,omitempty"`
	SelectionArgs       string   `json:"package_selection_args,omitempty"`
	TestBranch          string   `json:"test_branch,omitempty"`
	SingleStage         bool     `json:"single_stage"`

	SkipRosdepKeys   []string    `json:"skip_rosdep_keys,omitempty"`
	ArchiveFiles     []string    `json:"archive_files,omitempty"`
	Images           []NamedList `json:"show_images,omitempty"`
	Plots            []Plot      `json:"show_plots,omitempty"`
	UploadDirectory  string      `json:"upload_directory,omitempty"`
	AuthorizationXML string      `json:"project_authorization_xml,omitempty"`
}

// Plot is one chart of a ci job.
type Plot struct {
	Group       string `json:"group"`
	Title       string `json:"title,omitempty"`
	Description string `json:"description,omitempty"`
	YAxisLabel  string `json:"y_axis_label,omitempty"`
	YMinimum    string `json:"y_axis_minimum,omitempty"`
	YMaximum    string `json:"y_axis_maximum,omitempty"`
	ExcludeZero bool   `json:"y_axis_exclude_zero"`
	CSVName     string `json:"master_csv_name"`
	Style       string `json:"style"`
	// Builds is how many builds to show; 0 shows all.
	Builds int          `json:"num_builds,omitempty"`
	Series []PlotSeries `json:"data_series"`
}

// PlotSeries is one source of a chart's data.
type PlotSeries struct {
	File      string `json:"data_file"`
	Type      string `json:"data_type"`
	Selection string `json:"selection_flag"`
	Value     string `json:"selection_value,omitempty"`
	URL       string `json:"url,omitempty"`
}

var quotedValue = regexp.MustCompile(`"[^"]*"`)

// Values returns the selection values as the plot plugin reads them: the texts in
// double quotes or, if there are none, the parts between commas.
func (s PlotSeries) Values() []string {
	parts := quotedValue.FindAllString(s.Value, -1)
	if parts == nil {
		parts = strings.Split(s.Value, ",")
	}

	var values []string
	for _, part := range parts {
		if value := strings.TrimSpace(strings.Trim(part, `"`)); value != "" {
			values = append(values, value)
		}
	}
	return values
}

// Columns returns the column numbers among the selection values.
func (s PlotSeries) Columns() []int {
	var columns []int
	for _, value := range s.Values() {
		if n, err := strconv.Atoi(value); err == nil {
			columns = append(columns, n)
		}
	}
	return columns
}

// These are the choices of Jenkins' plot plugin.
var (
	plotStyles = []string{
		"area", "bar", "bar3d", "line", "lineSimple", "line3d",
		"stackedArea", "stackedBar", "stackedBar3d", "waterfall",
	}
	plotDataTypes  = []string{"csv", "xml", "properties"}
	plotSelections = []string{
		"OFF", "INCLUDE_BY_STRING", "EXCLUDE_BY_STRING", "INCLUDE_BY_COLUMN", "EXCLUDE_BY_COLUMN",
	}
)

func (f buildFile) readCI() {
	authorization := orAbsent(f.Get("project_authorization_xml"))
	checkXML(authorization, xmlFragment)

	f.build.CI = &CIBuild{
		Job:                 f.limits("jenkins_job"),
		Weight:              integer(f.Get("jenkins_job_weight"), 1),
		Schedule:            orAbsent(f.Get("jenkins_job_schedule")).Text(),
		Triggers:            entries(f.Get("jenkins_job_upstream_triggers")),
		Underlays:           entries(f.Get("underlay_from_ci_jobs")),
		Workspace:           f.workspace("colcon"),
		ReposFiles:          doc.Each(f.Get("repos_files"), doc.Value.URL),
		RepositoryNames:     words(f.Get("repository_names")),
		PackageNames:        words(f.Get("package_names")),
		PackageDependencies: boolean(f.Get("package_dependencies"), false),
		InstallPackages:     words(f.Get("install_packages")),
		SelectionArgs:       orAbsent(f.Get("package_selection_args")).Text(),
		TestBranch:          orAbsent(f.Get("test_branch")).Text(),
		SingleStage:         boolean(f.Get("single_stage"), false),
		SkipRosdepKeys:      words(f.Get("skip_rosdep_keys")),
		ArchiveFiles:        f.Get("archive_files").Texts(),
		Images:              parseImages(f.Get("show_images")),
		Plots:               parsePlots(f.Get("show_plots")),
		UploadDirectory:     orAbsent(f.Get("upload_directory")).Text(),
		AuthorizationXML:    authorization.Text(),
	}

	f.readTargets(f.Require("targets"), noLists, "")
}

func parseImages(v doc.Value) []NamedList {
	var galleries []NamedList
	for title, files := range v.Pairs {
		galleries = append(galleries, NamedList{Name: title.Text(), Values: files.Texts()})
	}
	return galleries
}

// parsePlots returns the plots sorted by group, and within a group as they were written.
func parsePlots(v doc.Value) []Plot {
	var plots []Plot
	for group, list := range v.Pairs {
		for _, item := range list.Items() {
			plots = append(plots, parsePlot(group.Text(), item.Section()))
		}
	}
	slices.SortStableFunc(plots, func(a, b Plot) int { return cmp.Compare(a.Group, b.Group) })
	return plots
}

func parsePlot(group string, s *doc.Section) Plot {
	defer s.Done()

	// exclZero is the plugin's own name for the setting.
	excludeZero := s.First("y_axis_exclude_zero", "exclZero")
	return Plot{
		Group:       group,
		Title:       s.Get("title").Text(),
		Description: s.Get("description").Text(),
		YAxisLabel:  s.Get("y_axis_label").Text(),
		YMinimum:    s.Get("y_axis_minimum").Text(),
		YMaximum:    s.Get("y_axis_maximum").Text(),
		ExcludeZero: boolean(excludeZero, false),
		CSVName:     requireKey(s, "master_csv_name").Text(),
		Style:       s.Require("style").OneOf(plotStyles...),
		Builds:      integer(s.Get("num_builds"), 0),
		Series:      doc.Each(s.Get("data_series"), parsePlotSeries),
	}
}

func parsePlotSeries(v doc.Value) PlotSeries {
	s := v.Section()
	defer s.Done()
	return PlotSeries{
		File:      requireKey(s, "data_file").Text(),
		Type:      s.Require("data_type").OneOf(plotDataTypes...),
		Selection: s.Require("selection_flag").OneOf(plotSelections...),
		Value:     s.Get("selection_value").Text(),
		URL:       s.Get("url").URL(),
	}
}
