// Package defaults holds the values of the numeric settings that are left unset.
package defaults

// The engine applies them, and the page and the report tell of them.
const (
	DensityFloor = 0.001
	Folds        = 5
	GridPoints   = 101
	Level        = 0.95
	Seed         = 1
)
