package local

import (
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/rosfarm/rosfarm/config/manifest"
)

// packagesIn returns the names of the packages that a build tool finds in a folder.
func packagesIn(folder string) ([]string, error) {
	marks := func(file string) bool { return exists(filepath.Join(folder, file)) }
	if slices.ContainsFunc([]string{"AMENT_IGNORE", "CATKIN_IGNORE", "COLCON_IGNORE"}, marks) {
		return nil, nil
	}
	if marks("package.xml") {
		return packageOf(filepath.Join(folder, "package.xml"))
	}

	entries, err := os.ReadDir(folder)
	if err != nil {
		return nil, err
	}
	var names []string
	for _, entry := range entries {
		isHidden := strings.HasPrefix(entry.Name(), ".")
		isWorkFolder := marks(entry.Name()+"/.rosfarm-run") || marks(entry.Name()+"/.rosfarm-script")
		if !entry.IsDir() || isHidden || isWorkFolder {
			continue
		}
		below, err := packagesIn(filepath.Join(folder, entry.Name()))
		if err != nil {
			return nil, err
		}
		names = append(names, below...)
	}
	return names, nil
}

func packageOf(file string) ([]string, error) {
	data, err := os.ReadFile(file)
	if err != nil {
		return nil, err
	}
	m, err := manifest.Parse(data)
	if err != nil {
		return nil, fmt.Errorf("%s: %w", file, err)
	}
	return []string{m.Name}, nil
}
