package explain

import (
	"fmt"

	"github.com/rosfarm/rosfarm/config"
	"github.com/rosfarm/rosfarm/config/diag"
)

// Move says that a later distribution file releases a package from another
// repository than an earlier file does.
type Move struct {
	Package string `json:"package"`
	// From is the earlier repository, whose entry still lists the package.
	From    string   `json:"from"`
	FromPos diag.Pos `json:"from_position"`
	// To is the repository that wins. It is empty if a still later file dropped the package.
	To    string   `json:"to,omitempty"`
	ToPos diag.Pos `json:"to_position,omitzero"`
}

// String returns the move as a sentence.
func (m Move) String() string {
	if m.To == "" {
		return fmt.Sprintf("%s is no longer released: a later file took it from repository %s (%s), then dropped it",
			m.Package, m.From, m.FromPos)
	}
	return fmt.Sprintf("%s comes from repository %s (%s), which overrides repository %s (%s): the later file wins",
		m.Package, m.To, m.ToPos, m.From, m.FromPos)
}

// movesFrom returns the moves of the packages that a repository has lost.
func movesFrom(contents *config.Contents, earlier *config.Repository) []Move {
	var moves []Move
	for _, pkg := range earlier.MovedPackages {
		move := Move{Package: pkg, From: earlier.Name, FromPos: earlier.Pos}
		if later := contents.Packages[pkg]; later != nil {
			move.To = later.Name
			move.ToPos = later.Pos
		}
		moves = append(moves, move)
	}
	return moves
}

// movesOf returns the moves that led a package to its repository.
func movesOf(contents *config.Contents, pkg string) []Move {
	var moves []Move
	for _, r := range contents.Repositories {
		for _, move := range movesFrom(contents, r) {
			if move.Package == pkg {
				moves = append(moves, move)
			}
		}
	}
	return moves
}
