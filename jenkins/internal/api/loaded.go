package api

import (
	"context"
	"fmt"
	"net/url"
)

// ForceSave makes sure that the config.xml of the job at path shows what Jenkins has loaded.
// An older Jenkins gives back what was posted, also the parts that it dropped, until
// it next saves the job. Setting the description that the job has makes it do that.
func (c *Client) ForceSave(ctx context.Context, path, description string) error {
	if savesWhatItLoads(c.Version()) {
		return nil
	}

	harmlessToRepeat := func() (bool, error) { return false, nil }
	return c.Write(ctx, path+"/description?description="+url.QueryEscape(description), nil, harmlessToRepeat)
}

// savesWhatItLoads reports whether a version of Jenkins is 2.568, LTS 2.555.3 or later.
func savesWhatItLoads(version string) bool {
	var major, minor, patch int
	_, _ = fmt.Sscanf(version, "%d.%d.%d", &major, &minor, &patch) // what is missing stays 0

	if major != 2 {
		return major > 2
	}
	return minor >= 568 || (minor == 555 && patch >= 3)
}
