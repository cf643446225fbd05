package gitrepo

import (
	"bytes"
	"context"
	"errors"
	"maps"
	"path"
	"slices"
	"strconv"
)

// snapshot holds some commits of a repository in memory, so that the clone that
// they came from can be removed.
type snapshot struct {
	allRefs map[string]string
	// commits maps revisions to hashes.
	commits map[string]string
	folders map[folderKey][]entry
	// contents maps the hashes of files to their bytes.
	contents map[string][]byte
}

type folderKey struct {
	commit string
	dir    string
}

func takeSnapshot(ctx context.Context, clone commandStore, revs []string) (*snapshot, error) {
	refs, err := clone.refs(ctx)
	if err != nil {
		return nil, err
	}

	s := &snapshot{
		allRefs:  refs,
		commits:  map[string]string{},
		folders:  map[folderKey][]entry{},
		contents: map[string][]byte{},
	}
	for _, rev := range revs {
		err := s.addRevision(ctx, clone, rev)
		if err != nil && !errors.Is(err, ErrNoRevision) {
			return nil, err
		}
	}
	return s, s.readContents(ctx, clone)
}

// addRevision lists a commit's files, and notes which contents they need.
func (s *snapshot) addRevision(ctx context.Context, clone commandStore, rev string) error {
	commit, err := clone.commit(ctx, rev)
	if err != nil {
		return err
	}
	s.commits[rev] = commit
	if hash := s.allRefs[rev]; hash != "" {
		s.commits[hash] = commit
	}

	isListed := s.folders[folderKey{commit: commit, dir: "."}] != nil
	if isListed {
		return nil
	}
	listing, err := clone.git(ctx, "ls-tree", "-z", "-r", "-t", commit)
	if err != nil {
		return err
	}
	entries, err := parseTree(listing)
	if err != nil {
		return err
	}

	for _, e := range entries {
		key := folderKey{commit: commit, dir: path.Dir(e.name)}
		e.name = path.Base(e.name)
		s.folders[key] = append(s.folders[key], e)
		if e.mode.IsFile() {
			s.contents[e.hash] = nil
		}
	}
	return nil
}

func (s *snapshot) readContents(ctx context.Context, clone commandStore) error {
	hashes := slices.Collect(maps.Keys(s.contents))
	total, err := clone.totalSize(ctx, hashes)
	if err != nil {
		return err
	}
	if total > maxFetchSize {
		return errTooLarge()
	}

	// git prints each object as a line with its size, its bytes, and a line break.
	out, err := clone.batch(ctx, "--batch=%(objectsize)", hashes)
	if err != nil {
		return err
	}
	for _, hash := range hashes {
		header, rest, _ := bytes.Cut(out, []byte("\n"))
		size, err := strconv.Atoi(string(header))
		if err != nil || size >= len(rest) {
			return errors.New("git: the output of cat-file is cut off")
		}
		s.contents[hash] = rest[:size:size]
		out = rest[size+1:]
	}
	return nil
}

func (s *snapshot) commit(_ context.Context, rev string) (string, error) {
	hash, ok := s.commits[rev]
	if !ok {
		return "", noRevision(rev)
	}
	return hash, nil
}

func (s *snapshot) refs(context.Context) (map[string]string, error) {
	return s.allRefs, nil
}

func (s *snapshot) folder(_ context.Context, commit, dir string) ([]entry, error) {
	return s.folders[folderKey{commit: commit, dir: dir}], nil
}

func (s *snapshot) content(_ context.Context, hash string, limit int64) ([]byte, error) {
	return truncate(s.contents[hash], limit), nil
}
