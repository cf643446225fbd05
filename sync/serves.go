package sync

import (
	"context"
	"errors"

	"github.com/rosfarm/rosfarm/config"
	"github.com/rosfarm/rosfarm/config/fetch"
	"github.com/rosfarm/rosfarm/sync/internal/index"
)

// Serves reports whether a repository has an index for a target, or for its source packages if
// it has no architecture. The error is for an index that cannot be read whole.
func Serves(ctx context.Context, repository string, target config.Target) (bool, error) {
	_, err := index.Read(ctx, fetch.New(), repository, target)
	if errors.Is(err, index.ErrNoIndex) {
		return false, nil
	}
	return err == nil, err
}

// Versions returns, by name, the highest version of each package that some repositories have for a target.
func Versions(ctx context.Context, repositories []string, target config.Target) (map[string]string, error) {
	versions := map[string]string{}
	for _, repository := range repositories {
		offered, err := index.Read(ctx, fetch.New(), repository, target)
		if err != nil {
			return nil, err
		}
		for name := range offered.Packages() {
			offer, _ := offered.Find(name)
			if versions[name] == "" || index.Compare(target, offer.Version, versions[name]) > 0 {
				versions[name] = offer.Version
			}
		}
	}
	return versions, nil
}
