package gitrepo

import (
	"bytes"
	"fmt"

	"github.com/go-git/go-git/v5/plumbing"
	"github.com/go-git/go-git/v5/plumbing/format/packfile"
	"github.com/go-git/go-git/v5/storage/memory"
)

// unpack stores a pack's objects in memory. A long history can be small as a
// pack and still not fit; that is left to git, which keeps it packed.
func unpack(pack []byte, storage *memory.Storage) error {
	if err := checkDeclaredSize(pack); err != nil {
		return err
	}
	limited := &limitedStorage{Storage: storage, left: maxFetchSize}
	return packfile.UpdateObjectStorage(limited, bytes.NewReader(pack))
}

func errTooLargeUnpacked() error {
	return needsGit{what: fmt.Sprintf("a fetch that unpacks to more than the limit of %d MiB", maxFetchSize>>20)}
}

// checkDeclaredSize refuses a pack before go-git takes the memory for a huge object.
func checkDeclaredSize(pack []byte) error {
	scanner := packfile.NewScanner(bytes.NewReader(pack))
	_, count, err := scanner.Header()
	if err != nil {
		return err
	}

	left := maxFetchSize
	for range count {
		header, err := scanner.NextObjectHeader()
		if err != nil {
			return err
		}
		left -= header.Length
		if left < 0 {
			return errTooLargeUnpacked()
		}
	}
	return nil
}

// limitedStorage counts objects as they are stored, because a pack declares only
// the size of a delta, and not that of the object that it makes.
type limitedStorage struct {
	*memory.Storage
	left int64
}

// SetEncodedObject stores an object while there is room.
func (s *limitedStorage) SetEncodedObject(object plumbing.EncodedObject) (plumbing.Hash, error) {
	s.left -= object.Size()
	if s.left < 0 {
		return plumbing.ZeroHash, errTooLargeUnpacked()
	}
	return s.Storage.SetEncodedObject(object)
}
