package machine

import (
	"cmp"
	"crypto/sha256"
	"fmt"
	"maps"
	"slices"
	"time"
)

type stageName string

const (
	building     stageName = "building"
	testingStage stageName = "testing"
	mainStage    stageName = "main"
)

var stageNames = []stageName{building, testingStage, mainStage}

func (n stageName) path() string { return stagesFolder + string(n) }

// deb is a source or binary package.
type deb struct {
	pkg string
	release
	// stamp is when its build began, if its version tells that.
	stamp int
}

func (d deb) compare(other deb) int {
	return cmp.Or(cmp.Compare(d.number, other.number), cmp.Compare(d.stamp, other.stamp))
}

func (d deb) versionOn(t target) string {
	version := d.version() + t.code
	if d.stamp > 0 {
		version += time.Date(2026, 1, 1, 0, d.stamp, 0, 0, time.UTC).Format(".20060102.150405")
	}
	return version
}

// index lists what a stage has for one target. It is replaced, and never changed.
type index []deb

// installs returns the version of a package that apt would take.
func (i index) installs(pkg string) (highest deb, present bool) {
	for _, d := range i {
		if d.pkg == pkg && (!present || d.compare(highest) > 0) {
			highest = d
			present = true
		}
	}
	return highest, present
}

func (i index) has(pkg string) bool {
	_, present := i.installs(pkg)
	return present
}

// hasRelease reports whether it has that release of a package, even if a higher one lies beside it.
func (i index) hasRelease(pkg string, r release) bool {
	return slices.ContainsFunc(i, func(d deb) bool { return d.pkg == pkg && d.release == r })
}

// lackOf returns a package without which d cannot be installed, or "".
func (i index) lackOf(d deb) string {
	name := d.runDependency(d.pkg)
	dependency, present := i.installs(name)
	if !present {
		return name
	}
	return i.lackOf(dependency)
}

func (i index) packages() []string {
	var names []string
	for _, d := range i {
		names = append(names, d.pkg)
	}
	slices.Sort(names)
	return slices.Compact(names)
}

func (i index) without(goes func(deb) bool) index { return slices.DeleteFunc(slices.Clone(i), goes) }

// withoutDependants leaves out all that cannot be installed without a package.
func (i index) withoutDependants(pkg string) index {
	needsIt := func(d deb) bool { return d.runDependency(d.pkg) == pkg }
	rest := i.without(needsIt)
	for _, d := range i {
		if needsIt(d) {
			rest = rest.withoutDependants(d.pkg)
		}
	}
	return rest
}

// text returns the Packages or Sources file. Each binary package has its debug symbols beside it.
func (i index) text(t target) string {
	var file lines
	for _, d := range i {
		name := debName(d.pkg)
		version := d.versionOn(t)
		if t.isSource() {
			file.add("Package: %s\nVersion: %s\nArchitecture: any\n", name, version)
			continue
		}

		file.add("Package: %s\nVersion: %s\nArchitecture: %s", name, version, t.arch)
		if dependency := d.runDependency(d.pkg); dependency != "" {
			file.add("Depends: libc6 (>= 2.34), %s", debName(dependency))
		}
		file.add("\nPackage: %s-dbgsym\nSource: %[1]s\nVersion: %s\nArchitecture: %s", name, version, t.arch)
		file.add("Depends: %s (= %s)\n", name, version)
	}
	return file.String()
}

func debName(pkg string) string { return "ros-test-" + pkg }

// stage is a package repository. A target that is not among its keys has no index.
type stage map[target]index

func (s stage) serves(t target) bool {
	_, served := s[t]
	return served
}

// setIndex replaces an index of a stage, also on the host.
func (w *loop) setIndex(name stageName, changed target, content index) {
	w.stages[name][changed] = content

	suite := name.path() + "/dists/" + changed.code + "/"
	architectures := ""
	var sums lines
	for _, t := range withSources(allTargets) {
		if t.code != changed.code || !w.stages[name].serves(t) {
			continue
		}
		path := "main/source/Sources"
		if !t.isSource() {
			path = "main/binary-" + t.arch + "/Packages"
			architectures += " " + t.arch
		}

		text := w.stages[name][t].text(t)
		w.host.put(suite+path, text)
		sums.add(" %x %d %s", sha256.Sum256([]byte(text)), len(text), path)
	}

	const release = "Codename: %s\nArchitectures:%s\nComponents: main\nSHA256:\n%s"
	w.host.put(suite+"Release", fmt.Sprintf(release, changed.code, architectures, sums.String()))
}

// include imports a package into building. invalidates removes what depends on it.
func (w *loop) include(d deb, t target, invalidates bool) {
	rest := w.stages[building][t].without(func(old deb) bool {
		liesBeside := w.setting.keepsVersions && old.release != d.release
		return old.pkg == d.pkg && !liesBeside
	})
	if invalidates && !t.isSource() {
		rest = rest.withoutDependants(d.pkg)
	}
	w.setIndex(building, t, append(rest, d))
}

// copyStage does what reprepro-updater's sync_ros_packages.py does with those arguments.
func (w *loop) copyStage(args []string) {
	values := map[string][]string{}
	for i, arg := range args[1:] {
		values[args[i]] = append(values[args[i]], arg)
	}
	admits := func(flag, value string) bool { return values[flag] == nil || slices.Contains(values[flag], value) }

	from, to := building, testingStage
	if args[0] == "ubuntu_main" {
		from, to = testingStage, mainStage
	}
	for _, t := range withSources(allTargets) {
		if w.stages[from].serves(t) && admits("-d", t.code) && admits("-a", t.arch) {
			w.setIndex(to, t, w.stages[from][t])
		}
	}
}

func cloneStages(stages map[stageName]stage) map[stageName]stage {
	clone := map[stageName]stage{}
	for _, name := range stageNames {
		clone[name] = stage{}
		maps.Copy(clone[name], stages[name])
	}
	return clone
}
