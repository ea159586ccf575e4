//go:build js

package engine

import (
	"context"
	"encoding/json"

	"github.com/doseslope/doseslope/analysis"
	"github.com/doseslope/doseslope/simulate"
	"github.com/doseslope/doseslope/wasm/internal/worker"
)

// warmUp takes a small sample through an estimator. Workers share their compiled code, so this
// readies them all.
func warmUp(r worker.Request) ([]byte, error) {
	design, err := simulate.Find("overlap")
	if err != nil {
		return nil, err
	}
	data, err := simulate.Sample{Design: design, Rows: 450, Seed: 1}.Table()
	if err != nil {
		return nil, err
	}
	settings := design.Settings(analysis.Settings{Estimator: r.Arg, Folds: 2, Repeats: 1})
	result, err := (&analysis.Session{Table: data, Workers: 1}).Run(context.Background(), settings)
	if err != nil {
		return nil, err
	}
	return json.Marshal(result)
}
