package fetch

// GitFile names a file in a commit of a git repository.
type GitFile struct {
	Repository string
	Revision   string
	// Path is relative to the repository's root.
	Path string
}

// InGit returns the parts of a git+ location, or nil for any other text.
func InGit(location string) *GitFile {
	l, err := Parse(location)
	if err != nil || l.scheme != inGit {
		return nil
	}
	return &GitFile{Repository: l.repo, Revision: l.rev, Path: l.path}
}
