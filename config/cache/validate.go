package cache

import (
	"errors"
	"fmt"
	"strings"

	"github.com/rosfarm/rosfarm/config/manifest"
)

// publishable returns a manifest's text for the cache. It refuses what
// catkin_pkg refuses, since one such entry stops every Python reader of the cache.
func publishable(data []byte) (string, error) {
	if err := validate(data); err != nil {
		return "", err
	}
	text, err := manifest.Compact(data)
	if err != nil {
		return "", err
	}

	// A description that holds only a comment, for example, is now empty.
	if err := validate([]byte(text)); err != nil {
		return "", fmt.Errorf("without its comments and extra spaces: %w", err)
	}
	return text, nil
}

// validate returns all that is wrong with a manifest, as an error of one line.
func validate(data []byte) error {
	var reasons []string
	for _, problem := range manifest.Validate(data) {
		reasons = append(reasons, problem.Error())
	}

	if len(reasons) == 0 {
		return nil
	}
	return errors.New(strings.Join(reasons, "; "))
}

// hasValid reports whether an earlier cache has a manifest that may be published again.
func (e earlierCache) hasValid(pkg string) bool {
	text := e.texts[pkg]
	return text != "" && validate([]byte(text)) == nil
}
