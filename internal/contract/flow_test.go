package contract

import (
	"slices"
	"strings"
	"testing"
)

// stages are the folders in the order of docs/architecture.md. A package may import
// those of an earlier stage, and those within its own folder.
var stages = [][]string{
	{"internal/defaults", "internal/fewest", "internal/plain", "internal/slice", "internal/vec", "internal/version"},
	{"internal/chol", "internal/label", "internal/spline"},
	{"core", "table"},
	{"internal/nuisance"},
	{"analysis"},
	{"internal/chart", "simulate"},
	{"internal/explain"},
	{"report", "internal/host", "internal/reloop"},
	{".", "cmd", "e2e", "internal/cmd", "internal/contract", "wasm"},
}

func placeOf(t *testing.T, name string) (stage int, folder string) {
	t.Helper()
	for stage, folders := range stages {
		if i := slices.IndexFunc(folders, func(f string) bool { return strings.HasPrefix(name+"/", f+"/") }); i >= 0 {
			return stage, folders[i]
		}
	}
	t.Fatalf("%s has no place among the stages", name)
	return 0, ""
}

func TestImportsRunOneWay(t *testing.T) {
	for name, files := range sources(t) {
		stage, folder := placeOf(t, name)
		for _, file := range files {
			for _, spec := range file.Imports {
				imported, own := strings.CutPrefix(strings.Trim(spec.Path.Value, `"`), module)
				if imported == "syscall/js" && name != "wasm/internal/app" && name != "wasm/internal/worker" {
					t.Errorf("%s imports syscall/js, so it cannot be tested without a browser", name)
				}
				if !own {
					continue
				}
				if otherStage, otherFolder := placeOf(t, imported); otherStage >= stage && otherFolder != folder {
					t.Errorf("%s imports %s, which does not come before it", name, imported)
				}
			}
		}
	}
}
